using Sojourn.Numerics;

namespace Sojourn;

/// <summary>The probability of each state at each time from 0 to the horizon, state by state.</summary>
internal sealed class OccupancyQuestion(Origin origin, int horizon) : Question
{
    public override int Cells => origin.Kernel.Length * (horizon + 1);

    public override bool IsUncertain => origin.Uncertainty != Uncertainty.None;

    public override double Workspace => RenewalSolver<Scalar>.Workspace(origin, horizon);

    public static Answer<ForecastRow> Answer(SemiMarkovModel model, Origin origin, int horizon, DrawOptions options, List<Note> notes, CancellationToken cancellation)
    {
        var question = new OccupancyQuestion(origin, horizon);
        Estimate[] estimates = DrawEngine.Run(question, options, cancellation);
        int[] exactUntil = MoveGraph.ExactUntil(origin);
        int exactHorizon = question.IsUncertain ? Math.Min(horizon, exactUntil.Max()) : -1;
        double[] exact = exactHorizon < 0 ? [] : DrawEngine.AtMeans(new OccupancyQuestion(origin, exactHorizon));
        int states = model.States.Count;
        return new Answer<ForecastRow>(estimates.Length, Row, row => estimates[Cell(row)].Draws, notes);

        int Cell(int row) => (row % states * (horizon + 1)) + (row / states);

        ForecastRow Row(int row)
        {
            (int time, int state) = Math.DivRem(row, states);
            Estimate e = estimates[Cell(row)];
            e = time <= Math.Min(exactHorizon, exactUntil[state]) ? e.WithExactMean(exact[(state * (exactHorizon + 1)) + time]) : e;
            return new ForecastRow(model.Grid.Time(time), model.States[state], e.Mean, e.Lower, e.Upper, e.Mcse);
        }
    }

    public override Evaluator<V> Prepare<V>(bool means) => new Occupancies<V>(new RenewalSolver<V>(origin, horizon, means), horizon + 1);

    private sealed class Occupancies<V>(RenewalSolver<V> solver, int times) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            solver.Solve(batch);
            for (int state = 0; state * times < cells.Length; state++)
            {
                solver.Occupancy(state).CopyTo(cells[(state * times)..]);
            }
        }
    }
}
