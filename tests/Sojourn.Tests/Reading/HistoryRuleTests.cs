using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>The rules of docs/data.md on order, censoring, ends and missing states. Every expected stay was worked out by hand.</summary>
public sealed class HistoryRuleTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("id,time,state\n1,9,c\n1,5,b\n1,5,a\n2,7,c\n2,2,b\n2,2,a\n", "1,a,1,b|1,b,4,c|1,c,0,|2,a,1,b|2,b,5,c|2,c,0,")]
    [InlineData("id,time,state\n2,5,b\n2,5,a\n1,1,b\n1,1,a\n", "2,a,1,b|2,b,0,|1,a,1,b|1,b,0,")]
    public void Ties_are_reversed_where_the_newest_row_comes_first(string text, string stays) =>
        AssertReads(text, "", stays, says: "newest rows come first");

    [Fact]
    public void Ties_keep_their_order_where_times_both_rise_and_fall() =>
        AssertReads("id,time,state\n1,5,b\n1,5,c\n1,0,a\n1,9,c\n", "", "1,a,5,b|1,b,1,c|1,c,4,");

    [Theory]
    [InlineData("1,2,c,d\n1,2,b,c\n1,2,a,b\n1,6,d,a\n", "1,a,2,b|1,b,1,c|1,c,1,d|1,d,4,a|1,a,0,")]
    [InlineData("1,1,x,a\n1,3,a,c\n1,3,b,a\n1,3,a,b\n", "1,x,1,a|1,a,2,b|1,b,1,a|1,a,1,c|1,c,0,")]
    [InlineData("1,2,b,a\n1,2,a,b\n1,5,a,c\n", "1,a,2,b|1,b,1,a|1,a,3,c|1,c,0,")]
    public void Tied_transitions_are_put_in_the_order_in_which_they_chain(string rows, string stays) =>
        AssertReads("id,time,from,to\n" + rows, "", stays, says: "order in which they chain");

    [Fact]
    public void Tied_transitions_that_cannot_chain_are_refused() =>
        ShowStays.Of(scratch, "id,time,from,to\n1,1,x,a\n1,3,a,b\n1,3,a,c\n").Fails(1, "line 4", "--bad-rows");

    [Theory]
    [InlineData("id,time,state\n1,0,a\n1,4,lost\n1,6,a\n1,9,b\n", "1,a,4,|1,a,,b|1,b,11,")]
    [InlineData("id,time,from,to\n1,2,a,b\n1,5,b,lost\n", "1,a,2,b|1,b,3,")]
    [InlineData("id,state,start,end\n1,a,0,4\n1,lost,4,9\n", "1,a,4,")]
    [InlineData("id,state,duration,next\n1,a,3,LOST\n", "1,a,3,")]
    public void A_censoring_code_ends_observation_and_until_does_not_prolong_it(string text, string stays) =>
        AssertReads(text, "--censored lost --until 20", stays);

    [Theory]
    [InlineData("id,time,state\n1,0,a\n1,3,b\n2,0,a\n2,3,b\n2,12,a\n", "--until 8", "1,a,3,b|1,b,1,done|1,done,5,|2,a,3,b|2,b,5,")]
    [InlineData("id,time,state\n1,0,a\n1,3,dead\n2,0,a\n2,2,done\n", "--absorbing dead", "1,a,3,dead|1,dead,0,|2,a,2,done|2,done,0,")]
    [InlineData("id,time,state\n1,0,a\n1,3,lost\n2,0,a\n2,2,a\n", "--censored lost", "1,a,3,|2,a,2,done|2,done,0,")]
    [InlineData("id,state,start,end\n1,a,0,3\n2,a,0,\n3,a,0,12\n", "--until 8", "1,a,3,done|1,done,5,|2,a,8,|3,a,8,")]
    public void Only_a_complete_history_finishes(string text, string flags, string stays) => AssertReads(text, "--finish done " + flags, stays);

    [Theory]
    [InlineData("1,0,a\n1,3,NA\n1,4,NA\n1,5,a\n1,9,b\n", "1,a,9,b|1,b,0,")]
    [InlineData("1,0,a\n1,3,NA\n1,6,a\n1,9,b\n", "1,a,0,|1,a,,b|1,b,0,")]
    [InlineData("1,0,a\n1,3,NA\n1,4,b\n1,9,a\n", "1,a,0,|1,b,,a|1,a,0,")]
    public void A_bridge_spans_only_a_short_run_within_one_state(string rows, string stays) =>
        AssertReads("id,time,state\n" + rows, "--bridge 2", stays);

    [Theory]
    [InlineData("id,state,start,end\n1,a,0,2\n1,,2,3\n1,b,3,8\n1,a,8,9\n", "1,a,2,|1,b,5,a|1,a,1,")]
    [InlineData("id,state,start,end\n1,a,0,2\n1,,2,3\n1,b,4,8\n1,a,8,9\n", "1,a,2,|1,b,,a|1,a,1,")]
    [InlineData("id,state,duration\n1,a,2\n1,,1\n1,b,5\n1,a,1\n", "1,a,2,|1,b,5,a|1,a,1,")]
    public void A_stay_directly_after_a_missing_one_has_a_known_start_and_the_row_counts_once(string text, string stays) =>
        AssertReads(text, "", stays, says: "missing 1 time.");

    [Theory]
    [InlineData("1,a,2024-01-01,2024-01-01\n1,b,2024-01-02,2024-01-10\n", "", "1,a,1,b|1,b,9,")]
    [InlineData("1,a,2024-01-01,2024-01-04\n1,b,2024-01-05,2024-01-10\n1,a,2024-01-10,\n", "", "1,a,3,|1,b,,a|1,a,0,")]
    [InlineData("1,a,2024-01-01,2024-01-04\n1,b,2024-01-05,2024-01-10\n", "--max-gap 1d", "1,a,4,b|1,b,5,")]
    public void Ends_are_inclusive_only_where_every_stay_begins_the_next_day(string rows, string flags, string stays) =>
        AssertReads("id,state,start,end\n" + rows, flags, stays);

    [Fact]
    public void A_saved_model_reads_later_rows_by_the_same_rules()
    {
        const string Header = "id,state,start,end\n";
        string early = scratch.Write("early.csv", Header + "1,a,2024-01-01,2024-01-04\n1,b,2024-01-05,2024-01-10\n");
        Tool.Succeeds("fit", early, "--finish", "done", "-o", scratch["model.json"]);
        string late = scratch.Write("late.csv", Header + "2,a,2024-02-01,2024-02-07\n");

        SemiMarkovModel continued = ModelFile.Fit([scratch["model.json"], late]);

        Assert.Contains("\"format\": 2", File.ReadAllText(scratch["model.json"]));
        Assert.Contains(new StayCount("a", 0, 7, "done", 1), continued.Data.Counts);
    }

    [Fact]
    public void A_model_that_needs_nothing_new_is_still_saved_as_format_1()
    {
        Tool.Succeeds("fit", Files.Case("tiny.csv"), "--bad-rows", "skip", "-o", scratch["model.json"]);

        Assert.Contains("\"format\": 1", File.ReadAllText(scratch["model.json"]));
    }

    public void Dispose() => scratch.Dispose();

    private void AssertReads(string text, string flags, string stays, string says = "")
    {
        Tool run = ShowStays.Of(scratch, text, flags);
        Assert.True(run.Exit == 0, run.Error);
        Assert.Equal(stays, string.Join('|', run.Lines.Skip(1)));
        Assert.Contains(says, run.Error);
    }
}
