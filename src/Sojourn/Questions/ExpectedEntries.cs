using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>The expected entries to each of some sets of states after time 0 and up to each time, set after set.</summary>
internal sealed class ExpectedEntries(Origin[] origins, int[][] sets, int horizon) : SummedEstimand(origins)
{
    public override int CellCount => sets.Length * (horizon + 1);

    public override double ScratchDoubles => Origins.Sum(origin => Solver.ScratchDoubles(origin, horizon));

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) =>
        new Term<V>(Solver.Create<V>(origin, horizon, scope), sets, horizon + 1);

    private sealed class Term<V>(Solver<V> solver, int[][] sets, int times) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            solver.Solve(batch);
            for (int set = 0; set < sets.Length; set++)
            {
                foreach (int state in sets[set])
                {
                    ReadOnlySpan<V> entries = solver.Entries(state);
                    V sum = default;
                    for (int time = 1; time < times; time++)
                    {
                        sum += entries[time];
                        cells[(set * times) + time] += sum;
                    }
                }
            }
        }
    }
}
