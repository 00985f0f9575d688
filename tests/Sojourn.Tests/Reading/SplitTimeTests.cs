namespace Sojourn.Tests;

/// <summary>In each table, eight hours pass from 22:00 on 1 March to 06:00 on 2 March.</summary>
public sealed class SplitTimeTests
{
    [Theory]
    [InlineData("date,time", "2024-03-01,22:00", "2024-03-02,06:00")]
    [InlineData("date,time", "20240301,2200", "20240302,600")]
    [InlineData("date,time", "2024-03-01,220000", "2024-03-02,60000")]
    [InlineData("date,time", "2024-03-01 00:00:00,10:00 PM", "2024-03-02 00:00:00,6 AM")]
    [InlineData("date,time", "2024-03-01,1899-12-30 22:00:00", "2024-03-02,1899-12-30 06:00:00")]
    [InlineData("date,hour", "2024-03-01,22", "2024-03-02,6")]
    [InlineData("date,Uhrzeit", "01.03.2024,22:00", "02.03.2024,06:00")]
    [InlineData("date,event_time", "2024-03-01,22:00", "2024-03-02,06:00")]
    [InlineData("LogDate,LogTime", "2024-03-01,22:00", "2024-03-02,06:00")]
    [InlineData("birth_date,date,time", "1980-01-01,2024-03-01,22:00", "1980-01-01,2024-03-02,06:00")]
    public void Events_join_a_date_and_a_time_of_day(string columns, string first, string second) =>
        Assert.Equal("8 0", TimeCase.Of($"id,{columns},state|a,{first},up|a,{second},down", "--step", "1h").Steps());

    [Theory]
    [InlineData("id,state,start_date,start_time,end_date,end_time|a,up,2024-03-01,22:00,2024-03-02,06:00|a,down,2024-03-02,06:00,,", "")]
    [InlineData("id,state,date,start,end|a,up,2024-03-01,22:00,06:00|a,down,2024-03-02,06:00,", "--layout stays")]
    [InlineData("id,state,start_date,start_time,duration|a,up,2024-03-01,2200,8:00:00|a,down,2024-03-02,0600,", "")]
    [InlineData("id,from,to,start_date,start_time,end_date,end_time,status|a,up,down,2024-03-01,22:00,2024-03-02,06:00,1", "")]
    [InlineData("id,a_date,a_time,b_date,b_time|a,2024-03-01,22:00,2024-03-02,06:00", "--layout milestones --columns a_date:b_time")]
    public void So_do_the_other_layouts(string table, string flags) =>
        Assert.Equal("8 0", TimeCase.Of(table, [.. ShowStays.Split(flags), "--step", "1h"]).Steps());

    [Fact]
    public void So_do_transitions() =>
        Assert.Equal(" 8 0", TimeCase.Of("id,date,time,from,to|a,2024-03-01,2200,x,y|a,2024-03-02,0600,y,z", "--step", "1h").Steps());

    [Fact]
    public void A_time_of_day_without_a_date_is_refused() => TimeCase.OfTimes("22:00|06:00").Fails(1, "times of day", "dates");

    [Fact]
    public void Times_of_day_that_are_not_used_bring_a_warning() =>
        Assert.Contains("'when' may hold times", TimeCase.Of("id,date,when,state|a,2024-03-01,22:00,up|a,2024-03-02,06:00,down").Error);

    [Fact]
    public void Midnight_may_be_a_bare_zero() =>
        Assert.Equal("24 12", TimeCase.Of("date,time,state|2024-03-01,0,a|2024-03-02,0,b|2024-03-02,1200,b", "--step", "1h").Steps());

    [Fact]
    public void A_heart_rate_is_no_time_of_day() =>
        Assert.Equal("24 0", TimeCase.Of("id,date,hr,state|a,2024-03-01,100,up|a,2024-03-02,155,down", "--step", "1h").Steps());

    [Fact]
    public void A_count_of_days_beside_its_dates_stays_a_number() =>
        Assert.Equal("10 0", TimeCase.Of("id,date,time,state|a,2024-03-01,100,up|a,2024-03-11,110,down").Steps());
}
