using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Checking;

/// <summary>
/// For each cell of a start on its own, the probability of each state at the horizon alone. One solution from a fresh entry to
/// each state serves them all.
/// </summary>
internal sealed class EndpointQuestion(Origin origin, int horizon) : Estimand
{
    public override int Cells => origin.Positions.Length * origin.Kernel.Length;

    public override bool IsUncertain => origin.Uncertainty != Uncertainty.None;

    public override double Workspace => origin.Kernel.Length * ConvolutionSolver<Scalar>.Workspace(origin, horizon);

    public override Evaluator<V> Prepare<V>(bool means) => new Endpoints<V>(origin, horizon, new DrawScope(means));

    private sealed class Endpoints<V>(Origin origin, int horizon, DrawScope context) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly DrawnKernel<V> kernel = new(
            origin.Kernel,
            horizon + Math.Min(origin.Positions.Max(cell => cell.Age), 20_000),
            context
        );
        private readonly LaneBuffer<V> ends = new(origin.Kernel.Max(stay => stay.Channels) * (horizon + 1));
        private readonly Dictionary<int, ConvolutionSolver<V>> fresh = origin
            .Positions.SelectMany(cell => origin.Kernel[cell.State].Exits)
            .Distinct()
            .ToDictionary(
                state => state,
                state => new ConvolutionSolver<V>(new Origin(origin.Kernel, [new Position(state, 0, UnknownStart: false)]), horizon, context)
            );

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            kernel.Begin(batch);
            foreach (ConvolutionSolver<V> solver in fresh.Values)
            {
                solver.Solve(batch);
            }

            cells.Clear();
            for (int cell = 0, states = origin.Kernel.Length; cell < origin.Positions.Length; cell++)
            {
                Add(origin.Positions[cell], cells.Slice(cell * states, states));
            }
        }

        private void Add(in Position cell, Span<V> there)
        {
            DrawnStay<V> stay = kernel[cell.State];
            ends.Span.Clear();
            stay.Remember(origin.Positions.Length > 1 ? cell.Age : 0);
            stay.AddEnds(cell, 1.0, horizon, ends.Span, horizon + 1);
            there[cell.State] = 1.0;
            for (int exit = 0; exit < stay.Shares.Length; exit++)
            {
                ReadOnlySpan<V> leaving = ends.Span.Slice(stay.Model.ChannelOf(exit) * (horizon + 1), horizon + 1);
                for (int state = 0; state < there.Length; state++)
                {
                    ReadOnlySpan<V> later = fresh[stay.Model.Exits[exit]].Occupancy(state);
                    V sum = default;
                    for (int time = 1; time <= horizon; time++)
                    {
                        sum = V.MultiplyAdd(leaving[time], later[horizon - time] - (state == cell.State ? 1 : 0), sum);
                    }

                    there[state] = V.MultiplyAdd(sum, stay.Shares[exit], there[state]);
                }
            }
        }
    }
}
