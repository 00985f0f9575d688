using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>With geometric stays, the answer to every question has the closed form of a Markov chain.</summary>
public class MarkovClosedFormTests
{
    /// <summary>States 0 and 1 are transient, 2 is absorbing, and 3 and 4 form a closed class.</summary>
    private static readonly Matrix<double> Chain = MarkovChains.FromRows(
        [0.8, 0.15, 0.05, 0, 0],
        [0.2, 0.6, 0.1, 0.1, 0],
        [0, 0, 1, 0, 0],
        [0, 0, 0, 0.9, 0.1],
        [0, 0, 0, 0.3, 0.7]
    );

    private static readonly Matrix<double> Transient = Chain.SubMatrix(0, 2, 0, 2);

    /// <summary>The fundamental matrix: from each transient state, the expected steps in each.</summary>
    private static readonly Matrix<double> Fundamental = (Matrix<double>.Build.DenseIdentity(2) - Transient).Inverse();

    private static readonly SemiMarkovModel Model = MarkovChains.AsModel(Chain);

    /// <summary>Geometric stays have no memory, so the elapsed time must make no difference.</summary>
    private static readonly Start FromZero = Start.From("0", elapsed: 4);

    [Fact]
    public void First_passage_is_the_probability_of_having_left_the_transient_states() =>
        Assert.All(Model.Reach(["2", "3"], FromZero, 30), row => Near(1 - StillTransient((int)row.Time), row.Mean, 1e-13));

    [Fact]
    public void A_quantile_of_first_passage_is_the_first_time_at_that_probability()
    {
        int expected = Enumerable.Range(0, 99).First(time => StillTransient(time) <= 0.1);

        Assert.Equal(expected, Model.ReachQuantiles(["2", "3"], [0.9], FromZero)[0].Time);
    }

    [Fact]
    public void Time_visits_and_discounted_value_are_sums_over_the_powers()
    {
        const int Horizon = 12;
        static double SumOverTime(Func<int, double> term) => Enumerable.Range(0, Horizon).Sum(term);
        var values = new Values
        {
            PerTime = new Dictionary<string, double> { ["1"] = 7 },
            PerMove = new Dictionary<(string, string), double> { [("1", "3")] = 100 },
            Discount = 0.03,
        };

        var means = Model.TimeInStates(FromZero, Horizon, values).ToDictionary(row => (row.Quantity, row.State), row => row.Mean);

        Near(SumOverTime(InStateOne), means[("time", "1")], 1e-12);
        Near(SumOverTime(time => InStateOne(time) * Chain[1, 0]), means[("visits", "0")], 1e-12);

        // A step in state 1 earns its own value, and that of the transition at its end, which is discounted by one step more.
        double valueOfStep = 7 + (100 * Chain[1, 3] / 1.03);
        Near(SumOverTime(time => InStateOne(time) * Math.Pow(1.03, -time) * valueOfStep), means[("total_value", null)], 1e-11);
    }

    [Fact]
    public void Both_failure_rates_follow_from_the_survival_of_one_step()
    {
        double survive = StillTransient(9) / StillTransient(8);

        Near(1 - survive, Reliability("failure_rate", 9), 1e-13);
        Near(-Math.Log(survive), Reliability("failure_rate_log", 9), 1e-13);
    }

    [Fact]
    public void The_time_to_failure_is_a_row_sum_of_the_fundamental_matrix() => Near(Fundamental.Row(0).Sum(), Reliability("mttf"), 1e-12);

    [Fact]
    public void A_repair_that_never_comes_takes_an_infinite_time() => Assert.Equal(double.PositiveInfinity, Reliability("mttr"));

    [Fact]
    public void The_time_to_the_end_is_a_row_sum_of_the_fundamental_matrix() =>
        Near(Fundamental.Row(0).Sum(), LongRun("time_to_end"), 1e-12);

    [Fact]
    public void A_closed_class_is_entered_with_the_expected_steps_before_it_times_their_hazard() =>
        Near(Fundamental[0, 1] * Chain[1, 3], LongRun("ends_in", "3 + 4"), 1e-13);

    [Fact]
    public void A_long_run_share_is_the_limit_of_the_powers() => Near(Chain.Power(2000)[0, 4], LongRun("share", "4"), 1e-12);

    [Fact]
    public void The_recurrence_time_in_a_class_of_two_is_the_sum_of_their_mean_stays() =>
        Near((1 / Chain[3, 4]) + (1 / Chain[4, 3]), LongRun("recurrence", "3"), 1e-12);

    [Fact]
    public void An_absorbing_state_has_an_infinite_mean_stay() => Assert.Equal(double.PositiveInfinity, LongRun("mean_stay", "2"));

    [Fact]
    public void The_head_count_of_Poisson_arrivals_is_Poisson()
    {
        const double Rate = 2.5;
        var arrivals = new Dictionary<string, double> { ["0"] = Rate };

        Answer<CensusRow> rows = Model.Census(6, arrivals: arrivals, options: new DrawOptions { Draws = 100_000, Level = 0.9 });

        foreach (CensusRow row in rows.Where(row => row is { State: "1", Time: > 1 }))
        {
            double mean = Rate * Enumerable.Range(0, (int)row.Time).Sum(InStateOne);
            int upper = Enumerable.Range(0, 99).First(count => Poisson.CDF(mean, count) >= 0.95);
            Near(mean, row.Mean, 1e-12);
            Assert.Equal(upper, row.Upper);
        }
    }

    private static double StillTransient(int time) => Transient.Power(time).Row(0).Sum();

    private static double InStateOne(int time) => Chain.Power(time)[0, 1];

    /// <summary>A measure of reliability, where the transient states count as up.</summary>
    private static double Reliability(string quantity, double? time = null) =>
        Model.Reliability(["0", "1"], FromZero, 9).Single(row => row.Quantity == quantity && row.Time == time).Mean.Value;

    private static double LongRun(string quantity, string state = null) =>
        Model.LongRun(FromZero).Single(row => row.Quantity == quantity && row.State == state).Median.Value;
}
