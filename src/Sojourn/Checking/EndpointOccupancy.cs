using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Checking;

/// <summary>
/// For each position of a start on its own, the probability of each state at the horizon alone. One solution from a fresh entry to
/// each state serves them all.
/// </summary>
internal sealed class EndpointOccupancy(Origin origin, int horizon) : Estimand
{
    public override int CellCount => origin.Positions.Length * origin.Kernel.Length;

    public override bool IsUncertain => origin.Uncertainty != Uncertainty.None;

    public override double ScratchDoubles => origin.Kernel.Length * Solver.ScratchDoubles(origin, horizon);

    public override Evaluator<V> CreateEvaluator<V>(bool atMeans) => new Endpoints<V>(origin, horizon, new DrawScope(atMeans));

    private sealed class Endpoints<V> : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly Origin origin;
        private readonly int horizon;
        private readonly DrawnKernel<V> kernel;
        private readonly LaneBuffer<V> ends;
        private readonly Dictionary<int, Solver<V>> fromEntry;

        public Endpoints(Origin origin, int horizon, DrawScope scope)
        {
            this.origin = origin;
            this.horizon = horizon;
            int oldest = Math.Min(origin.Positions.Max(position => position.Age), DrawnKernel<V>.MaxCachedAge);
            kernel = new DrawnKernel<V>(origin.Kernel, horizon + oldest, scope);
            ends = new LaneBuffer<V>(origin.Kernel.Max(hazards => hazards.Channels) * (horizon + 1));

            IEnumerable<int> exits = origin.Positions.SelectMany(position => origin.Kernel[position.State].Exits).Distinct();
            fromEntry = exits.ToDictionary(exit => exit, exit => Solver.Create<V>(Origin.Entering(origin.Kernel, exit), horizon, scope));
        }

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            kernel.Begin(batch);
            foreach (Solver<V> solver in fromEntry.Values)
            {
                solver.Solve(batch);
            }

            cells.Clear();
            int states = origin.Kernel.Length;
            for (int i = 0; i < origin.Positions.Length; i++)
            {
                Fill(origin.Positions[i], cells.Slice(i * states, states));
            }
        }

        /// <summary>Starts with the subject still in its state, and moves the mass of each way in which the stay can end.</summary>
        private void Fill(in Position position, Span<V> occupancy)
        {
            DrawnStay<V> stay = kernel[position.State];
            if (origin.Positions.Length > 1)
            {
                stay.CacheUpTo(position.Age);
            }

            int stride = horizon + 1;
            ends.Span.Clear();
            stay.AddEnds(position, 1.0, horizon, ends.Span, stride);

            occupancy[position.State] = 1.0;
            for (int exit = 0; exit < stay.Shares.Length; exit++)
            {
                ReadOnlySpan<V> leaving = ends.Span.Slice(stay.State.ChannelOf(exit) * stride, stride);
                for (int state = 0; state < occupancy.Length; state++)
                {
                    ReadOnlySpan<V> onward = fromEntry[stay.State.Exits[exit]].Occupancy(state);
                    double lost = state == position.State ? 1 : 0;
                    V change = default;
                    for (int time = 1; time <= horizon; time++)
                    {
                        change = V.MultiplyAdd(leaving[time], onward[horizon - time] - lost, change);
                    }

                    occupancy[state] = V.MultiplyAdd(change, stay.Shares[exit], occupancy[state]);
                }
            }
        }
    }
}
