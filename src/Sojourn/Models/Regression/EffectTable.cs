using Sojourn.Estimation;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Regression;

/// <summary>The log hazard ratios of every move, and what should temper trust in them.</summary>
internal static class EffectTable
{
    public static Answer<EffectRow> Answer(RegressionModel model, DrawOptions options, CancellationToken cancellation)
    {
        CovariateView regression = model.View;
        Design design = regression.Design;
        string[] names = [.. design.Terms.Select(term => term.Name), .. design.Groups.Skip(1).Select(group => $"{design.By}={group}")];
        var rows = new AnswerBuilder<EffectRow>();
        foreach ((int state, RegressionPosterior? posterior) in regression.States.Index())
        {
            foreach (TransitionPosterior move in posterior?.Transitions ?? [])
            {
                foreach (
                    (int cell, Estimate estimate) in DrawEngine.Run(new MoveEffects(design, move, state), options, cancellation).Index()
                )
                {
                    rows.Add(
                        cell < design.Terms.Count ? estimate.WithExactMean(move.Fit.Beta[cell] / design.Terms[cell].Scale) : estimate,
                        e => new EffectRow(
                            model.States[state],
                            model.States[model.Kernel[state].Exits[move.Fit.Exit]],
                            names[cell],
                            e.Mean,
                            e.Lower,
                            e.Upper
                        )
                    );
                }
            }
        }

        return rows.Build([]);
    }

    /// <summary>
    /// For reading: a ratio per unit of a number is often too near 1 to see, so it is given per round amount near the number's
    /// spread, and named like "age +10".
    /// </summary>
    public static EffectRow[] PerRoundAmount(CovariateView regression, IEnumerable<EffectRow> effects)
    {
        Dictionary<string, double> amounts = regression
            .Design.Terms.Where(term => term.Level is null)
            .ToDictionary(term => term.Name, term => Math.Pow(10, Math.Round(Math.Log10(term.Scale))));
        return
        [
            .. effects.Select(row =>
                amounts.TryGetValue(row.Covariate, out double amount)
                    ? row with
                    {
                        Covariate = $"{row.Covariate} +{Words.Number(amount)}",
                        Mean = amount * row.Mean,
                        Lower = amount * row.Lower,
                        Upper = amount * row.Upper,
                    }
                    : row
            ),
        ];
    }

    public static IEnumerable<Note> Notes(CovariateView regression, IReadOnlyList<string> states)
    {
        List<string> rough = [],
            coarse = [],
            idle = [];
        foreach ((int state, RegressionPosterior? posterior) in regression.States.Index())
        {
            coarse.AddRange(posterior?.CoarseShare > 0.25 ? [states[state]] : []);
            foreach (TransitionPosterior move in posterior?.Transitions ?? [])
            {
                string name = $"{states[state]} to {states[posterior!.Data.Spec.Exits[move.Fit.Exit]]}";
                rough.AddRange(move.Learned.Mixture.EffectivePoints < 130 ? [name] : []);
                RegressionRow[] made = Array.FindAll(posterior.Data.Rows, row => row.Exit == move.Fit.Exit);
                idle.AddRange(
                    regression
                        .Design.Terms.Index()
                        .Where(term =>
                            term.Item.Level is not null
                            && (made.All(row => row.Profile.Terms[term.Index] <= 0) || made.All(row => row.Profile.Terms[term.Index] >= 0))
                        )
                        .Select(term => $"{term.Item.Name} on {name}")
                );
            }
        }

        return regression.Design.Notes.Concat(
            new (List<string> Names, string Text)[]
            {
                (idle, "None of the moves, or all of them, were made at one level, so these effects rest mostly on the prior"),
                (rough, "The posterior of the effects was hard to sample, so bands are rough, for the moves"),
                (
                    coarse,
                    "Many stays end within a step or two, so the bands of effects may be too narrow. A smaller --step helps, if the times allow it. This concerns"
                ),
            }
                .Where(note => note.Names.Count > 0)
                .Select(note => new Note($"{note.Text}: {Words.List(note.Names, 5)}.", IsWarning: true))
        );
    }

    /// <summary>The coefficients per unit of their terms, and then each group's log factor less the first group's.</summary>
    private sealed class MoveEffects(Design design, TransitionPosterior move, int state) : Estimand
    {
        public override int CellCount => design.Terms.Count + Math.Max(0, design.Groups.Length - 1);

        public override bool IsUncertain => true;

        public override double ScratchDoubles => 100.0 * design.Groups.Length;

        public override Evaluator<V> CreateEvaluator<V>(bool means) =>
            new Draws<V>(
                design,
                [.. Enumerable.Range(0, Math.Max(1, design.Groups.Length)).Select(group => new BaselineDraw<V>(move, group, means))],
                state
            );
    }

    private sealed class Draws<V>(Design design, BaselineDraw<V>[] groups, int state) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            Array.ForEach(groups, group => group.Begin(batch, state));
            for (int cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] =
                    cell < design.Terms.Count
                        ? groups[0].Beta[cell] / design.Terms[cell].Scale
                        : V.Log(groups[cell - design.Terms.Count + 1].Factor) - V.Log(groups[0].Factor);
            }
        }
    }
}
