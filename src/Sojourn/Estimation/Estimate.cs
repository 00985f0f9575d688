using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn.Estimation;

/// <summary>The posterior of one cell in brief. NaN marks a figure that does not exist, or was not computed.</summary>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Mcse">Its Monte Carlo standard error.</param>
/// <param name="Lower">The lower end of the equal-tailed credible interval.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Median">The posterior median.</param>
/// <param name="Draws">The draws, if they were kept.</param>
internal readonly record struct Estimate(double Mean, double Mcse, double Lower, double Upper, double Median, double[]? Draws)
{
    /// <summary>The squares of draws below this have a finite sum.</summary>
    private const double MaxSummable = 1e140;

    /// <summary>Solvers cap times at 1e100 or more while they compute, so a time above this stands for infinity.</summary>
    private const double MaxFiniteTime = 1e90;

    /// <summary>The share of the draws in which the cell meets a question's condition, such as passing a limit; or null.</summary>
    public double? Share { get; init; }

    public static Estimate Exact(double value, bool keepDraws) =>
        new(value, double.IsNaN(value) ? value : 0, value, value, value, keepDraws ? [value] : null);

    /// <summary>A figure as a row gives it, with null in place of NaN.</summary>
    public static double? OrNull(double value) => double.IsNaN(value) ? null : value;

    /// <summary>Summarises draws, with scratch space as long as they are.</summary>
    public static Estimate FromDraws<V>(ReadOnlySpan<double> draws, DrawOptions options, bool withMedian, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        double[]? kept = options.KeepDraws ? draws.ToArray() : null;

        // Sums of differences from the first draw lose no digits, and give a constant cell back exactly.
        double first = draws[0];
        (double sum, double squares) = SumDifferences<V>(draws, first);
        if (!double.IsFinite(squares))
        {
            return FromIrregularDraws<V>(draws, options, withMedian, scratch) with { Draws = kept };
        }

        if (sum == 0 && squares == 0)
        {
            return Exact(first, keepDraws: false) with { Draws = kept };
        }

        int n = draws.Length;
        double variance = Math.Max(0, squares - (sum * sum / n)) / Math.Max(1, n - 1);
        Estimate quantiles = Quantiles<V>(draws, options, withMedian, scratch);
        return quantiles with { Mean = first + (sum / n), Mcse = Math.Sqrt(variance / n), Draws = kept };
    }

    /// <summary>The same band around a mean that is known exactly.</summary>
    public Estimate WithExactMean(double mean) => this with { Mean = mean, Mcse = 0 };

    /// <summary>The band widened to hold the mean, which a few extreme draws may have carried beyond the central ones.</summary>
    public Estimate WithBandAroundMean() => this with { Lower = Math.Min(Lower, Mean), Upper = Math.Max(Upper, Mean) };

    /// <summary>The estimate of a time, without the figures that need moments that its posterior lacks.</summary>
    public Estimate WithOnly(FiniteMoments moments)
    {
        double median = Uncapped(Median);
        Estimate uncapped = this with { Median = median, Lower = Uncapped(Lower), Upper = Uncapped(Upper) };
        if (double.IsInfinity(median))
        {
            return uncapped with { Mean = median, Mcse = double.NaN };
        }

        return uncapped with
        {
            Mean = moments >= FiniteMoments.Mean ? Uncapped(Mean) : double.NaN,
            Mcse = moments >= FiniteMoments.MeanAndVariance ? Mcse : double.NaN,
        };
    }

    private static double Uncapped(double time) => time > MaxFiniteTime ? double.PositiveInfinity : time;

    private static (double Sum, double Squares) SumDifferences<V>(ReadOnlySpan<double> draws, double origin)
        where V : unmanaged, ILanes<V>
    {
        V wideSum = default;
        V wideSquares = default;
        foreach (V draw in MemoryMarshal.Cast<double, V>(draws))
        {
            V difference = draw - origin;
            wideSum += difference;
            wideSquares = V.MultiplyAdd(difference, difference, wideSquares);
        }

        double sum = wideSum.Sum();
        double squares = wideSquares.Sum();
        foreach (double draw in draws[^(draws.Length % V.Count)..])
        {
            double difference = draw - origin;
            sum += difference;
            squares += difference * difference;
        }

        return (sum, squares);
    }

    /// <summary>For draws of which some are NaN or huge. A cell that has no value in most draws has none at all.</summary>
    private static Estimate FromIrregularDraws<V>(ReadOnlySpan<double> draws, DrawOptions options, bool withMedian, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        double[] defined = Array.FindAll(draws.ToArray(), draw => !double.IsNaN(draw));
        if (2 * defined.Length < draws.Length)
        {
            return Exact(double.NaN, keepDraws: false);
        }

        if (Array.TrueForAll(defined, draw => Math.Abs(draw) < MaxSummable))
        {
            return FromDraws<V>(defined, options, withMedian, scratch);
        }

        return Quantiles<V>(defined, options, withMedian, scratch) with { Mean = double.PositiveInfinity };
    }

    private static Estimate Quantiles<V>(ReadOnlySpan<double> draws, DrawOptions options, bool withMedian, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        double lower = OrderStatistics.Tail<V>(draws, options.Tail, sign: 1, scratch);
        double upper = OrderStatistics.Tail<V>(draws, options.Tail, sign: -1, scratch);
        double median = withMedian ? OrderStatistics.Tail<V>(draws, 0.5, sign: 1, scratch) : double.NaN;
        return new Estimate(Mean: double.NaN, Mcse: double.NaN, lower, upper, median, Draws: null);
    }
}

/// <summary>
/// Which moments a posterior has. Without a mean, the average of draws swings with the seed. Without a variance, so does its
/// standard error.
/// </summary>
internal enum FiniteMoments
{
    None,
    Mean,
    MeanAndVariance,
}
