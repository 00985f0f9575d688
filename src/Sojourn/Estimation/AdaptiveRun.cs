using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Estimation;

/// <summary>
/// The fast path: takes draws on one thread until every probability is precise enough. A model with many stays leaves little doubt
/// about one subject, and a few dozen draws then do. See docs/methods.md, "Many subjects".
/// </summary>
/// <param name="estimand">What to estimate.</param>
/// <param name="options">The seed and the level.</param>
/// <param name="maxDraws">The most draws to take, a power of two.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class AdaptiveRun(Estimand estimand, DrawOptions options, int maxDraws, CancellationToken cancellation)
    : ILaneJob<Estimate[]>
{
    /// <summary>From so many draws, a band is their quantiles. With fewer, it comes from their mean and variance.</summary>
    public const int DrawsForQuantiles = 512;

    private const int MinDraws = 32;

    /// <summary>An error of 0.005 in the least precise probability is then more than three standard errors.</summary>
    private const double TargetMcse = 0.0015;

    /// <summary>The draws that are held take at most 64 MiB.</summary>
    private const double MaxDoubles = 1 << 23;

    /// <summary>Whether the draws of an estimand are few enough to hold.</summary>
    public static bool CanHold(Estimand estimand) => (double)estimand.CellCount * DrawsForQuantiles <= MaxDoubles;

    public Estimate[] Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int cells = estimand.CellCount;
        Evaluator<V> evaluator = estimand.CreateEvaluator<V>(atMeans: false);

        // The store holds the cells of the first batch, then those of the second, and so on.
        int batches = 0;
        int wanted = (estimand.HasOnlyProbabilities ? MinDraws : DrawsForQuantiles) / V.Count;
        LaneBuffer<V> store = LaneBuffer<V>.Rent(wanted * cells);
        var moments = new (double Mean, double Variance)[cells];
        while (true)
        {
            for (; batches < wanted; batches++)
            {
                cancellation.ThrowIfCancellationRequested();
                evaluator.Evaluate(new DrawBatch(options.Seed, batches * V.Count), store.Span.Slice(batches * cells, cells));
            }

            if (!estimand.HasOnlyProbabilities)
            {
                break;
            }

            double maxVariance = FindMoments<V>(store.Span, batches, moments);
            wanted = DrawsNeeded(maxVariance) / V.Count;
            if (wanted <= batches)
            {
                break;
            }

            store = Grow(store, wanted * cells);
        }

        int draws = batches * V.Count;
        Estimate[] estimates = draws >= DrawsForQuantiles ? FromQuantiles<V>(store.Span, batches) : FromMoments(moments, draws);
        store.Return();
        return estimates;
    }

    private static LaneBuffer<V> Grow<V>(LaneBuffer<V> store, int length)
        where V : unmanaged, ILanes<V>
    {
        LaneBuffer<V> larger = LaneBuffer<V>.Rent(length);
        store.Span.CopyTo(larger.Span);
        store.Return();
        return larger;
    }

    /// <returns>The largest of the variances.</returns>
    private static double FindMoments<V>(ReadOnlySpan<V> store, int batches, (double Mean, double Variance)[] moments)
        where V : unmanaged, ILanes<V>
    {
        int draws = batches * V.Count;
        double maxVariance = 0;
        for (int cell = 0; cell < moments.Length; cell++)
        {
            // Sums of differences from the first draw lose no digits, and give a constant cell back exactly.
            double first = store[cell].Lane(0);
            V sums = default;
            V squares = default;
            for (int batch = 0; batch < batches; batch++)
            {
                V difference = store[(batch * moments.Length) + cell] - first;
                sums += difference;
                squares = V.MultiplyAdd(difference, difference, squares);
            }

            double sum = sums.Sum();
            double variance = Math.Max(0, squares.Sum() - (sum * sum / draws)) / (draws - 1);
            moments[cell] = (first + (sum / draws), variance);
            maxVariance = Math.Max(maxVariance, variance);
        }

        return maxVariance;
    }

    private int DrawsNeeded(double variance)
    {
        int draws = MinDraws;
        while (variance / draws > TargetMcse * TargetMcse && draws < maxDraws && 2.0 * draws * estimand.CellCount <= MaxDoubles)
        {
            draws *= 2;
        }

        return draws;
    }

    private Estimate[] FromMoments((double Mean, double Variance)[] moments, int draws)
    {
        double z = Normal.InvCDF(0, 1, 1 - options.Tail);
        var estimates = new Estimate[moments.Length];
        for (int cell = 0; cell < estimates.Length; cell++)
        {
            (double mean, double variance) = moments[cell];
            (double lower, double upper) = BetaBand.Of(mean, variance, z);
            estimates[cell] = new Estimate(mean, Math.Sqrt(variance / draws), lower, upper, Median: double.NaN, Draws: null);
        }

        return estimates;
    }

    private Estimate[] FromQuantiles<V>(ReadOnlySpan<V> store, int batches)
        where V : unmanaged, ILanes<V>
    {
        var estimates = new Estimate[estimand.CellCount];
        LaneBuffer<V> work = LaneBuffer<V>.Rent(2 * batches);
        Span<V> draws = work.Span[..batches];
        Span<double> scratch = MemoryMarshal.Cast<V, double>(work.Span[batches..]);
        for (int cell = 0; cell < estimates.Length; cell++)
        {
            for (int batch = 0; batch < batches; batch++)
            {
                draws[batch] = store[(batch * estimates.Length) + cell];
            }

            estimates[cell] = Estimate.FromDraws<V>(MemoryMarshal.Cast<V, double>(draws), options, estimand.WantsMedian, scratch);
        }

        work.Return();
        return estimates;
    }
}
