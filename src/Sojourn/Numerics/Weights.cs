namespace Sojourn.Numerics;

internal static class Weights
{
    /// <summary>An index, with a chance in proportion to its weight. One of no weight is never picked.</summary>
    public static int Pick(ReadOnlySpan<double> weights, Random random)
    {
        double left = 0;
        foreach (double weight in weights)
        {
            left += weight;
        }

        left *= random.NextDouble();
        int picked = 0;
        for (int i = 0; i < weights.Length && left >= 0; i++)
        {
            picked = weights[i] > 0 ? i : picked;
            left -= weights[i];
        }

        return picked;
    }

    /// <summary>The same from the logarithms of weights, which are overwritten.</summary>
    public static int PickByLogs(Span<double> logs, Random random)
    {
        double most = double.NegativeInfinity;
        foreach (double log in logs)
        {
            most = log > most ? log : most;
        }

        foreach (ref double log in logs)
        {
            log = log - most > -700 ? Math.Exp(log - most) : 0;
        }

        return Pick(logs, random);
    }
}
