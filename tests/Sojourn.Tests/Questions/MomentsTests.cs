using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Expected times whose posterior lacks a mean or a variance. See docs/methods.md, "Means that do not exist".</summary>
public class MomentsTests
{
    [Fact]
    public void Under_the_learned_prior_only_the_shares_have_a_mean_and_the_notes_say_why()
    {
        Tool run = Tool.Succeeds("longrun", Files.Example("pumps.csv"), "--format", "csv");

        foreach (Row row in Files.Parse(run.Output))
        {
            bool isEmpty = row["mean"] == "" && row["mcse"] == "";
            Assert.Equal(row["quantity"] != "share", isEmpty);
        }

        Assert.Contains("Go by the median", run.Error);
        Assert.Contains("rests on the prior", run.Error);
    }

    [Fact]
    public void With_one_ball_on_the_way_out_the_mttf_has_a_median_and_no_mean() =>
        Assert.True(MttfAfterSeeing("up") is { Mean: null, Median: > 0 });

    [Fact]
    public void With_two_balls_on_the_way_out_the_mttf_has_a_mean_and_no_mcse() =>
        Assert.True(MttfAfterSeeing("down") is { Mean: > 0, Mcse: null });

    [Fact]
    public void With_three_balls_on_the_way_out_the_mttf_has_both_but_lies_mostly_beyond_the_data() =>
        Assert.True(MttfAfterSeeing("down", "down") is { Mean: > 0, Mcse: > 0, BeyondData: > 0.5 });

    [Fact]
    public void An_infinite_time_is_printed_as_such()
    {
        // By time 7 no stay in "down" has ended, so it is taken as absorbing and no repair can come.
        Tool run = Tool.Succeeds("reliability", Files.Case("tiny.csv"), "--until", "7", "--up", "up,degraded", "--horizon", "2");

        Assert.Contains("infinite", run.Output);
    }

    /// <summary>The only way to fail is from "degraded" to "down". The prior gives it one ball, and each such stay another.</summary>
    private static QuantityRow MttfAfterSeeing(params string[] exitsFromDegraded)
    {
        SemiMarkovModel model = Fit(exitsFromDegraded.Select(next => new Stay("degraded", 2, next)), new FitOptions { Prior = TinyPrior });
        return model.Reliability(["up", "degraded"], Start.From("up"), 1).Single(row => row.Quantity == "mttf");
    }
}
