using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Which rows are data: filters, and tables with no header. The stays are worked out by hand from each table.</summary>
public sealed class RowChoiceTests
{
    private const string Log = "id,time,state,kind a,0,up,Real a,soon,x,test a,3,down,real";

    [Theory]
    [InlineData("kind=REAL")]
    [InlineData("Kind!=test")]
    public void A_filter_leaves_out_rows_and_counts_them(string filter)
    {
        Tool run = ShowStays.Of(Log, "--where " + filter);

        run.Are("a,up,3,down a,down,0,");
        Assert.Contains("left out 1 row", run.Error);
    }

    [Fact]
    public void A_value_that_no_row_has_brings_a_suggestion() => ShowStays.Of(Log, "--where kind=real,tesst").Warns("'test'");

    [Fact]
    public void A_filter_that_keeps_nothing_is_refused() => ShowStays.Of(Log, "--where kind=rael").Fails(1, "--where", "'rael'");

    [Fact]
    public void A_filter_needs_its_column() => ShowStays.Of(Log, "--where kinds=real").Fails(1, "--where", "'kind'");

    [Fact]
    public void The_kind_of_time_is_told_from_the_rows_that_are_kept()
    {
        string others = string.Concat(Enumerable.Repeat("b,7,x,test ", 300));

        Tool run = ShowStays.Of($"id,time,state,kind {others}a,2024-01-01,up,real a,2024-01-04,down,real", "--where kind=real");

        run.Are("a,up,3,down a,down,0,");
    }

    [Fact]
    public void A_row_must_pass_every_filter()
    {
        string[][] rows = [.. "id,time,state a,0,up a,1,x a,3,down b,0,up".Split(' ').Select(row => row.Split(','))];
        var options = new ReadOptions { Where = [RowFilter.Keep("id", " a "), RowFilter.LeaveOut("state", "x")] };

        Assert.Equal(["up", "down"], HistoryReader.FromRows(rows, options).Stays.Select(stay => stay.State));
    }

    [Fact]
    public void Without_a_header_every_row_is_data() =>
        ShowStays.Of("1,0,4 1,2,3 1,7,4", "--no-header --id 1 --time 2 --state 3").Are("1,4,2,3 1,3,5,4 1,4,0,");

    [Theory]
    [InlineData("a,2024-01-01,up a,2024-01-04,down", "")]
    [InlineData("a,up a,down a,up", "")]
    [InlineData("1,0,4 1,2,3 1,7,4", "--id 1 --time 2 --state 3")]
    public void A_first_row_of_data_is_refused_with_the_flag(string table, string flags) =>
        ShowStays.Of(table, flags).Fails(1, "--no-header");

    /// <summary>By the calendar, 1 to 3 February is 2 days.</summary>
    [Fact]
    public void Rows_that_are_left_out_do_not_settle_the_order_of_dates() =>
        ShowStays.Of("id,time,state a,01/02/2024,up a,03/02/2024,down b,02/13/2024,up c,13/02/2024,up", "--where id!=b")
            .Are("a,up,2,down a,down,0, c,up,0,");

    /// <summary>From 0.5 to 2.5 is 2.</summary>
    [Fact]
    public void Rows_that_are_left_out_do_not_settle_the_decimal_mark() =>
        ShowStays.Of("id;time;state b;0,5;up a;0.5;up a;2.5;down", "--where id=a --step 1").Are("a,up,2,down a,down,0,");

    /// <summary>The rows that are kept lie at 0, 2 and 5.</summary>
    [Fact]
    public void Rows_that_are_left_out_do_not_make_one_history_look_like_several() =>
        ShowStays.Of("line,shift,time,state x,a,0,up y,a,9,up x,a,2,down y,b,1,up x,b,5,up", "--where line=x")
            .Are(",up,2,down ,down,3,up ,up,0,");
}
