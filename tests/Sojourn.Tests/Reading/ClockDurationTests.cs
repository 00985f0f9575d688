using System.Text;
using Sojourn.IO.Cells;

namespace Sojourn.Tests;

public sealed class ClockDurationTests
{
    [Theory]
    [InlineData("26:30:00")]
    [InlineData("26:30")]
    [InlineData("1 days 02:30:00")]
    [InlineData("1 day, 2:30:00")]
    [InlineData("1.02:30:00")]
    [InlineData("+01 02:30:00.000000")]
    [InlineData("1:02:30:00")]
    [InlineData("P1DT2H30M")]
    [InlineData("PT26.5H")]
    [InlineData("1d 2h 30m")]
    [InlineData("1590 min")]
    public void Each_form_of_26_and_a_half_hours_is_95400_seconds(string text) =>
        Assert.Equal(95_400, DurationText.Read(Encoding.ASCII.GetBytes(text)));

    [Theory]
    [InlineData("P1M")]
    [InlineData("P")]
    [InlineData("2:75")]
    [InlineData("-02:30:00")]
    [InlineData("30m 2h")]
    [InlineData("2h 30")]
    [InlineData("12")]
    public void Other_texts_are_no_lengths(string text) => Assert.Equal(double.NaN, DurationText.Read(Encoding.ASCII.GetBytes(text)));

    /// <summary>The shortest stay has 15 minutes, and that is the coarsest round step that divides all three.</summary>
    [Fact]
    public void A_round_step_is_chosen()
    {
        Tool run = TimeCase.Of("id,state,duration|a,run,02:30:00|a,down,00:15:00|a,run,26:00:00");

        Assert.Equal("10 1 104", run.Steps());
        Assert.Contains("15 minutes", run.Error);
    }

    [Fact]
    public void An_entry_may_have_the_same_form() =>
        Assert.Equal("3 0", TimeCase.Of("id,state,duration,entry,next|a,run,3:00,1:00,down", "--step", "1h").Steps());

    [Fact]
    public void A_numeric_start_needs_a_unit()
    {
        const string table = "id,state,start,duration|a,run,0,2:00:00|a,down,120,0:30:00";

        TimeCase.Of(table).Fails(1, "--unit");
        Assert.Equal("120 30", TimeCase.Of(table, "--unit", "minute").Steps());
    }

    [Fact]
    public void A_plain_number_among_them_is_refused() =>
        TimeCase.Of("id,state,duration|a,run,02:30:00|a,down,15|a,run,1:00:00").Fails(1, "line 3", "'15'");
}
