using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// The long-run cost per unit of time at each age and then for never, by the renewal-reward theorem: the expected cost of a cycle over its
/// expected length. As many cells again say which of them is the cheapest.
/// </summary>
/// <param name="origins">The population's kernels, without the planned transition.</param>
/// <param name="cycle">The cycle and its costs.</param>
/// <param name="ages">The ages in steps, in rising order. A stay that ends by itself at that very step is not ended on purpose.</param>
/// <param name="step">The length of a step.</param>
internal sealed class PolicyCosts(Origin[] origins, RenewalCycle cycle, int[] ages, double step) : SummedEstimand(origins)
{
    /// <summary>An age must save more than this share of a cost, which is rounding, to beat a later one.</summary>
    private const double Tie = 1e-9;

    public int RowCount => ages.Length + 1;

    public override int CellCount => 2 * RowCount;

    public override bool IsUncertain =>
        cycle.Others.Append(cycle.State).Any(state => Origins[0].Kernel[state].Uncertainty != Uncertainty.None);

    public override double ScratchDoubles => Origins.Length * Math.Pow(cycle.Others.Length + 2, 2);

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) => new Term<V>(origin, cycle, ages, step, scope);

    protected override void Finish<V>(Span<V> cells)
    {
        V lowest = cells[ages.Length];
        V best = ages.Length;
        for (int row = ages.Length - 1; row >= 0; row--)
        {
            V isCheaper = V.Less(cells[row], lowest - (Tie * V.Max(lowest, -lowest)));
            lowest = V.Select(isCheaper, cells[row], lowest);
            best = V.Select(isCheaper, row, best);
        }

        for (int row = 0; row < RowCount; row++)
        {
            cells[RowCount + row] = V.Less(row - 0.5, best) & V.Less(best, row + 0.5) & 1.0;
        }
    }

    private sealed class Term<V>(Origin origin, RenewalCycle cycle, int[] ages, double step, DrawScope scope) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly DrawnKernel<V> kernel = new(origin.Kernel, cachedSteps: 0, scope);
        private readonly ReturnCosts<V> returns = new(cycle, origin.Kernel);
        private readonly double weight = origin.TotalWeight;

        /// <summary>By channel, the probability that the stay has ended by itself.</summary>
        private readonly V[] ended = new V[origin.Kernel[cycle.State].Channels];

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            kernel.Begin(batch);
            returns.Solve(kernel);
            DrawnStay<V> stay = kernel[cycle.State];
            Array.Clear(ended);
            V survival = 1.0;
            V steps = default;
            int age = 0;
            for (int row = 0; row < ages.Length; row++)
            {
                while (age < ages[row] && V.Any(survival))
                {
                    age++;
                    steps += survival;
                    ReadOnlySpan<V> hazards = stay.HazardsAt(age);
                    for (int channel = 0; channel < ended.Length; channel++)
                    {
                        ended[channel] += survival * hazards[channel];
                    }

                    survival = (survival * hazards[^1]).FlushBelow(Underflow.NegligibleSurvival);
                }

                cells[row] += CostRate(stay, steps, survival);
            }

            V wholeStay = stay.Residual.Mean(origin.Positions[0], ended, out _);
            cells[ages.Length] += CostRate(stay, wholeStay, planned: default);
        }

        /// <summary>
        /// The origin's part of the cost, given the stay's expected steps and the probability that it is ended on purpose.
        /// </summary>
        private V CostRate(DrawnStay<V> stay, V steps, in V planned)
        {
            V cost =
                (steps * cycle.PerStep[cycle.State]) + (planned * (cycle.CostOf(cycle.State, cycle.Move) + returns.CostFrom(cycle.Move)));
            steps += planned * returns.StepsFrom(cycle.Move);
            for (int exit = 0; exit < stay.Shares.Length; exit++)
            {
                int next = stay.State.Exits[exit];
                V probability = ended[stay.State.ChannelOf(exit)] * stay.Shares[exit];
                cost += probability * (cycle.CostOf(cycle.State, next) + returns.CostFrom(next));
                steps += probability * returns.StepsFrom(next);
            }

            return cost / steps * (weight / step);
        }
    }
}
