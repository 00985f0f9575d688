namespace Sojourn.Numerics;

/// <summary>Draws from a categorical distribution whose weights need not add up to 1.</summary>
internal static class Weights
{
    /// <summary>A weight whose logarithm lies this far below the largest counts as zero, so that none becomes subnormal.</summary>
    private const double NegligibleLogRatio = -700;

    /// <summary>An index, with a probability in proportion to its weight. An index with no weight is never picked.</summary>
    public static int Pick(ReadOnlySpan<double> weights, Random random)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        // If round-off leaves something over at the end, the last index that has a weight is picked.
        double remaining = total * random.NextDouble();
        int picked = 0;
        int index = 0;
        while (index < weights.Length && remaining >= 0)
        {
            if (weights[index] > 0)
            {
                picked = index;
            }

            remaining -= weights[index];
            index++;
        }

        return picked;
    }

    /// <summary>Picks an index given the logarithms of the weights, and overwrites them with the weights relative to the largest.</summary>
    public static int PickByLogs(Span<double> logs, Random random)
    {
        double maxLog = double.NegativeInfinity;
        foreach (double log in logs)
        {
            if (log > maxLog)
            {
                maxLog = log;
            }
        }

        foreach (ref double entry in logs)
        {
            double logRatio = entry - maxLog;
            entry = logRatio > NegligibleLogRatio ? Math.Exp(logRatio) : 0;
        }

        return Pick(logs, random);
    }
}
