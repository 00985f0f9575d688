using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>
/// The figure of each set of states at each time, set after set. In each draw all subjects share one process and are then simulated, so
/// the spread of the figures holds both chance and the uncertainty of the hazards. With a limit, as many cells again say whether each
/// figure exceeds it.
/// </summary>
internal sealed class SimulatedCensus(Origin[] origins, int[][] sets, CensusPlan plan, double? limit) : Estimand
{
    /// <summary>Sums of amounts that cancel leave a share of the whole below this, which is rounding.</summary>
    private const double Rounding = 1e-11;

    private readonly int states = origins[0].Kernel.Length;
    private readonly double roundingError =
        Rounding
        * (
            origins.Sum(origin => origin.Counted?.Sum(subject => subject.Copies * Math.Abs(subject.Amount)) ?? 0)
            + (plan.AmountsOfArrivals?.Sum(Math.Abs) ?? 0)
        );

    /// <summary>Whether stationary subjects are followed one by one. Otherwise like ones are followed together.</summary>
    public bool FollowsIndividuals { get; init; }

    public override int CellCount => limit is null ? FigureCount : 2 * FigureCount;

    public override bool IsUncertain => true;

    public override double ScratchDoubles =>
        origins[0].IsStationary
            ? origins.Sum(origin => CensusSimulation<Scalar>.ScratchDoubles(origin, plan.Horizon))
            : (2.0 * states * plan.Times)
                + (
                    3.0
                    * Math.Min(origins.Length, SubjectCensus<Scalar>.MaxOriginsKept)
                    * origins[0].Kernel.Sum(state => state.Exits.Length)
                );

    private int FigureCount => sets.Length * plan.Times;

    private int CellsByState => states * plan.Times;

    /// <summary>The estimate of each figure, with the share of the draws in which it exceeds the limit.</summary>
    public Estimate[] Estimate(DrawOptions options, CancellationToken cancellation)
    {
        Estimate[] cells = DrawEngine.Run(this, options, cancellation);
        return limit is null
            ? cells
            : [.. cells.Take(FigureCount).Select((figure, i) => figure with { Share = cells[FigureCount + i].Mean })];
    }

    public override Evaluator<V> CreateEvaluator<V>(bool atMeans)
    {
        // One scope, so that origins with a state's hazards in common draw them once.
        var scope = new DrawScope(atMeans);
        if (!Array.TrueForAll(origins, origin => origin.IsStationary))
        {
            return new Sums<V>(this, [new SubjectCensus<V>(origins, plan, scope)]);
        }

        return FollowsIndividuals
            ? new Sums<V>(this, [new IndividualCensus<V>(origins, plan, scope)])
            : new Sums<V>(this, [.. origins.Select((origin, number) => new CensusSimulation<V>(origin, number, plan, scope))]);
    }

    private void AddUp<V>(ReadOnlySpan<V> byState, Span<V> cells)
        where V : unmanaged, ILanes<V>
    {
        for (int cell = 0; cell < FigureCount; cell++)
        {
            (int set, int time) = Math.DivRem(cell, plan.Times);
            V figure = default;
            foreach (int state in sets[set])
            {
                figure += byState[(state * plan.Times) + time];
            }

            cells[cell] = V.Less(roundingError, V.Max(figure, -figure)) & figure;
            if (limit is double above)
            {
                cells[FigureCount + cell] = V.Less(above + roundingError, cells[cell]) & 1.0;
            }
        }
    }

    private sealed class Sums<V>(SimulatedCensus census, Evaluator<V>[] simulations) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly V[] byState = new V[census.CellsByState];

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            Array.Clear(byState);
            foreach (Evaluator<V> simulation in simulations)
            {
                simulation.Evaluate(batch, byState);
            }

            census.AddUp<V>(byState, cells);
        }
    }
}
