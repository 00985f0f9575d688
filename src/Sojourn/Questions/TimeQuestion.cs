using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>
/// What accumulates up to the horizon. Its cells are the expected time in each state, the entries to each, the value of each,
/// and last the total value.
/// </summary>
internal sealed class TimeQuestion : SummedEstimand
{
    /// <summary>Values below this keep every sum finite.</summary>
    private const double MaxValue = 1e100;

    /// <summary>A smaller discount factor counts as zero, which keeps its products from becoming subnormal.</summary>
    private const double MinDiscountFactor = 1e-100;

    private readonly int horizon;
    private readonly int states;
    private readonly double step;
    private readonly double[] discountFactors;
    private readonly double[] valuePerTime;
    private readonly List<(int From, int Exit, double Value)> valuePerTransition = [];

    private TimeQuestion(Query query, int horizon, Values values)
        : base(query.Origins)
    {
        RequireFinite(values);
        this.horizon = horizon;
        states = query.Model.States.Count;
        step = query.Grid.Step.Value;

        discountFactors = new double[horizon + 1];
        for (int time = 0; time <= horizon; time++)
        {
            double factor = Math.Pow(1 + values.Discount, -time * step);
            discountFactors[time] = factor > MinDiscountFactor ? factor : 0;
        }

        valuePerTime = new double[states];
        foreach ((string state, double value) in values.PerTime)
        {
            valuePerTime[StateIndex.Of(query.Model.States, state, Option.Values)] = value;
        }

        foreach (((string from, string to), double value) in values.PerMove)
        {
            (int state, int exit) = FindTransition(query.Model, from, to);
            valuePerTransition.Add((state, exit, value));
        }
    }

    public override int CellCount => TotalValueCell + 1;

    public override double ScratchDoubles => Origins.Sum(origin => Solver.ScratchDoubles(origin, horizon));

    private int FirstVisitsCell => states;

    private int FirstValueCell => 2 * states;

    private int TotalValueCell => 3 * states;

    public static Answer<TimeRow> Answer(Query query, Duration? requestedHorizon, Values? values)
    {
        var question = new TimeQuestion(query, query.Horizon(requestedHorizon), values ?? new());
        Estimate[] estimates = query.Estimate(question);
        bool[] isExact = Array.ConvertAll(TransitionGraph.ExactUntil(query.Origins), until => until >= question.horizon);
        double[] means = isExact.Contains(true) ? DrawEngine.AtMeans(question) : [];
        var rows = new AnswerBuilder<TimeRow>();

        AddEachState("time", 0);
        AddEachState("visits", question.FirstVisitsCell);
        if (values is not null)
        {
            AddEachState("value", question.FirstValueCell);
            Add("total_value", null, question.TotalValueCell, !isExact.Contains(false));
        }

        return rows.Build(query.Notes);

        void AddEachState(string quantity, int firstCell)
        {
            for (int state = 0; state < question.states; state++)
            {
                Add(quantity, query.Model.States[state], firstCell + state, isExact[state]);
            }
        }

        void Add(string quantity, string? state, int cell, bool hasExactMean)
        {
            Estimate estimate = hasExactMean ? estimates[cell].WithExactMean(means[cell]) : estimates[cell];
            rows.Add(estimate, e => new TimeRow(quantity, state, e.Mean, e.Lower, e.Upper, e.Mcse));
        }
    }

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) =>
        new Term<V>(this, origin, Solver.Create<V>(origin, horizon, scope));

    protected override void Finish<V>(Span<V> cells)
    {
        foreach (V value in cells.Slice(FirstValueCell, states))
        {
            cells[TotalValueCell] += value;
        }
    }

    private static void RequireFinite(Values values)
    {
        IEnumerable<double> amounts = values.PerTime.Values.Concat(values.PerMove.Values);
        if (values.Discount is not (>= 0 and < MaxValue) || !amounts.All(amount => Math.Abs(amount) < MaxValue))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Values} takes finite numbers, and {Option.Discount} a rate of zero or more, such as 0.0001."
            );
        }
    }

    private static (int State, int Exit) FindTransition(Model model, string from, string to)
    {
        int state = StateIndex.Of(model.States, from, Option.Values);
        int exit = Array.IndexOf(model.Kernel[state].Exits, StateIndex.Of(model.States, to, Option.Values));
        if (exit < 0)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Values}: no move from {Words.Quote(from)} to {Words.Quote(to)} is possible. {Option.Allow} adds one."
            );
        }

        return (state, exit);
    }

    private sealed class Term<V>(TimeQuestion question, Origin origin, Solver<V> solver) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            solver.Solve(batch);
            for (int state = 0; state < question.states; state++)
            {
                AddState(state, cells);
            }

            foreach ((int from, int exit, double value) in question.valuePerTransition)
            {
                if (!origin.CanReach(from))
                {
                    continue;
                }

                // A transition's value is credited to the state that it enters.
                ref V credit = ref cells[question.FirstValueCell + origin.Kernel[from].Exits[exit]];
                for (int time = 1; time <= question.horizon; time++)
                {
                    credit += solver.Transitions(from, exit, time) * (value * question.discountFactors[time]);
                }
            }
        }

        private void AddState(int state, Span<V> cells)
        {
            ReadOnlySpan<V> occupancy = solver.Occupancy(state);
            ReadOnlySpan<V> entries = solver.Entries(state);
            V steps = default;
            V discountedSteps = default;
            V visits = default;

            // The step from t to t + 1 is spent in the state of time t, and a transition at time 0 is already past.
            for (int time = 0; time < question.horizon; time++)
            {
                steps += occupancy[time];
                discountedSteps = V.MultiplyAdd(occupancy[time], question.discountFactors[time], discountedSteps);
                visits += entries[time + 1];
            }

            cells[state] += steps * question.step;
            cells[question.FirstVisitsCell + state] += visits;
            cells[question.FirstValueCell + state] += discountedSteps * (question.step * question.valuePerTime[state]);
        }
    }
}
