using System.Runtime.InteropServices;
using Sojourn.Diagnostics;
using Sojourn.Numerics;

namespace Sojourn.Estimation;

/// <summary>Evaluates an estimand on posterior draws, across vector lanes and threads, and summarises each cell.</summary>
internal static class DrawEngine
{
    /// <summary>The doubles in a 512-bit vector. The memory is estimated for those, whatever the machine has.</summary>
    private const int WidestLanes = 8;

    /// <summary>About the size of an <see cref="Estimate"/>.</summary>
    private const double BytesPerCell = 64;

    /// <summary>What to do about an answer that is too large.</summary>
    public static Message SmallerWork => $"Shorten {Option.Horizon}, use a larger {Option.Step} or take fewer {Option.Draws}.";

    /// <summary>The estimate of each cell. An estimand with no uncertainty is evaluated once.</summary>
    /// <param name="estimand">What to estimate.</param>
    /// <param name="options">The draws, the seed and the level.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="atMeans">Whether to draw only the hyper-parameters, and take each urn at its mean.</param>
    public static Estimate[] Run(Estimand estimand, DrawOptions options, CancellationToken cancellation, bool atMeans = false)
    {
        double bytesPerLane = sizeof(double) * (estimand.ScratchDoubles + estimand.CellCount);
        int lanes = estimand.IsUncertain ? WidestLanes * Workers.Count(options.Threads) : 1;
        Limits.RequireMemory((lanes * bytesPerLane) + (BytesPerCell * estimand.CellCount), "This answer", SmallerWork);
        if (!estimand.IsUncertain)
        {
            return Array.ConvertAll(AtMeans(estimand), value => Estimate.Exact(value, options.KeepDraws));
        }

        if (options.KeepDraws)
        {
            // Each draw is held twice: in the store, and in its estimate.
            Limits.RequireMemory(2.0 * sizeof(double) * estimand.CellCount * options.Draws, "Keeping every draw", SmallerWork);
        }

        return options.Width.Run(new Job(estimand, options, atMeans, cancellation));
    }

    /// <summary>The cells where every urn is at its mean.</summary>
    public static double[] AtMeans(Estimand estimand)
    {
        double[] cells = new double[estimand.CellCount];
        estimand.CreateEvaluator<Scalar>(atMeans: true).Evaluate(default, MemoryMarshal.Cast<double, Scalar>(cells.AsSpan()));
        return cells;
    }

    /// <summary>Every draw of the first cell, then of the second, and so on, in a rented buffer that the caller returns.</summary>
    public static LaneBuffer<V> DrawsByCell<V>(Estimand estimand, DrawOptions options, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        int batches = options.BatchCount(V.Count);
        LaneBuffer<V> store = LaneBuffer<V>.Rent(estimand.CellCount * batches);
        Workers.Run(batches, options.Threads, CreateWorker, cancellation);
        return store;

        Action<int> CreateWorker()
        {
            Evaluator<V> evaluator = estimand.CreateEvaluator<V>(atMeans: false);
            var cells = new LaneBuffer<V>(estimand.CellCount);
            return batch =>
            {
                evaluator.Evaluate(new DrawBatch(options.Seed, batch * V.Count), cells.Span);
                for (int cell = 0; cell < cells.Length; cell++)
                {
                    store[(cell * batches) + batch] = cells[cell];
                }
            };
        }
    }

    private sealed class Job(Estimand estimand, DrawOptions options, bool atMeans, CancellationToken cancellation) : ILaneJob<Estimate[]>
    {
        public Estimate[] Run<V>()
            where V : unmanaged, ILanes<V> => new MonteCarloRun<V>(estimand, options, atMeans, cancellation).Run();
    }
}
