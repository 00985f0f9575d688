namespace Sojourn;

/// <summary>How well the chains of a sampler agree, going by the worst of the quantities that were followed.</summary>
/// <param name="RHat">The largest split R-hat. Above 1.05, the chains have not mixed.</param>
/// <param name="EffectiveSamples">The smallest effective sample size. Below 100, the bands are rough.</param>
public sealed record Convergence(double RHat, double EffectiveSamples)
{
    internal bool IsPoor => RHat > 1.05 || EffectiveSamples < 100;

    internal Note Note =>
        new(
            FormattableString.Invariant(
                $"The sampler's largest split R-hat is {RHat:F3}, and its smallest effective sample size {EffectiveSamples:F0}."
            )
                + (
                    IsPoor
                        ? " That is poor, so do not rely on the figures yet. Give more --sweeps; if it persists, use a larger --step or fewer states."
                        : ""
                ),
            IsPoor
        );

    /// <summary>From each chain's trace: a list of quantities for each sweep.</summary>
    internal static Convergence Of(List<double[]>[] traces)
    {
        (double rHat, double effective, int length) = (1, traces.Sum(trace => trace.Count), traces[0].Count / 2);
        for (int quantity = 0; quantity < traces[0][0].Length; quantity++)
        {
            double[][] halves = [.. traces.SelectMany(trace => trace.Select(sweep => sweep[quantity]).Chunk(length).Take(2))];
            double[] means = [.. halves.Select(half => half.Average())];
            double Covariance(int lag) =>
                halves
                    .Select((half, i) => Enumerable.Range(lag, length - lag).Sum(t => (half[t] - means[i]) * (half[t - lag] - means[i])))
                    .Average() / length;
            double mean = means.Average(),
                within = Covariance(0),
                total = within + (means.Sum(own => (own - mean) * (own - mean)) / (means.Length - 1));
            if (total > 1e-20 * mean * mean)
            {
                // Geyer's rule: add the correlations in pairs for as long as a pair is positive.
                double time = -1;
                for (
                    int lag = 0;
                    lag + 1 < Math.Min(length, 2000)
                        && 2 - (((2 * within) - Covariance(lag) - Covariance(lag + 1)) / total) is > 0 and double pair;
                    lag += 2
                )
                {
                    time += 2 * pair;
                }

                rHat = Math.Max(rHat, Math.Min(1000, Math.Sqrt(total / (within * length / (length - 1)))));
                effective = Math.Min(effective, halves.Length * length / Math.Max(1, time));
            }
        }

        return new Convergence(rHat, effective);
    }
}
