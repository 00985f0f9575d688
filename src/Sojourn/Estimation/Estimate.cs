using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn.Estimation;

/// <summary>The draws of one cell in brief. All is NaN for a cell that has no value in most draws.</summary>
internal readonly record struct Estimate(double Mean, double Mcse, double Lower, double Upper, double Median, double[]? Draws)
{
    public static Estimate Exactly(double value, bool keep) =>
        new(value, double.IsNaN(value) ? value : 0, value, value, value, keep ? [value] : null);

    public static double? OrNull(double value) => double.IsNaN(value) ? null : value;

    /// <summary>Summarises draws, with scratch space as long as they are.</summary>
    public static Estimate Of<V>(ReadOnlySpan<double> draws, DrawOptions options, bool withMedian, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        // Sums of differences from the first draw lose no digits, and give a constant cell back exactly.
        double first = draws[0];
        V wideSum = default,
            wideSquares = default;
        foreach (V value in MemoryMarshal.Cast<double, V>(draws))
        {
            V difference = value - first;
            wideSum += difference;
            wideSquares = V.MultiplyAdd(difference, difference, wideSquares);
        }

        double sum = wideSum.Sum(),
            squares = wideSquares.Sum();
        foreach (double value in draws[^(draws.Length % V.Count)..])
        {
            sum += value - first;
            squares += (value - first) * (value - first);
        }

        double[]? kept = options.KeepDraws ? draws.ToArray() : null;
        if (!double.IsFinite(squares))
        {
            return OfIrregular<V>(draws, options, withMedian, scratch) with { Draws = kept };
        }

        int n = draws.Length;
        double mcse = Math.Sqrt(Math.Max(0, squares - (sum * sum / n)) / Math.Max(1, n - 1) / n);
        return sum == 0 && squares == 0
            ? Exactly(first, keep: false) with
            {
                Draws = kept,
            }
            : WithQuantiles<V>(first + (sum / n), mcse, draws, options, withMedian, scratch) with
            {
                Draws = kept,
            };
    }

    /// <summary>The same band around a mean that is known exactly.</summary>
    public Estimate WithExactMean(double mean) => this with { Mean = mean, Mcse = 0 };

    private static Estimate OfIrregular<V>(ReadOnlySpan<double> draws, DrawOptions options, bool withMedian, Span<double> scratch)
        where V : unmanaged, ILanes<V>
    {
        double[] defined = Array.FindAll(draws.ToArray(), value => !double.IsNaN(value));
        return 2 * defined.Length < draws.Length ? Exactly(double.NaN, keep: false)
            : Array.TrueForAll(defined, value => Math.Abs(value) < 1e140) ? Of<V>(defined, options, withMedian, scratch)
            : WithQuantiles<V>(double.PositiveInfinity, double.NaN, defined, options, withMedian, scratch);
    }

    private static Estimate WithQuantiles<V>(
        double mean,
        double mcse,
        ReadOnlySpan<double> draws,
        DrawOptions options,
        bool withMedian,
        Span<double> scratch
    )
        where V : unmanaged, ILanes<V> =>
        new(
            mean,
            mcse,
            OrderStatistics.Tail<V>(draws, options.Tail, sign: 1, scratch),
            OrderStatistics.Tail<V>(draws, options.Tail, sign: -1, scratch),
            withMedian ? OrderStatistics.Tail<V>(draws, 0.5, sign: 1, scratch) : double.NaN,
            null
        );
}
