using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>A question about a start in parts: each part adds to the cells, and then the sums may be turned into ratios.</summary>
internal abstract class SummedEstimand(Origin[] parts) : Estimand
{
    public override bool IsUncertain => Array.Exists(parts, part => part.Uncertainty != Uncertainty.None);

    protected Origin[] Parts => parts;

    public sealed override Evaluator<V> Prepare<V>(bool means)
    {
        var context = new DrawScope(means);
        var evaluators = new Evaluator<V>[parts.Length];
        for (int part = 0; part < parts.Length; part++)
        {
            evaluators[part] = PreparePart<V>(parts[part], context);
        }

        return new Sum<V>(this, evaluators);
    }

    /// <summary>An evaluator that adds to the cells in place of filling them.</summary>
    protected abstract Evaluator<V> PreparePart<V>(Origin part, DrawScope context)
        where V : unmanaged, ILanes<V>;

    protected virtual void Finish<V>(Span<V> cells)
        where V : unmanaged, ILanes<V>
    { }

    private sealed class Sum<V>(SummedEstimand question, Evaluator<V>[] evaluators) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            cells.Clear();
            foreach (Evaluator<V> evaluator in evaluators)
            {
                evaluator.Evaluate(batch, cells);
            }

            question.Finish(cells);
        }
    }
}
