using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>The probability of being in each of some sets of states at each time from 0 to the horizon, set after set.</summary>
internal sealed class Occupancy(Origin[] origins, int[][] sets, int horizon) : SummedEstimand(origins)
{
    /// <summary>Shares that should add up to 1 may pass it by so much.</summary>
    private const double Rounding = 1e-9;

    public override int CellCount => sets.Length * (horizon + 1);

    public override double ScratchDoubles => Origins.Sum(origin => Solver.ScratchDoubles(origin, horizon));

    public override bool HasOnlyProbabilities => Origins.Sum(origin => origin.TotalWeight) < 1 + Rounding;

    /// <summary>With each state as a set of its own.</summary>
    public static Occupancy OfEachState(Query query, int horizon) =>
        new(query.Origins, [.. query.Model.States.Select((_, state) => new[] { state })], horizon);

    /// <summary>The probability of having reached a set: that of being in it, in the process that halts on entering it.</summary>
    public static Occupancy OfFirstPassage(Origin[] origins, int[] set, int horizon) =>
        new(Array.ConvertAll(origins, origin => origin.StoppedAt(set)), [set], horizon);

    public int Cell(int set, int time) => (set * (horizon + 1)) + time;

    /// <summary>The cells, with exact means as far as there are any.</summary>
    public Estimate[] Estimate(Query query)
    {
        Estimate[] estimates = AgeLadder.TryEstimate(query, Origins[0], sets, horizon) ?? query.Estimate(this);
        if (IsUncertain)
        {
            UseExactMeans(estimates);
        }

        return estimates;
    }

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) =>
        new Term<V>(Solver.Create<V>(origin, horizon, scope), sets, horizon + 1);

    private void UseExactMeans(Estimate[] estimates)
    {
        int[] byState = TransitionGraph.ExactUntil(Origins);
        int[] exactUntil = Array.ConvertAll(sets, set => Math.Min(horizon, set.Min(state => byState[state])));
        if (exactUntil.Max() == TransitionGraph.NeverExact)
        {
            return;
        }

        var early = new Occupancy(Origins, sets, exactUntil.Max());
        double[] means = DrawEngine.AtMeans(early);
        for (int set = 0; set < sets.Length; set++)
        {
            for (int time = 0; time <= exactUntil[set]; time++)
            {
                estimates[Cell(set, time)] = estimates[Cell(set, time)].WithExactMean(means[early.Cell(set, time)]);
            }
        }
    }

    private sealed class Term<V>(Solver<V> solver, int[][] sets, int times) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            solver.Solve(batch);
            for (int set = 0; set < sets.Length; set++)
            {
                solver.AddOccupancy(sets[set], cells.Slice(set * times, times));
            }
        }
    }
}
