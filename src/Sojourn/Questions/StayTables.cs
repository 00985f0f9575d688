using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models.Urns;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>What the posterior says of a single stay in each state: how long it lasts and where it leads.</summary>
internal static class StayTables
{
    public static Answer<HoldingRow> Holding(SemiMarkovModel model, Duration? horizon, DrawOptions options, CancellationToken cancellation)
    {
        (AnswerBuilder<HoldingRow> rows, List<Note> notes) = (new(), []);
        foreach ((int state, int steps) in Extents(model, horizon, notes))
        {
            Estimate[] bands = DrawEngine.Run(new StayQuestion(model, state, steps, StayCells.Survival), options, cancellation);
            (PredictiveHazards law, RiskTable risk, double survival) = (
                PredictiveHazards.Mix(StaysOf(model, state), steps),
                new RiskTable(model.StaysIn(state), model.Kernel[state].Exits),
                1
            );
            foreach (int step in Enumerable.Range(1, steps))
            {
                rows.Add(Exact(model, state, bands[step - 1], survival *= law.Survive[step]), e => new HoldingRow(
                    model.States[state],
                    model.Grid.Time(step),
                    risk.AtRisk(step),
                    risk.Ended(step),
                    law.Hazard(step),
                    e.Mean,
                    e.Lower,
                    e.Upper
                ));
            }
        }

        return rows.Build(notes);
    }

    public static Answer<ExitRow> Exits(SemiMarkovModel model, Duration? horizon, DrawOptions options, CancellationToken cancellation)
    {
        (AnswerBuilder<ExitRow> rows, List<Note> notes) = (new(), []);
        foreach ((int state, int steps) in Extents(model, horizon, notes))
        {
            int[] exits = model.Kernel[state].Exits;
            Estimate[] bands = DrawEngine.Run(new StayQuestion(model, state, steps, StayCells.Incidence), options, cancellation);
            (PredictiveHazards law, double[] left, double survival) = (
                PredictiveHazards.Mix(StaysOf(model, state), steps),
                new double[exits.Length],
                1
            );
            foreach (int step in Enumerable.Range(1, steps))
            {
                foreach ((int exit, int next) in exits.Index())
                {
                    left[exit] = Math.Min(1, left[exit] + (survival * law.Exit[exit][step]));
                    rows.Add(Exact(model, state, bands[((step - 1) * exits.Length) + exit], left[exit]), e => new ExitRow(
                        model.States[state],
                        model.Grid.Time(step),
                        model.States[next],
                        e.Mean,
                        e.Lower,
                        e.Upper
                    ));
                }

                survival *= law.Survive[step];
            }
        }

        return rows.Build(notes);
    }

    public static Answer<TransitionRow> Transitions(SemiMarkovModel model, DrawOptions options, CancellationToken cancellation)
    {
        var rows = new AnswerBuilder<TransitionRow>();
        foreach ((int state, StateHazards stay) in model.Kernel.Index())
        {
            Estimate[] bands = DrawEngine.Run(new StayQuestion(model, state, 0, StayCells.Eventual), options, cancellation);
            double[] moves = new RiskTable(model.StaysIn(state), stay.Exits).Transitions;
            double[]? means =
                stay is UrnPosterior { Channels: 1 } || stay.Uncertainty != Uncertainty.Mixed ? ExitProbabilities(model, state) : null;
            foreach ((int exit, int next) in stay.Exits.Index())
            {
                rows.Add(means is null ? bands[exit] : bands[exit].WithExactMean(means[exit]), e => new TransitionRow(
                    model.States[state],
                    model.States[next],
                    moves[exit],
                    e.Mean,
                    e.Lower,
                    e.Upper
                ));
            }
        }

        return rows.Build([]);
    }

    public static StateSummary Summary(SemiMarkovModel model, int state)
    {
        int[] exits = model.Kernel[state].Exits;
        IReadOnlyList<Tally> stays = model.StaysIn(state);
        double[] probabilities = ExitProbabilities(model, state);
        return new StateSummary(
            model.States[state],
            stays.Sum(tally => tally.Count),
            stays.Sum(tally => tally.Key.IsCensored ? tally.Count : 0),
            Quantile(StaysOf(model, state), 0.5) is int median ? model.Grid.Time(median) : null,
            [
                .. Enumerable
                    .Range(0, exits.Length)
                    .OrderByDescending(exit => probabilities[exit])
                    .Select(exit => (model.States[exits[exit]], probabilities[exit])),
            ]
        );
    }

    public static (StateHazards Stay, double Weight)[] StaysOf(SemiMarkovModel model, int state) =>
        [.. model.Population.Select(part => (part.Kernel[state], part.Weight))];

    /// <summary>The step by which a share of stays has ended, or null if that is never or far beyond the data.</summary>
    public static int? Quantile((StateHazards Stay, double Weight)[] stays, double share)
    {
        StateHazards first = stays[0].Stay;
        int furthest = first.IsAbsorbing
            ? 0
            : Math.Max(first.Uncertainty == Uncertainty.Mixed ? 4096 : 1 << 18, 4 * (first.Risk?.LongestStay ?? 0));
        for (int steps = 16; steps <= furthest; steps *= 4)
        {
            if (PredictiveHazards.Mix(stays, steps).Quantile(share) is int step)
            {
                return step;
            }
        }

        return null;
    }

    private static Estimate Exact(SemiMarkovModel model, int state, Estimate band, double predictive) =>
        model.Kernel[state].HasExactPredictive ? band.WithExactMean(predictive) : band;

    /// <summary>The posterior means, from each urn's mean. They are exact unless they depend on θ, which is then drawn.</summary>
    private static double[] ExitProbabilities(SemiMarkovModel model, int state) =>
        Array.ConvertAll(
            DrawEngine.Run(
                new StayQuestion(model, state, 0, StayCells.Eventual),
                new DrawOptions { Draws = model.Population.Length > 1 ? 128 : 512, Threads = 1 },
                CancellationToken.None,
                means: true
            ),
            estimate => estimate.Mean
        );

    /// <summary>How far each state's table runs: to the horizon, or else to its longest stay.</summary>
    private static List<(int State, int Steps)> Extents(SemiMarkovModel model, Duration? horizon, List<Note> notes)
    {
        int? given = horizon is Duration length ? model.Grid.Steps(length, Option.Horizon, Limits.MaxHorizonSteps, notes) : null;
        Starts.NoteAveraging(model, notes);
        var extents = new List<(int, int)>();
        foreach ((int state, StateHazards stay) in model.Kernel.Index().Where(stay => !stay.Item.IsAbsorbing))
        {
            int seen = stay.Risk?.LongestStay ?? 0;
            extents.Add((state, given ?? (seen > 0 ? seen : Math.Min(1000, Quantile(StaysOf(model, state), 0.99) ?? 1000))));
            if (given > seen && seen > 0)
            {
                notes.Add(
                    new Note(
                        $"No stay in {Words.Quote(model.States[state])} was seen beyond {model.Grid.InWords(seen)}, so later rows rest on the prior.",
                        IsWarning: true
                    )
                );
            }
        }

        return extents;
    }
}
