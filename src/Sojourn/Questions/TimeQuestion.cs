using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>By state, the expected time there, the entries and the value; and then the total value.</summary>
internal sealed class TimeQuestion : SummedEstimand
{
    private readonly int horizon,
        states;
    private readonly double step;
    private readonly double[] discounts,
        perTime;
    private readonly List<(int From, int Exit, double Value)> perMove = [];

    private TimeQuestion(Query asking, int horizon, Values values)
        : base(asking.Parts)
    {
        (this.horizon, states, step) = (horizon, asking.Model.States.Count, asking.Grid.Step.Value);
        if (
            !(values.Discount is >= 0 and < 1e100)
            || !values.PerTime.Values.Concat(values.PerMove.Values).All(value => Math.Abs(value) < 1e100)
        )
        {
            throw new SojournException("--value takes finite numbers, and --discount a rate of zero or more, such as 0.0001.");
        }

        discounts =
        [
            .. Enumerable
                .Range(0, horizon + 1)
                .Select(time => Math.Pow(1 + values.Discount, -time * step) is > 1e-100 and double factor ? factor : 0),
        ];
        perTime = new double[states];
        foreach ((string state, double value) in values.PerTime)
        {
            perTime[asking.States([state], Option.Values)[0]] = value;
        }

        foreach (((string from, string to), double value) in values.PerMove)
        {
            int state = asking.States([from], Option.Values)[0],
                exit = Array.IndexOf(asking.Model.Kernel[state].Exits, asking.States([to], Option.Values)[0]);
            perMove.Add(
                exit >= 0
                    ? (state, exit, value)
                    : throw new SojournException(
                        $"--value: no move from {Words.Quote(from)} to {Words.Quote(to)} is possible. --allow adds one."
                    )
            );
        }
    }

    public override int Cells => (3 * states) + 1;

    public override double Workspace => Parts.Sum(part => ConvolutionSolver<Scalar>.Workspace(part, horizon));

    public static Answer<TimeRow> Answer(Query asking, Duration? horizon, Values? values)
    {
        var question = new TimeQuestion(asking, asking.Horizon(horizon), values ?? new());
        Estimate[] estimates = asking.Draw(question);
        bool[] exact = [.. TransitionGraph.ExactUntil(asking.Parts).Select(until => until >= question.horizon)];
        double[] atMeans = exact.Contains(true) ? DrawEngine.AtMeans(question) : [];
        var rows = new AnswerBuilder<TimeRow>();
        for (int cell = 0; cell < (values is null ? 2 * question.states : question.Cells); cell++)
        {
            (int kind, int state) = Math.DivRem(cell, question.states);
            (string quantity, string? name) =
                kind < 3 ? (((string[])["time", "visits", "value"])[kind], asking.Model.States[state]) : ("total_value", null);
            rows.Add(
                (kind < 3 ? exact[state] : !exact.Contains(false)) ? estimates[cell].WithExactMean(atMeans[cell]) : estimates[cell],
                e => new TimeRow(quantity, name, e.Mean, e.Lower, e.Upper, e.Mcse)
            );
        }

        return rows.Build(asking.Notes);
    }

    protected override Evaluator<V> PreparePart<V>(Origin part, DrawScope context) =>
        new Sums<V>(this, part, new ConvolutionSolver<V>(part, horizon, context));

    protected override void Finish<V>(Span<V> cells)
    {
        foreach (V value in cells.Slice(2 * states, states))
        {
            cells[^1] += value;
        }
    }

    private sealed class Sums<V>(TimeQuestion question, Origin part, ConvolutionSolver<V> solver) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            // The step from t to t + 1 is spent in the state of time t, and a move at time 0 is already past.
            solver.Solve(batch);
            for (int state = 0; state < question.states; state++)
            {
                ReadOnlySpan<V> there = solver.Occupancy(state),
                    entering = solver.Entries(state);
                V steps = default,
                    discounted = default,
                    visits = default;
                for (int time = 0; time < question.horizon; time++)
                {
                    steps += there[time];
                    discounted = V.MultiplyAdd(there[time], question.discounts[time], discounted);
                    visits += entering[time + 1];
                }

                cells[state] += steps * question.step;
                cells[question.states + state] += visits;
                cells[(2 * question.states) + state] += discounted * (question.step * question.perTime[state]);
            }

            foreach ((int from, int exit, double value) in question.perMove)
            {
                for (int time = 1; time <= question.horizon && part.Distances[from] >= 0; time++)
                {
                    cells[(2 * question.states) + part.Kernel[from].Exits[exit]] +=
                        solver.Moving(from, exit, time) * (value * question.discounts[time]);
                }
            }
        }
    }
}
