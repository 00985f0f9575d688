using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>How long a single stay in each state lasts: its survival, and the cumulative incidence of each exit.</summary>
internal static class StayLengthQuestion
{
    // A state without data is tabulated up to this quantile, but for no more than so many steps.
    private const double QuantileWithoutData = 0.99;
    private const int MaxStepsWithoutData = 1000;

    public static Answer<HoldingRow> Holding(Model model, Duration? horizon, DrawOptions options, CancellationToken cancellation)
    {
        var rows = new AnswerBuilder<HoldingRow>();
        var notes = new List<Note>();
        foreach ((int state, int steps) in Extents(model, horizon, notes))
        {
            Estimate[] bands = DrawEngine.Run(new NewStay(model, state, StayMeasure.Survival, steps), options, cancellation);
            PredictiveHazards predictive = model.HazardsOfNewStay(state).Predictive(steps);
            var risk = new RiskTable(model.StaysIn(state), model.Kernel[state].Exits);
            double survival = 1;
            foreach (int step in Enumerable.Range(1, steps))
            {
                survival *= predictive.Survive[step];
                rows.Add(WithPredictiveMean(bands[step - 1], survival, model.Kernel[state]), e => new HoldingRow(
                    model.States[state],
                    model.Grid.Time(step),
                    risk.AtRisk(step),
                    risk.Ended(step),
                    predictive.Hazard(step),
                    e.Mean,
                    e.Lower,
                    e.Upper
                ));
            }
        }

        return rows.Build(notes);
    }

    public static Answer<ExitRow> Exits(Model model, Duration? horizon, DrawOptions options, CancellationToken cancellation)
    {
        var rows = new AnswerBuilder<ExitRow>();
        var notes = new List<Note>();
        foreach ((int state, int steps) in Extents(model, horizon, notes))
        {
            int[] exits = model.Kernel[state].Exits;
            Estimate[] bands = DrawEngine.Run(new NewStay(model, state, StayMeasure.Incidence, steps), options, cancellation);
            PredictiveHazards predictive = model.HazardsOfNewStay(state).Predictive(steps);
            double[] incidence = new double[exits.Length];
            double survival = 1;
            foreach (int step in Enumerable.Range(1, steps))
            {
                foreach ((int exit, int next) in exits.Index())
                {
                    incidence[exit] = Math.Min(1, incidence[exit] + (survival * predictive.Exit[exit][step]));
                    Estimate band = bands[((step - 1) * exits.Length) + exit];
                    rows.Add(
                        WithPredictiveMean(band, incidence[exit], model.Kernel[state]),
                        e => new ExitRow(model.States[state], model.Grid.Time(step), model.States[next], e.Mean, e.Lower, e.Upper)
                    );
                }

                survival *= predictive.Survive[step];
            }
        }

        return rows.Build(notes);
    }

    private static Estimate WithPredictiveMean(Estimate band, double predictive, StateHazards hazards) =>
        hazards.HasExactPredictive ? band.WithExactMean(predictive) : band;

    /// <summary>How far the table of each state that can be left runs: to the horizon, or else to its longest stay.</summary>
    private static List<(int State, int Steps)> Extents(Model model, Duration? horizon, List<Note> notes)
    {
        int? requested = horizon is Duration length ? model.Grid.Steps(length, Option.Horizon, Limits.MaxHorizonSteps, notes) : null;
        Starts.NoteAveraging(model, notes);

        var extents = new List<(int, int)>();
        foreach ((int state, StateHazards hazards) in model.Kernel.Index())
        {
            if (hazards.IsAbsorbing)
            {
                continue;
            }

            int longest = hazards.LongestStaySeen;
            extents.Add((state, requested ?? (longest > 0 ? longest : StepsWithoutData(model, state))));
            if (longest > 0 && requested > longest)
            {
                notes.Add(
                    new Note(
                        NoteCode.BeyondData,
                        $"No stay in {Words.Quote(model.States[state])} was seen beyond {model.Grid.InWords(longest)}, "
                            + $"so later rows rest on the prior.",
                        isWarning: true
                    )
                );
            }
        }

        return extents;
    }

    private static int StepsWithoutData(Model model, int state) =>
        Math.Min(MaxStepsWithoutData, model.HazardsOfNewStay(state).Quantile(QuantileWithoutData) ?? MaxStepsWithoutData);
}
