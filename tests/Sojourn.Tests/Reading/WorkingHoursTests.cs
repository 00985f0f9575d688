namespace Sojourn.Tests;

/// <summary>The expected lengths are counted by hand. In 2024 Berlin's clocks changed on the Sundays 31 March and 27 October.</summary>
public sealed class WorkingHoursTests
{
    private const string OfficeHours = "Mon-Fri 09:00-17:00";

    [Theory]
    [InlineData(OfficeHours, "2024-06-07 16:00|2024-06-10 10:00", "2 0")]
    [InlineData(OfficeHours, "2024-03-29 16:00|2024-04-01 10:00", "2 0")]
    [InlineData(OfficeHours, "2024-10-25T14:00Z|2024-10-28T09:00Z", "2 0")]
    [InlineData(OfficeHours, "2024-06-08 12:00|2024-06-17 20:00", "48 0")]
    [InlineData("Mon-Fri 9-12 13-17; Sat 9-13", "2024-06-07 11:00|2024-06-10 10:00", "10 0")]
    [InlineData("Sun-Thu 22:00-06:00", "2024-06-07 04:00|2024-06-10 01:00", "5 0")]
    public void Only_working_time_counts(string hours, string times, string steps) =>
        Assert.Equal(steps, TimeCase.OfTimes(times, "--working-hours", hours, "--time-zone", "Europe/Berlin", "--step", "1h").Steps());

    [Fact]
    public void A_holiday_does_not_count()
    {
        using var scratch = new Scratch();
        string[] flags = ["--working-hours", OfficeHours, "--holidays", scratch.Write("days.csv", "date\n2024-06-10\n"), "--step", "1h"];
        Assert.Equal("2 0", TimeCase.OfTimes("2024-06-07 16:00|2024-06-11 10:00", flags).Steps());
    }

    [Fact]
    public void A_saved_model_takes_a_horizon_in_working_days()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv", "id,time,state\na,2024-06-07 16:00,open\na,2024-06-10 10:00,done\n");
        Tool.Succeeds("fit", log, "--working-hours", OfficeHours, "--step", "1h", "-o", scratch["model.json"]);
        Tool run = Tool.Succeeds("reach", scratch["model.json"], "--from", "open", "--to", "done", "--horizon", "2d", "--format", "csv");
        Assert.StartsWith("16,", run.Lines[^1]);
    }

    [Theory]
    [InlineData("Mon-Fri 9-5", "24-hour clock")]
    [InlineData("weekdays", "no day of the week")]
    [InlineData("09:00-17:00", "neither a day")]
    public void Doubtful_hours_are_refused(string hours, string words) =>
        TimeCase.OfTimes("2024-06-07 16:00|2024-06-10 10:00", "--working-hours", hours).Fails(Tool.BadInput, words);
}
