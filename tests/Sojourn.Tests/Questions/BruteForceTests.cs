using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Every question from a stay that is under way. Each expected value is an average over simulated paths.</summary>
public class BruteForceTests(SimulatedCases cases) : IClassFixture<SimulatedCases>
{
    private const int Horizon = 15;

    private static readonly string[] Up = ["a", "b"];
    private static readonly DrawOptions Options = new() { Draws = 8000 };

    /// <summary>Whether the down states are absorbing, and how exits are modelled.</summary>
    public static MatrixTheoryData<bool, ExitModel> Variants => new([false, true], [ExitModel.Independent, ExitModel.ByDuration]);

    [Theory]
    [MemberData(nameof(Variants))]
    public void First_passage_agrees_with_the_paths(bool absorbing, ExitModel exits)
    {
        (SemiMarkovModel model, Start start, RenewalPath<string>[] paths) = cases.Get(absorbing, exits);

        ReachRow reach = model.Reach(["d"], start, Horizon, Options)[^1];

        AssertAverage(paths, path => Indicator(path.Steps.Take(Horizon + 1).Contains("d")), reach.Mean, reach.Mcse);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Time_visits_and_discounted_value_agree_with_the_paths(bool absorbing, ExitModel exits)
    {
        (SemiMarkovModel model, Start start, RenewalPath<string>[] paths) = cases.Get(absorbing, exits);
        var values = new Values { PerMove = new Dictionary<(string, string), double> { [("a", "c")] = 1 }, Discount = 0.1 };

        var rows = model.TimeInStates(start, Horizon, values, Options).ToDictionary(row => (row.Quantity, row.State));

        AssertAverage(paths, path => path.Steps.Take(Horizon).Count(state => state == "b"), rows[("time", "b")]);
        AssertAverage(paths, path => EntryTimes(path, "a").Count(), rows[("visits", "a")]);

        // Only a leads to c.
        AssertAverage(paths, path => EntryTimes(path, "c").Sum(time => Math.Pow(1.1, -time)), rows[("total_value", null)]);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_reliability_measures_agree_with_the_paths(bool absorbing, ExitModel exits)
    {
        (SemiMarkovModel model, Start start, RenewalPath<string>[] paths) = cases.Get(absorbing, exits);

        var rows = model.Reliability(Up, start, Horizon, Options).ToDictionary(row => (row.Quantity, row.Time));

        AssertAverage(paths, path => Indicator(FailureTime(path) > 7), rows[("reliability", 7)]);
        AssertAverage(paths, path => Indicator(Up.Contains(path.StateAt(7))), rows[("availability", 7)]);
        AssertAverage(paths, path => Indicator(IsRepairedWithin(3, path)), rows[("maintainability", 3)]);
        AssertAverage(paths, path => FailureTime(path), rows[("mttf", null)]);
        if (!absorbing)
        {
            AssertAverage(paths, path => path.Lengths[path.JumpsBy(FailureTime(path))], rows[("mttr", null)]);
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_long_run_agrees_with_the_paths(bool absorbing, ExitModel exits)
    {
        (SemiMarkovModel model, Start start, RenewalPath<string>[] paths) = cases.Get(absorbing, exits);
        static IEnumerable<string> SecondHalf(RenewalPath<string> path) => path.Steps.Skip(SimulatedCases.PathSteps / 2);

        var rows = model.LongRun(start, Options).ToDictionary(row => (row.Quantity, row.State));

        AssertAverage(paths, path => SecondHalf(path).Average(state => Indicator(state == "c")), rows[("share", "c")]);
        if (absorbing)
        {
            AssertAverage(paths, path => FailureTime(path), rows[("time_to_end", null)]);
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_simulated_head_count_agrees_with_the_paths(bool absorbing, ExitModel exits)
    {
        (SemiMarkovModel model, _, RenewalPath<string>[] paths) = cases.Get(absorbing, exits);

        Answer<CensusRow> census = model.Census(Horizon, options: Options with { KeepDraws = true });

        // A row's own mean comes from the solver, so the simulation is tested through its draws.
        int index = census.ToList().FindIndex(row => row is { Time: 5, State: "b" });
        IReadOnlyList<double> counts = census.DrawsOf(index);
        AssertAverage(paths, path => Indicator(path.StateAt(5) == "b"), counts.Average(), Math.Sqrt(counts.Variance() / Options.Draws));
    }

    private static double Indicator(bool happened) => happened ? 1 : 0;

    private static int FailureTime(RenewalPath<string> path) => path.JumpTimes[path.States.TakeWhile(Up.Contains).Count()];

    private static bool IsRepairedWithin(int steps, RenewalPath<string> path) =>
        path.Steps.Skip(FailureTime(path)).Take(steps + 1).Contains("a");

    /// <summary>When a path enters a state, after time 0 and up to the horizon.</summary>
    private static IEnumerable<int> EntryTimes(RenewalPath<string> path, string state) =>
        path.JumpTimes.Where((time, stay) => time is > 0 and <= Horizon && path.States[stay] == state);

    private static void AssertAverage(RenewalPath<string>[] paths, Func<RenewalPath<string>, double> outcome, TimeRow row) =>
        AssertAverage(paths, outcome, row.Mean, row.Mcse);

    private static void AssertAverage(RenewalPath<string>[] paths, Func<RenewalPath<string>, double> outcome, QuantityRow row) =>
        AssertAverage(paths, outcome, row.Mean.Value, row.Mcse.Value);

    private static void AssertAverage(RenewalPath<string>[] paths, Func<RenewalPath<string>, double> outcome, double mean, double mcse)
    {
        double[] outcomes = [.. paths.Select(outcome)];
        double standardError = Math.Sqrt((outcomes.Variance() / outcomes.Length) + Math.Pow(mcse, 2));
        WithinMonteCarloError(outcomes.Average(), mean, standardError);
    }
}
