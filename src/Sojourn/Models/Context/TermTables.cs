using Sojourn.Covariates;
using Sojourn.Estimation;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// The tables of a model's effects and of its context. Each figure is a linear function of one transition's coefficients.
/// </summary>
internal static class TermTables
{
    public static Answer<EffectRow> OfEffects(ContextModel model, DrawOptions options, CancellationToken cancellation) =>
        Tabulate(
            model,
            Effects,
            (from, to, value, e) => new EffectRow(from, to, value.Term, e.Mean, e.Lower, e.Upper),
            options,
            cancellation
        );

    public static Answer<ContextRow> OfContext(ContextModel model, DrawOptions options, CancellationToken cancellation) =>
        Tabulate(
            model,
            transition => ContextValues.Of(transition, model.States),
            (from, to, value, e) => new ContextRow(from, to, value.Term, value.At, e.Mean, e.Lower, e.Upper),
            options,
            cancellation
        );

    private static IEnumerable<TermValue> Effects(TransitionPosterior transition)
    {
        Design design = transition.Design.Shared.Design;
        SubjectAxis axis = transition.Design.Subject;
        foreach ((int index, Term term) in design.Terms.Index())
        {
            yield return new TermValue(term.Name, "", [axis.Linear.At(index, 1 / term.Scale)]);
        }

        foreach (SeriesTerms series in transition.Design.Date?.Terms.Series ?? [])
        {
            yield return new TermValue(series.Term.Name, "", [series.Linear.At(0, 1 / series.Term.Scale)]);
        }

        foreach ((int index, string group) in design.GroupNames.Index().Skip(1))
        {
            yield return new TermValue($"{design.GroupColumn}={group}", "", [axis.Groups.At(index), axis.Groups.At(0, -1)]);
        }
    }

    private static Answer<TRow> Tabulate<TRow>(
        ContextModel model,
        Func<TransitionPosterior, IEnumerable<TermValue>> valuesOf,
        Func<string, string, TermValue, Estimate, TRow> toRow,
        DrawOptions options,
        CancellationToken cancellation
    )
    {
        var rows = new AnswerBuilder<TRow>();
        foreach (StatePosterior state in model.Fit.States.OfType<StatePosterior>())
        {
            foreach ((int exit, TransitionPosterior transition) in state.Transitions.Index())
            {
                TermValue[] values = [.. valuesOf(transition)];
                Estimate[] estimates = values.Length == 0 ? [] : DrawEngine.Run(new Values(state, exit, values), options, cancellation);
                string from = model.States[state.State];
                string to = model.States[state.Pooled.Exits[exit]];
                foreach ((TermValue value, Estimate estimate) in values.Zip(estimates))
                {
                    Estimate exact = value.Row is null ? estimate : estimate.WithExactMean(Entry.Dot(value.Row, transition.Means));
                    rows.Add(exact, e => toRow(from, to, value, e));
                }
            }
        }

        return rows.Build([]);
    }

    private sealed class Values(StatePosterior state, int exit, TermValue[] values) : Estimand
    {
        public override int CellCount => values.Length;

        public override bool IsUncertain => true;

        public override double ScratchDoubles => 2 * state.Design.Terms.ColumnCount;

        public override Evaluator<V> CreateEvaluator<V>(bool atMeans) => new ValuesEvaluator<V>(state, exit, values, atMeans);
    }

    private sealed class ValuesEvaluator<V>(StatePosterior state, int exit, TermValue[] values, bool atMeans) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        /// <summary>A place in the transition's random stream that its draw does not use.</summary>
        private const ulong SpreadNumber = 1UL << 42;

        private readonly TransitionDraw<V> draw = new(state.Transitions[exit], dateAxis: null, atMeans, memory: null);

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            draw.Begin(batch, state.State, exit);
            for (int cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] = values[cell].Row is Entry[] row ? draw.LogRatio(row) : DrawSpread(state.Transitions[exit].Frailty!);
            }
        }

        /// <summary>The standard deviation of a gamma factor is 1/√α.</summary>
        private V DrawSpread(FrailtySpread spread) =>
            V.Exp(Normals.Draw(draw.Keys, SpreadNumber) * (spread.LogShapeError / 2)) / Math.Sqrt(spread.Shape);
    }
}
