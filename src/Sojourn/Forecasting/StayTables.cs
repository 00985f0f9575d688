using Sojourn.Numerics;

namespace Sojourn;

/// <summary>What the posterior says of a single stay in each state: how long it lasts and where it leads.</summary>
internal static class StayTables
{
    public static Answer<HoldingRow> Holding(SemiMarkovModel model, Duration? horizon, DrawOptions options, CancellationToken cancellation)
    {
        var table = new Table<HoldingRow>();
        foreach ((int state, int steps) in Extents(model, horizon, table.Notes))
        {
            StayModel stay = model.Kernel[state];
            Estimate[] bands = DrawEngine.Run(new StayQuestion(model.Kernel, state, steps, StayCells.Survival), options, cancellation);
            PredictiveLaw law = stay.Predictive(steps);
            double survival = 1;
            for (int step = 1; step <= steps; step++)
            {
                Estimate band = bands[step - 1];
                survival *= law.GoOn[step];
                table.Add(band, new HoldingRow(
                    model.States[state], model.Grid.Time(step), stay.Risk?.AtRisk(step) ?? 0, stay.Risk?.Ended(step) ?? 0, law.Hazard(step), survival, band.Lower, band.Upper));
            }
        }

        return table.ToAnswer();
    }

    public static Answer<ExitRow> Exits(SemiMarkovModel model, Duration? horizon, DrawOptions options, CancellationToken cancellation)
    {
        var table = new Table<ExitRow>();
        foreach ((int state, int steps) in Extents(model, horizon, table.Notes))
        {
            int[] exits = model.Kernel[state].Exits;
            Estimate[] bands = DrawEngine.Run(new StayQuestion(model.Kernel, state, steps, StayCells.Incidence), options, cancellation);
            PredictiveLaw law = model.Kernel[state].Predictive(steps);
            double[] left = new double[exits.Length];
            double survival = 1;
            for (int step = 1; step <= steps; survival *= law.GoOn[step++])
            {
                for (int exit = 0; exit < exits.Length; exit++)
                {
                    Estimate band = bands[((step - 1) * exits.Length) + exit];
                    left[exit] = Math.Min(1, left[exit] + (survival * law.Ends[exit][step]));
                    table.Add(band, new ExitRow(model.States[state], model.Grid.Time(step), model.States[exits[exit]], left[exit], band.Lower, band.Upper));
                }
            }
        }

        return table.ToAnswer();
    }

    public static Answer<TransitionRow> Transitions(SemiMarkovModel model, DrawOptions options, CancellationToken cancellation)
    {
        var table = new Table<TransitionRow>();
        for (int state = 0; state < model.Kernel.Length; state++)
        {
            StayModel stay = model.Kernel[state];
            Estimate[] bands = DrawEngine.Run(new StayQuestion(model.Kernel, state, 0, StayCells.Eventual), options, cancellation);
            double[] means = ExitProbabilities(model.Kernel, state, options.Threads, cancellation);
            for (int exit = 0; exit < stay.Exits.Length; exit++)
            {
                table.Add(bands[exit], new TransitionRow(
                    model.States[state], model.States[stay.Exits[exit]], stay.Risk?.Moves[exit] ?? 0, means[exit], bands[exit].Lower, bands[exit].Upper));
            }
        }

        return table.ToAnswer();
    }

    public static StateSummary Summary(SemiMarkovModel model, int state)
    {
        StayModel stay = model.Kernel[state];
        List<Tally> stays = model.Structure?.Stays[state] ?? [];
        double[] probabilities = ExitProbabilities(model.Kernel, state, null, CancellationToken.None);
        return new StateSummary(
            model.States[state],
            stays.Sum(tally => tally.Count),
            stays.Sum(tally => tally.Key.IsOpen ? tally.Count : 0),
            Quantile(stay, 0.5) is int median ? model.Grid.Time(median) : null,
            [.. Enumerable.Range(0, stay.Exits.Length).OrderByDescending(exit => probabilities[exit]).Select(exit => (model.States[stay.Exits[exit]], probabilities[exit]))]);
    }

    /// <summary>The step by which a share of stays has ended, or null if that is never or far beyond the data.</summary>
    public static int? Quantile(StayModel stay, double share)
    {
        int furthest = stay.IsAbsorbing ? 0 : Math.Max(stay.Uncertainty == Uncertainty.Mixed ? 4096 : 1 << 18, 4 * (stay.Risk?.Steps ?? 0));
        for (int steps = 16; steps <= furthest; steps *= 4)
        {
            if (stay.Predictive(steps).Quantile(share) is int step)
            {
                return step;
            }
        }

        return null;
    }

    /// <summary>The posterior means, from each urn's mean. They are exact unless they depend on θ, which is then drawn.</summary>
    private static double[] ExitProbabilities(StayModel[] kernel, int state, int? threads, CancellationToken cancellation) => Array.ConvertAll(
        DrawEngine.Run(new StayQuestion(kernel, state, 0, StayCells.Eventual), new DrawOptions { Draws = 256, Threads = threads }, cancellation, means: true),
        estimate => estimate.Mean);

    /// <summary>How far each state's table runs: to the horizon, or else to its longest stay.</summary>
    private static List<(int State, int Steps)> Extents(SemiMarkovModel model, Duration? horizon, List<Note> notes)
    {
        int? given = horizon is Duration length ? model.Grid.Steps(length, "--horizon", Limits.HorizonSteps, notes) : null;
        var extents = new List<(int, int)>();
        foreach ((int state, StayModel stay) in model.Kernel.Index().Where(stay => !stay.Item.IsAbsorbing))
        {
            int seen = stay.Risk?.Steps ?? 0;
            extents.Add((state, given ?? (seen > 0 ? seen : Math.Min(1000, Quantile(stay, 0.99) ?? 1000))));
            if (given > seen && seen > 0)
            {
                notes.Add(new Note($"No stay in {Words.Quote(model.States[state])} was seen beyond {model.Grid.InWords(seen)}, so later rows rest on the prior.", IsWarning: true));
            }
        }

        return extents;
    }

    private enum StayCells
    {
        /// <summary>By step, the chance of outlasting it.</summary>
        Survival,

        /// <summary>By step and exit, the chance of having left that way.</summary>
        Incidence,

        /// <summary>By exit, the chance of leaving that way at last.</summary>
        Eventual,
    }

    private sealed class Table<TRow>
    {
        private readonly List<TRow> rows = [];
        private readonly List<double[]?> draws = [];

        public List<Note> Notes { get; } = [];

        public void Add(Estimate estimate, TRow row)
        {
            rows.Add(row);
            draws.Add(estimate.Draws);
        }

        public Answer<TRow> ToAnswer() => new(rows.Count, row => rows[row], row => draws[row], Notes);
    }

    private sealed class StayQuestion(StayModel[] kernel, int state, int steps, StayCells kind) : Question
    {
        public override int Cells => (kind == StayCells.Eventual ? 1 : steps) * (kind == StayCells.Survival ? 1 : kernel[state].Exits.Length);

        public override bool IsUncertain => kernel[state].Uncertainty != Uncertainty.None;

        public override double Workspace => 0;

        public override Evaluator<V> Prepare<V>(bool means) => new StayEvaluator<V>(new DrawnKernel<V>(kernel, 0, means), state, steps, kind, kernel[state].Channels);
    }

    private sealed class StayEvaluator<V>(DrawnKernel<V> kernel, int state, int steps, StayCells kind, int channels) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly LaneBuffer<V> left = new(channels);

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            DrawnStay<V> stay = kernel.Begin(batch)[state];
            left.Span.Fill(kind == StayCells.Eventual ? 1.0 : 0.0);
            if (kind == StayCells.Eventual)
            {
                _ = channels > 1 ? stay.Outlook(0, left.Span, out _) : default;
                ByExit(stay, cells);
            }

            V survival = 1.0;
            for (int step = 1; step <= steps; step++)
            {
                if (V.Any(survival))
                {
                    ReadOnlySpan<V> urn = stay.Urn(step);
                    for (int channel = 0; channel < channels; channel++)
                    {
                        left[channel] += survival * urn[channel];
                    }

                    survival = (survival * urn[^1]).FlushBelow(DrawnStay<V>.Tiny);
                }

                if (kind == StayCells.Survival)
                {
                    cells[step - 1] = survival;
                }
                else
                {
                    ByExit(stay, cells[((step - 1) * stay.Shares.Length)..]);
                }
            }
        }

        private void ByExit(DrawnStay<V> stay, Span<V> cells)
        {
            for (int exit = 0; exit < stay.Shares.Length; exit++)
            {
                cells[exit] = V.Min(left[stay.Model.ChannelOf(exit)] * stay.Shares[exit], 1.0);
            }
        }
    }
}
