using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>An estimand of a start in parts. Each origin adds to the cells, and the sums may then be turned into ratios.</summary>
internal abstract class SummedEstimand(Origin[] origins) : Estimand
{
    public override bool IsUncertain => origins.Any(origin => origin.Uncertainty != Uncertainty.None);

    /// <summary>On the fast path, what earlier subjects' questions have drawn.</summary>
    public DrawMemory? Memory { get; set; }

    protected Origin[] Origins => origins;

    public sealed override Evaluator<V> CreateEvaluator<V>(bool atMeans)
    {
        // One scope, so that origins with a state's hazards in common draw them once.
        var scope = new DrawScope(atMeans) { Memory = Memory };
        var terms = new Evaluator<V>[origins.Length];
        for (int i = 0; i < origins.Length; i++)
        {
            terms[i] = CreateTerm<V>(origins[i], scope);
        }

        return new Sum<V>(this, terms);
    }

    /// <summary>An evaluator that adds one origin's part to the cells, in place of filling them.</summary>
    protected abstract Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope)
        where V : unmanaged, ILanes<V>;

    /// <summary>Turns the sums into the final cells.</summary>
    protected virtual void Finish<V>(Span<V> cells)
        where V : unmanaged, ILanes<V>
    { }

    private sealed class Sum<V>(SummedEstimand estimand, Evaluator<V>[] terms) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            cells.Clear();
            foreach (Evaluator<V> term in terms)
            {
                term.Evaluate(batch, cells);
            }

            estimand.Finish(cells);
        }
    }
}
