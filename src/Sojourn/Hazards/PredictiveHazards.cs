namespace Sojourn.Hazards;

/// <summary>One stay's discrete hazards, with all that is uncertain integrated out. Arrays are indexed by the step, from 1.</summary>
internal sealed class PredictiveHazards(int steps, int exits)
{
    /// <summary>Added to a probability so that its logarithm is finite.</summary>
    private const double NearlyZero = 1e-300;

    /// <summary>The probability that a stay that has reached a step survives it.</summary>
    public double[] Survive { get; } = new double[steps + 1];

    /// <summary>By exit, the probability that such a stay ends that way: the cause-specific hazard.</summary>
    public double[][] Exit { get; } = [.. Enumerable.Range(0, exits).Select(_ => new double[steps + 1])];

    /// <summary>The hazard of ending at a step by any exit.</summary>
    public double Hazard(int step)
    {
        double sum = 0;
        foreach (double[] hazards in Exit)
        {
            sum += hazards[step];
        }

        return Math.Min(1, sum);
    }

    /// <summary>The log probability of surviving every step of the table, which stays finite where that is impossible.</summary>
    public double LogSurvival() => Survive.Skip(1).Sum(survive => Math.Log(survive + NearlyZero));

    /// <summary>The sums of a term over steps 1 to s, for each s from 0.</summary>
    public double[] Accumulate(Func<int, double> term)
    {
        double[] sums = new double[Survive.Length];
        for (int step = 1; step < sums.Length; step++)
        {
            sums[step] = sums[step - 1] + term(step);
        }

        return sums;
    }

    /// <summary>The first step by which this share of stays has ended, or null if that is beyond the table.</summary>
    public int? Quantile(double share)
    {
        // A survival of exactly one half must count as the median, whichever way its product was rounded.
        const double Rounding = 1e-12;
        double survival = 1;
        for (int step = 1; step < Survive.Length; step++)
        {
            survival *= Survive[step];
            if (survival <= 1 - share + Rounding)
            {
                return step;
            }
        }

        return null;
    }
}
