namespace Sojourn.Hazards;

/// <summary>By step from 1, for a stay that has reached it: the chance of going on, and of ending for each exit.</summary>
internal sealed class PredictiveHazards(int steps, int exits)
{
    public double[] Survive { get; } = new double[steps + 1];

    public double[][] Exit { get; } = [.. Enumerable.Range(0, exits).Select(_ => new double[steps + 1])];

    /// <summary>The law of a stay that follows one of several, whose weights shift with its age.</summary>
    public static PredictiveHazards Mix((StateHazards Stay, double Weight)[] stays, int steps)
    {
        PredictiveHazards[] laws = [.. stays.Select(part => part.Stay.Predictive(steps))];
        if (laws.Length == 1)
        {
            return laws[0];
        }

        var mix = new PredictiveHazards(steps, laws[0].Exit.Length);
        double[] weights = [.. stays.Select(part => part.Weight)];
        for (int step = 1; step <= steps; step++)
        {
            double total = weights.Sum();
            for (int i = 0; i < laws.Length; i++)
            {
                for (int exit = 0; exit < mix.Exit.Length; exit++)
                {
                    mix.Exit[exit][step] += weights[i] / total * laws[i].Exit[exit][step];
                }

                mix.Survive[step] += weights[i] / total * laws[i].Survive[step];
                weights[i] = (weights[i] / total * laws[i].Survive[step]) + 1e-200;
            }
        }

        return mix;
    }

    public double Hazard(int step)
    {
        double sum = 0;
        foreach (double[] ends in Exit)
        {
            sum += ends[step];
        }

        return Math.Min(1, sum);
    }

    /// <summary>The sums of a term over steps 1 … s, for each s from 0.</summary>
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
        double survival = 1;
        for (int step = 1; step < Survive.Length; step++)
        {
            if ((survival *= Survive[step]) <= 1 - share + 1e-12)
            {
                return step;
            }
        }

        return null;
    }
}
