using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// The probability of each state at the horizon, for one starting state after another. Each origin has one starting state.
/// </summary>
internal sealed class MatrixMeasures(Origin[] origins, int horizon) : SummedEstimand(origins)
{
    private readonly int states = origins[0].Kernel.Length;

    public override int CellCount => states * states;

    public override double ScratchDoubles => Origins.Sum(origin => Solver.ScratchDoubles(origin, horizon));

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) =>
        new Term<V>(Solver.Create<V>(origin, horizon, scope), origin.Positions[0].State, states, horizon);

    private sealed class Term<V>(Solver<V> solver, int from, int states, int horizon) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            solver.Solve(batch);
            for (int to = 0; to < states; to++)
            {
                cells[(from * states) + to] += solver.Occupancy(to)[horizon];
            }
        }
    }
}
