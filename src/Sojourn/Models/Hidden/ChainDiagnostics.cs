namespace Sojourn.Models.Hidden;

/// <summary>
/// The split R-hat and the effective sample size of one traced quantity. Each chain is cut into two halves, so that a chain that
/// drifts disagrees with itself.
/// </summary>
internal sealed class ChainDiagnostics
{
    /// <summary>A variance below this share of the squared mean is round-off, and the quantity is constant.</summary>
    private const double MinRelativeVariance = 1e-20;

    /// <summary>Keeps R-hat finite where the halves differ but each is constant.</summary>
    private const double MaxRHat = 1000;

    private const int MaxLag = 2000;

    private readonly double[][] halves;
    private readonly int length;
    private readonly double[] means;
    private readonly double overallMean;

    /// <summary>The mean variance within a half.</summary>
    private readonly double withinVariance;

    /// <summary>That plus the variance between the halves' means.</summary>
    private readonly double totalVariance;

    private ChainDiagnostics(List<double[]>[] traces, int quantity)
    {
        // An odd last sweep is left out.
        length = traces[0].Count / 2;
        halves = [.. traces.SelectMany(trace => trace.Select(sweep => sweep[quantity]).Chunk(length).Take(2))];
        means = Array.ConvertAll(halves, half => half.Average());
        overallMean = means.Average();
        withinVariance = Autocovariance(lag: 0);
        double betweenVariance = means.Sum(mean => (mean - overallMean) * (mean - overallMean)) / (means.Length - 1);
        totalVariance = withinVariance + betweenVariance;
    }

    private bool Varies => totalVariance > MinRelativeVariance * overallMean * overallMean;

    /// <summary>The worst figures over all quantities.</summary>
    /// <param name="traces">For each chain, the quantities of each sweep.</param>
    public static Convergence Of(List<double[]>[] traces)
    {
        double rHat = 1;
        double effectiveSamples = traces.Sum(trace => trace.Count);
        int quantities = traces[0][0].Length;
        for (int quantity = 0; quantity < quantities; quantity++)
        {
            var diagnostics = new ChainDiagnostics(traces, quantity);
            if (diagnostics.Varies)
            {
                rHat = Math.Max(rHat, diagnostics.RHat());
                effectiveSamples = Math.Min(effectiveSamples, diagnostics.EffectiveSamples());
            }
        }

        return new Convergence(rHat, effectiveSamples);
    }

    private double RHat()
    {
        double unbiasedWithinVariance = withinVariance * length / (length - 1);
        return Math.Min(MaxRHat, Math.Sqrt(totalVariance / unbiasedWithinVariance));
    }

    private double EffectiveSamples() => halves.Length * length / Math.Max(1, AutocorrelationTime());

    /// <summary>−1 + 2·Σρ(lag), from lag 0. By Geyer's rule, correlations are added in pairs until a pair is not positive.</summary>
    private double AutocorrelationTime()
    {
        double time = -1;
        int lags = Math.Min(length, MaxLag);
        for (int lag = 0; lag + 1 < lags; lag += 2)
        {
            // ρ(lag) = 1 − (within variance − autocovariance)/total variance.
            double pair = 2 - (((2 * withinVariance) - Autocovariance(lag) - Autocovariance(lag + 1)) / totalVariance);
            if (pair <= 0 || double.IsNaN(pair))
            {
                break;
            }

            time += 2 * pair;
        }

        return time;
    }

    /// <summary>The mean over the halves.</summary>
    private double Autocovariance(int lag)
    {
        double total = 0;
        for (int half = 0; half < halves.Length; half++)
        {
            double[] values = halves[half];
            double sum = 0;
            for (int sweep = lag; sweep < length; sweep++)
            {
                sum += (values[sweep] - means[half]) * (values[sweep - lag] - means[half]);
            }

            total += sum;
        }

        return total / halves.Length / length;
    }
}
