namespace Sojourn.Tests;

/// <summary>In 2024 Berlin's clocks went from 02:00 to 03:00 on 31 March, and from 03:00 back to 02:00 on 27 October.</summary>
public sealed class TimeZoneTests
{
    private static readonly string[] Berlin = ["--time-zone", "Europe/Berlin"];
    private static readonly string[] BerlinByTenMinutes = [.. Berlin, "--step", "10min"];

    [Theory]
    [InlineData("id,time,state|a,@01:50,up|b,@02:20,up|a,@02:40,down|b,@02:30,down|a,@02:10,up|a,@03:00,up", "5 3 5 1 0")]
    [InlineData("id,time,state|a,@03:00,up|a,@02:10,up|a,@02:40,down|a,@01:50,up", "5 3 5")]
    [InlineData("id,time,state|a,@01:00,up|a,@02:00,down|a,@02:00,up|a,@03:00,up", "6 6 6")]
    [InlineData("id,state,start,end|a,up,@02:40,@02:10|a,down,@02:10,@02:30", "3 2")]
    [InlineData("id,state,start,duration|a,up,@01:50,1:20:00|a,down,@02:10,0:20:00", "8 2")]
    [InlineData("id,from,to,start,end,status|a,up,x,@02:40,@02:10,0|a,up,down,@02:40,@02:10,1", "3 0")]
    public void The_repeated_hour_keeps_each_subject_in_order(string table, string steps) =>
        Assert.Equal(steps, TimeCase.Of(table.Replace("@", "2024-10-27 "), BerlinByTenMinutes).Steps());

    [Fact]
    public void A_skipped_time_is_moved_forward_with_a_warning()
    {
        Tool run = TimeCase.OfTimes("2024-03-31 01:30|2024-03-31 02:30|2024-03-31 04:00", BerlinByTenMinutes);

        Assert.Equal("6 3 0", run.Steps());
        Assert.Contains("does not exist", run.Error);
    }

    /// <summary>São Paulo skipped the midnight that began 4 November 2018.</summary>
    [Theory]
    [InlineData("Europe/Berlin", "2024-03-30|2024-04-01|2024-10-28", "2 210 0")]
    [InlineData("Europe/Berlin", "2024-02-01|2024-04-01|2024-11-01", "2 7 0")]
    [InlineData("America/Sao_Paulo", "2018-11-03|2018-11-04|2018-11-06", "1 2 0")]
    public void Dates_alone_give_whole_days_and_months(string zone, string dates, string steps)
    {
        Tool run = TimeCase.OfTimes(dates, "--time-zone", zone);

        Assert.Equal(steps, run.Steps());
        Assert.DoesNotContain("ounded", run.Error);
    }

    [Theory]
    [InlineData("2024-07-01T15:00", "3")]
    [InlineData("2024-07-01T15:00Z", "5")]
    public void The_end_of_observation_is_local_unless_it_has_an_offset(string until, string steps) =>
        Assert.Equal(steps, TimeCase.OfTimes("2024-07-01 12:00", [.. Berlin, "--step", "1h", "--until", until]).Steps());

    [Fact]
    public void Messages_show_local_times() =>
        TimeCase.Of("id,state,start,end|a,up,2024-07-01 12:00,2024-07-01 11:00", Berlin).Fails(1, "2024-07-01T11:00:00");

    [Theory]
    [InlineData("Europe/Berlim")]
    [InlineData("berlin")]
    public void An_unknown_zone_is_refused_with_a_suggestion(string zone) =>
        Assert.Contains("'Europe/Berlin'?", TimeCase.OfTimes("2024-07-01", "--time-zone", zone).Error);

    [Fact]
    public void A_saved_model_keeps_its_zone()
    {
        using var scratch = new Scratch();
        string rows = scratch.Write("rows.csv", "id,time,state\na,2024-07-01 08:00,up\na,2024-07-01 10:00,down\na,2024-07-01 12:00,up\n");
        string model = Path.Combine(scratch.Folder, "model.json");
        Tool.Run(["fit", rows, "-o", model, .. Berlin]);

        Assert.Contains("Time 0 is 2024-07-01T13:00:00", Tool.Run(["census", model, "--as-of", "2024-07-01T11:00Z"]).Error);
    }

    [Fact]
    public void A_callers_clock_times_are_local_too()
    {
        var night = new DateTime(2024, 10, 27);
        StateEvent[] events = [new("a", night.AddMinutes(160), "up"), new("a", night.AddMinutes(130), "down")];

        var histories = Histories.FromEvents(events, new HistoryOptions { TimeZone = "Europe/Berlin", Step = TimeSpan.FromMinutes(10) });

        Assert.Equal(3, histories.Stays.First().Steps);
    }

    [Fact]
    public void Moments_are_equal_whether_or_not_they_came_with_an_offset() =>
        Assert.Equal((Moment)DateTimeOffset.UnixEpoch, (Moment)new DateOnly(1970, 1, 1));
}
