using System.Runtime.InteropServices;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Estimation;

/// <summary>
/// Takes all the draws of an estimand and summarises them. A quantile needs every draw of its cell at once. Where those of all cells
/// do not fit in memory, the cells are done in passes, each of which takes the same draws again.
/// </summary>
internal sealed class MonteCarloRun<V>
    where V : unmanaged, ILanes<V>
{
    // Threads take draws, and then cells, in chunks of so many.
    private const int DrawsPerChunk = 32;
    private const int CellsPerChunk = 16;

    /// <summary>Each pass repeats all the work, so more than this is refused as too slow.</summary>
    private const int MaxPasses = 50;

    /// <summary>A store of this size is taken without asking for the machine's memory, which is slow beside a small job.</summary>
    private const long SmallStoreBytes = 64 << 20;

    /// <summary>A larger store takes a quarter of the machine's memory at most, and never more than this.</summary>
    private const long MaxStoreBytes = 4L << 30;

    private readonly Estimand estimand;
    private readonly DrawOptions options;
    private readonly bool atMeans;
    private readonly CancellationToken cancellation;
    private readonly int batches;
    private readonly int drawChunks;
    private readonly int cellsPerPass;
    private readonly int passes;
    private readonly Estimate[] estimates;

    // The pass's cells of the first batch of draws, then those of the second, and so on.
    private LaneBuffer<V> store;
    private int chunksDone;

    public MonteCarloRun(Estimand estimand, DrawOptions options, bool atMeans, CancellationToken cancellation)
    {
        this.estimand = estimand;
        this.options = options;
        this.atMeans = atMeans;
        this.cancellation = cancellation;
        batches = options.BatchCount(V.Count);
        drawChunks = DivideRoundingUp(options.Draws, DrawsPerChunk);

        double bytesPerCell = (double)batches * V.Count * sizeof(double);
        long budget = options.StoreBytes ?? StoreBudget(bytesPerCell * estimand.CellCount);
        cellsPerPass = (int)Math.Clamp(budget / bytesPerCell, 1, Math.Max(1, estimand.CellCount));
        passes = DivideRoundingUp(estimand.CellCount, cellsPerPass);
        if (passes > MaxPasses)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"This answer has {Words.Count(estimand.CellCount, "number")}, too many for {Words.Count(options.Draws, "draw")} of each. "
                    + $"{DrawEngine.SmallerWork}"
            );
        }

        estimates = new Estimate[estimand.CellCount];
    }

    public Estimate[] Run()
    {
        store = LaneBuffer<V>.Rent(cellsPerPass * batches);
        for (int pass = 0; pass < passes; pass++)
        {
            int firstCell = pass * cellsPerPass;
            int cellCount = Math.Min(cellsPerPass, estimand.CellCount - firstCell);
            int cellChunks = DivideRoundingUp(cellCount, CellsPerChunk);
            Workers.Run(drawChunks, options.Threads, () => CreateDrawer(firstCell, cellCount), cancellation);
            Workers.Run(cellChunks, options.Threads, () => CreateSummariser(firstCell, cellCount), cancellation);
        }

        store.Return();
        return estimates;
    }

    private static int DivideRoundingUp(int count, int size) => (count + size - 1) / size;

    private static long StoreBudget(double bytesForAllCells) =>
        bytesForAllCells < SmallStoreBytes ? SmallStoreBytes : Math.Min(MaxStoreBytes, Limits.MemoryBytes / 4);

    private Action<int> CreateDrawer(int firstCell, int cellCount)
    {
        Evaluator<V> evaluator = estimand.CreateEvaluator<V>(atMeans);
        var cells = new LaneBuffer<V>(estimand.CellCount);
        return chunk =>
        {
            int end = Math.Min((chunk + 1) * DrawsPerChunk, options.Draws);
            for (int draw = chunk * DrawsPerChunk; draw < end; draw += V.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                evaluator.Evaluate(new DrawBatch(options.Seed, draw), cells.Span);
                int batch = draw / V.Count;
                cells.Span.Slice(firstCell, cellCount).CopyTo(store.Span[(batch * cellCount)..]);
            }

            options.Progress?.Report((double)Interlocked.Increment(ref chunksDone) / drawChunks / passes);
        };
    }

    private Action<int> CreateSummariser(int firstCell, int cellCount)
    {
        double[] scratch = new double[options.Draws];

        // An odd row length keeps the rows from competing for the same cache lines.
        var tile = new LaneGrid<V>(Math.Min(CellsPerChunk, cellCount), batches | 1);
        return chunk =>
        {
            int start = chunk * CellsPerChunk;
            int width = Math.Min(CellsPerChunk, cellCount - start);
            Transpose(store.Span[start..], cellCount, width, tile);
            for (int cell = 0; cell < width; cell++)
            {
                ReadOnlySpan<double> draws = MemoryMarshal.Cast<V, double>(tile[cell])[..options.Draws];
                estimates[firstCell + start + cell] = Estimate.FromDraws<V>(draws, options, estimand.WantsMedian, scratch);
            }
        };
    }

    /// <summary>Gathers the draws of some neighbouring cells, so that each cell's lie in one row of the tile.</summary>
    private void Transpose(ReadOnlySpan<V> byBatch, int stride, int width, LaneGrid<V> tile)
    {
        Span<V> byCell = tile.All;
        for (int batch = 0; batch < batches; batch++)
        {
            ReadOnlySpan<V> cells = byBatch.Slice(batch * stride, width);
            for (int cell = 0; cell < cells.Length; cell++)
            {
                byCell[(cell * tile.Columns) + batch] = cells[cell];
            }
        }
    }
}
