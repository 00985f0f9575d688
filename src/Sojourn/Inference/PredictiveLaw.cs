namespace Sojourn;

/// <summary>By step from 1, for a stay that has reached it: the chance of going on, and of ending for each exit.</summary>
internal sealed class PredictiveLaw(int steps, int exits)
{
    public double[] GoOn { get; } = new double[steps + 1];

    public double[][] Ends { get; } = [.. Enumerable.Range(0, exits).Select(_ => new double[steps + 1])];

    /// <summary>The law of a stay that follows one of several, whose weights shift with its age.</summary>
    public static PredictiveLaw Mix((StayModel Stay, double Weight)[] stays, int steps)
    {
        PredictiveLaw[] laws = [.. stays.Select(part => part.Stay.Predictive(steps))];
        if (laws.Length == 1)
        {
            return laws[0];
        }

        var mix = new PredictiveLaw(steps, laws[0].Ends.Length);
        double[] weights = [.. stays.Select(part => part.Weight)];
        for (int step = 1; step <= steps; step++)
        {
            double total = weights.Sum();
            for (int i = 0; i < laws.Length; i++)
            {
                for (int exit = 0; exit < mix.Ends.Length; exit++)
                {
                    mix.Ends[exit][step] += weights[i] / total * laws[i].Ends[exit][step];
                }

                mix.GoOn[step] += weights[i] / total * laws[i].GoOn[step];
                weights[i] = (weights[i] / total * laws[i].GoOn[step]) + 1e-200;
            }
        }

        return mix;
    }

    public double Hazard(int step)
    {
        double sum = 0;
        foreach (double[] ends in Ends)
        {
            sum += ends[step];
        }

        return Math.Min(1, sum);
    }

    /// <summary>The sums of a term over steps 1 … s, for each s from 0.</summary>
    public double[] Accumulate(Func<int, double> term)
    {
        double[] sums = new double[GoOn.Length];
        for (int step = 1; step < sums.Length; step++)
        {
            sums[step] = sums[step - 1] + term(step);
        }

        return sums;
    }

    /// <summary>The first step by which this share of stays has ended, or null if that is beyond the table.</summary>
    public int? Quantile(double share)
    {
        double survival = 1;
        for (int step = 1; step < GoOn.Length; step++)
        {
            if ((survival *= GoOn[step]) <= 1 - share + 1e-12)
            {
                return step;
            }
        }

        return null;
    }
}
