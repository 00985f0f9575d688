using System.Runtime.InteropServices;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Estimation;

/// <summary>Evaluates a question on many draws, across lanes and threads, and summarises each cell.</summary>
internal static class DrawEngine
{
    /// <summary>Draws and then cells are handed to threads in runs of so many.</summary>
    private const int DrawsPerRun = 32,
        CellsPerRun = 16;
    private const int MaxPasses = 50;
    private static Message Cure => $"Shorten {Option.Horizon}, use a larger {Option.Step} or take fewer {Option.Draws}.";

    public static Estimate[] Run(Estimand question, DrawOptions options, CancellationToken cancellation, bool means = false)
    {
        double perLane = sizeof(double) * (question.Workspace + question.Cells);
        Limits.RequireMemory(
            (question.IsUncertain ? 8 * Workers.Count(options.Threads) * perLane : perLane) + (64.0 * question.Cells),
            "This answer",
            Cure
        );
        if (!question.IsUncertain)
        {
            return Array.ConvertAll(AtMeans(question), value => Estimate.Exactly(value, options.KeepDraws));
        }

        Limits.RequireMemory(options.KeepDraws ? 16.0 * question.Cells * options.Draws : 0, "Keeping every draw", Cure);
        return options.Width.Run(new Job(question, options, means, cancellation));
    }

    /// <summary>The cells where every urn is at its mean.</summary>
    public static double[] AtMeans(Estimand question)
    {
        double[] cells = new double[question.Cells];
        question.Prepare<Scalar>(means: true).Evaluate(default, MemoryMarshal.Cast<double, Scalar>(cells.AsSpan()));
        return cells;
    }

    /// <summary>Every draw, cell by cell, in a buffer that the caller returns.</summary>
    public static LaneBuffer<V> ByCell<V>(Estimand question, DrawOptions options, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        int batches = (options.Draws + V.Count - 1) / V.Count;
        LaneBuffer<V> store = LaneBuffer<V>.Rent(question.Cells * batches);
        Workers.Run(batches, options.Threads, Drawer, cancellation);
        return store;

        Action<int> Drawer()
        {
            (Evaluator<V> evaluator, var cells) = (question.Prepare<V>(means: false), new LaneBuffer<V>(question.Cells));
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

    private sealed class Job(Estimand question, DrawOptions options, bool means, CancellationToken cancellation) : ILaneJob<Estimate[]>
    {
        public Estimate[] Run<V>()
            where V : unmanaged, ILanes<V>
        {
            // The store holds the cells of one batch after another.
            int runs = (options.Draws + DrawsPerRun - 1) / DrawsPerRun,
                batches = (options.Draws + V.Count - 1) / V.Count;
            double rowBytes = (double)batches * V.Count * sizeof(double),
                allBytes = rowBytes * question.Cells;
            long budget = options.StoreBytes ?? (allBytes < 64 << 20 ? 64 << 20 : Math.Min(4L << 30, Limits.MemoryBytes / 4));
            int rows = (int)Math.Clamp(budget / rowBytes, 1, Math.Max(1, question.Cells)),
                passes = (question.Cells + rows - 1) / rows;
            if (passes > MaxPasses)
            {
                throw new SojournException(
                    $"This answer has {Words.Count(question.Cells, "number")}, too many for {Words.Count(options.Draws, "draw")} of each. {Cure}"
                );
            }

            LaneBuffer<V> store = LaneBuffer<V>.Rent(rows * batches);
            var estimates = new Estimate[question.Cells];
            int done = 0;
            for (int first = 0; first < question.Cells; first += rows)
            {
                int count = Math.Min(rows, question.Cells - first);
                Workers.Run(runs, options.Threads, Drawer, cancellation);
                Workers.Run((count + CellsPerRun - 1) / CellsPerRun, options.Threads, Summariser, cancellation);

                Action<int> Drawer()
                {
                    Evaluator<V> evaluator = question.Prepare<V>(means);
                    var cells = new LaneBuffer<V>(question.Cells);
                    return run =>
                    {
                        for (int draw = run * DrawsPerRun; draw < Math.Min((run + 1) * DrawsPerRun, options.Draws); draw += V.Count)
                        {
                            cancellation.ThrowIfCancellationRequested();
                            evaluator.Evaluate(new DrawBatch(options.Seed, draw), cells.Span);
                            cells.Span.Slice(first, count).CopyTo(store.Span[(draw / V.Count * count)..]);
                        }

                        options.Progress?.Report((double)Interlocked.Increment(ref done) / runs / passes);
                    };
                }

                Action<int> Summariser()
                {
                    (double[] scratch, var tile) = (new double[options.Draws], new LaneGrid<V>(Math.Min(CellsPerRun, count), batches | 1));
                    return run =>
                    {
                        int start = run * CellsPerRun,
                            width = Math.Min(CellsPerRun, count - start);
                        Transpose(store.Span[start..], count, width, batches, tile);
                        for (int cell = 0; cell < width; cell++)
                        {
                            estimates[first + start + cell] = Estimate.Of<V>(
                                MemoryMarshal.Cast<V, double>(tile[cell])[..options.Draws],
                                options,
                                question.WantsMedian,
                                scratch
                            );
                        }
                    };
                }
            }

            store.Return();
            return estimates;
        }

        private static void Transpose<V>(ReadOnlySpan<V> store, int stride, int cells, int batches, LaneGrid<V> tile)
            where V : unmanaged, ILanes<V>
        {
            Span<V> all = tile.All;
            for (int batch = 0; batch < batches; batch++)
            {
                ReadOnlySpan<V> from = store.Slice(batch * stride, cells);
                for (int cell = 0; cell < from.Length; cell++)
                {
                    all[(cell * tile.Columns) + batch] = from[cell];
                }
            }
        }
    }
}
