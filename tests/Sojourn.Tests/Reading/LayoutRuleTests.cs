using Sojourn.IO;
using Sojourn.IO.Layouts;
using Sojourn.IO.Tables;

namespace Sojourn.Tests;

/// <summary>Each rule alone, and then their order. The headers and their layouts are those of docs/data.md.</summary>
public sealed class LayoutRuleTests
{
    [Theory]
    [InlineData("state,entry,steps,next,count", true)]
    [InlineData("id,state,steps,next,count", false)]
    [InlineData("state,steps,next", false)]
    public void Counts_need_a_count_and_no_id(string header, bool applies) =>
        Assert.Equal(applies, LayoutRules.CountsStaysOfNoSubject(CluesIn(header)));

    [Theory]
    [InlineData("a,1,2,0,3,1", true)]
    [InlineData("a,1,2,0,3,FALSE", true)]
    [InlineData("a,1,2,0,3,closed", false)]
    public void A_status_of_each_transition_is_yes_or_no(string row, bool applies) =>
        Assert.Equal(applies, LayoutRules.HasStatusOfEachTransition(CluesIn($"id,from,to,Tstart,Tstop,status\n{row}")));

    [Theory]
    [InlineData("id,state,start,end", true)]
    [InlineData("id,status,start_date,end_date", true)]
    [InlineData("id,from,to,start,end,timestamp", true)]
    [InlineData("id,state,start,end,timestamp", false)]
    public void Intervals_have_a_rival_only_in_a_third_time_beside_a_state(string header, bool applies) =>
        Assert.Equal(applies, LayoutRules.HasIntervalsWithoutRivalTime(CluesIn(header)));

    [Theory]
    [InlineData("id,state,duration", true)]
    [InlineData("id,state,start,duration,timestamp", true)]
    [InlineData("id,state,duration,timestamp", false)]
    public void A_duration_beside_the_time_of_an_event_makes_no_stay(string header, bool applies) =>
        Assert.Equal(applies, LayoutRules.HasDurations(CluesIn(header)));

    [Fact]
    public void From_and_to_are_no_transition_where_the_user_named_a_state()
    {
        const string Header = "id,from,to,time";

        Assert.True(LayoutRules.HasTimedTransitions(CluesIn(Header)));
        Assert.False(LayoutRules.HasTimedTransitions(CluesIn(Header, new ReadOptions { State = "to" })));
    }

    [Theory]
    [InlineData("weather", true)]
    [InlineData("id,state", true)]
    [InlineData("id,weather", false)]
    [InlineData("state,remark", false)]
    public void A_sequence_has_nothing_but_states_and_an_id(string header, bool applies) =>
        Assert.Equal(applies, LayoutRules.HasOnlyStates(CluesIn(header)));

    [Theory]
    [InlineData("id,time,state", Layout.Events)]
    [InlineData("id,state", Layout.Sequence)]
    [InlineData("id,from,to,time", Layout.Transitions)]
    [InlineData("id,state,from,to", Layout.Stays)]
    [InlineData("id,state,start,end,updated_at", Layout.Stays)]
    [InlineData("id,from,to,Tstart,Tstop,status", Layout.Mstate)]
    [InlineData("state,entry,steps,next,count", Layout.Counts)]
    [InlineData("id,state,start,end,timestamp", Layout.Events, Layout.Stays)]
    [InlineData("id,colour,size")]
    public void The_first_rule_that_applies_gives_the_layouts(string header, params Layout[] layouts) =>
        Assert.Equal(layouts, LayoutRules.Fitting(CluesIn(header).Finder));

    private static HeaderClues CluesIn(string text, ReadOptions options = null)
    {
        using var table = Table.Of(text.Split('\n').Select(line => line.Split(',')), ByteStore.NoMemoryLimit, CancellationToken.None);
        var header = new Header(table, table.Sample(), row: 0);
        return new HeaderClues(new ColumnFinder(header, options ?? new ReadOptions()));
    }
}
