using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Time;

namespace Sojourn.Questions;

/// <summary>The probability of being in each of some sets of states at each time from 0 to the horizon, set by set.</summary>
internal sealed class OccupancyQuestion(Origin[] parts, int[][] sets, int horizon) : SummedEstimand(parts)
{
    public override int Cells => sets.Length * (horizon + 1);

    public override double Workspace => Parts.Sum(part => ConvolutionSolver<Scalar>.Workspace(part, horizon));

    public static int[][] EachState(SemiMarkovModel model) => [.. Enumerable.Range(0, model.States.Count).Select(state => new[] { state })];

    public static Answer<ForecastRow> Forecast(Query asking, Duration? given)
    {
        int horizon = asking.Horizon(given),
            states = asking.Model.States.Count;
        Estimate[] estimates = new OccupancyQuestion(asking.Parts, EachState(asking.Model), horizon).Estimates(asking);
        (TimeGrid grid, IReadOnlyList<string> names) = (asking.Grid, asking.Model.States);
        return new Answer<ForecastRow>(
            estimates.Length,
            row => estimates[(row % states * (horizon + 1)) + (row / states)],
            (row, e) => new ForecastRow(grid.Time(row / states), names[row % states], e.Mean, e.Lower, e.Upper, e.Mcse),
            asking.Notes
        );
    }

    /// <summary>The cells, with exact means as far as there are any.</summary>
    public Estimate[] Estimates(Query asking)
    {
        Estimate[] estimates = AgeLadder.TryFor(asking, Parts[0], sets, horizon) ?? asking.Draw(this);
        int[] byState = TransitionGraph.ExactUntil(Parts),
            until = [.. sets.Select(set => Math.Min(horizon, set.Min(state => byState[state])))];
        if (IsUncertain && until.Max() is >= 0 and int furthest)
        {
            double[] exact = DrawEngine.AtMeans(new OccupancyQuestion(Parts, sets, furthest));
            for (int set = 0; set < sets.Length; set++)
            {
                for (int time = 0; time <= until[set]; time++)
                {
                    estimates[(set * (horizon + 1)) + time] = estimates[(set * (horizon + 1)) + time]
                        .WithExactMean(exact[(set * (furthest + 1)) + time]);
                }
            }
        }

        return estimates;
    }

    protected override Evaluator<V> PreparePart<V>(Origin part, DrawScope context) =>
        new Occupancies<V>(new ConvolutionSolver<V>(part, horizon, context), sets, horizon + 1);

    private sealed class Occupancies<V>(ConvolutionSolver<V> solver, int[][] sets, int times) : Evaluator<V>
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
