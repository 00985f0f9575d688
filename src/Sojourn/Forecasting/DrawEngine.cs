using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn;

/// <summary>Evaluates a question on many draws, across lanes and threads, and summarises each cell.</summary>
internal static class DrawEngine
{
    /// <summary>Draws are handed out in runs of this many, which fill whole cache lines at every width.</summary>
    private const int DrawsPerRun = 32;
    private const int CellsPerRun = 32;
    private const int MostPasses = 50;
    private const string Cure = "Shorten --horizon, use a larger --step or take fewer --draws.";

    public static Estimate[] Run(Question question, DrawOptions options, CancellationToken cancellation, bool means = false)
    {
        double perLane = sizeof(double) * (question.Workspace + question.Cells);
        Limits.RequireMemory((question.IsUncertain ? 8 * Workers.Count(options.Threads) * perLane : perLane) + (64.0 * question.Cells), "This answer", Cure);
        if (!question.IsUncertain)
        {
            return Array.ConvertAll(AtMeans(question), value => Estimate.Exactly(value, options.KeepDraws));
        }

        Limits.RequireMemory(options.KeepDraws ? 16.0 * question.Cells * options.Draws : 0, "Keeping every draw", Cure);
        return options.Width.Run(new Job(question, options, means, cancellation));
    }

    /// <summary>The cells where every urn is at its mean.</summary>
    public static double[] AtMeans(Question question)
    {
        double[] cells = new double[question.Cells];
        question.Prepare<Scalar>(means: true).Evaluate(default, MemoryMarshal.Cast<double, Scalar>(cells.AsSpan()));
        return cells;
    }

    private sealed class Job(Question question, DrawOptions options, bool means, CancellationToken cancellation) : ILaneJob<Estimate[]>
    {
        public Estimate[] Run<V>()
            where V : unmanaged, ILanes<V>
        {
            // Each cell's draws lie in one row. An odd number of cache lines per row keeps the rows from evicting one another.
            int runs = (options.Draws + DrawsPerRun - 1) / DrawsPerRun, rowLength = ((runs * DrawsPerRun) + 8) / V.Count;
            double rowBytes = (double)rowLength * V.Count * sizeof(double), allBytes = rowBytes * question.Cells;
            long budget = options.StoreBytes ?? (allBytes < 64 << 20 ? 64 << 20 : Math.Min(4L << 30, Limits.MemoryBytes / 4));
            int rows = (int)Math.Clamp(budget / rowBytes, 1, Math.Max(1, question.Cells)), passes = (question.Cells + rows - 1) / rows;
            if (passes > MostPasses)
            {
                throw new SojournException($"This answer has {Words.Count(question.Cells, "number")}, too many for {Words.Count(options.Draws, "draw")} of each. {Cure}");
            }

            var store = new LaneBuffer<V>(rows * rowLength, zeroed: false);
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
                            Scatter(cells.Span.Slice(first, count), store.Span[(draw / V.Count)..], rowLength);
                        }

                        options.Progress?.Report((double)Interlocked.Increment(ref done) / runs / passes);
                    };
                }

                Action<int> Summariser()
                {
                    double[] scratch = new double[options.Draws];
                    return run =>
                    {
                        for (int row = run * CellsPerRun; row < Math.Min((run + 1) * CellsPerRun, count); row++)
                        {
                            Span<double> draws = MemoryMarshal.Cast<V, double>(store.Span.Slice(row * rowLength, rowLength))[..options.Draws];
                            estimates[first + row] = Estimate.Of<V>(draws, options, question.WantsMedian, scratch);
                        }
                    };
                }
            }

            return estimates;
        }

        private static void Scatter<V>(Span<V> cells, Span<V> column, int rowLength)
        {
            for (int row = 0; row < cells.Length; row++)
            {
                column[row * rowLength] = cells[row];
            }
        }
    }
}
