using System.Globalization;
using System.Text;
using Sojourn.IO.Cells;

namespace Sojourn.Tests;

/// <summary>Expected lengths are counted by hand on the calendar.</summary>
public sealed class DateFormTests
{
    [Theory]
    [InlineData("yyyy-mm-dd", "2024-03-12", "2024-03-12")]
    [InlineData("DD/MM/YYYY", "12/03/2024", "2024-03-12")]
    [InlineData("m/d/yy h:mm AM/PM", "3/12/49 6:05 PM", "2049-03-12 18:05")]
    [InlineData("dd.mm.yy", "12.03.69", "1969-03-12")]
    [InlineData("YYYY-MM-DD HH:MM:SS", "2024-03-12 12:30:05", "2024-03-12 12:30:05")]
    [InlineData("DD-MON-RR HH24:MI:SS.FF3", "12-MAR-24 18:30:05.250", "2024-03-12 18:30:05.25")]
    [InlineData("hh:nn dd/mm/yyyy", "12:30 04/03/2024", "2024-03-04 12:30")]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "2024-03-12T18:30:05.500+01:00", "2024-03-12 17:30:05.5")]
    [InlineData("yyyy-dd-mm", "2024-03-12", "2024-12-03")]
    [InlineData("yyyymmddhhmm", "202403121830", "2024-03-12 18:30")]
    [InlineData("ddmmyy", "20324", "2024-03-02")]
    [InlineData("%d%b%Y:%T", "12mar2024:18:30:05", "2024-03-12 18:30:05")]
    [InlineData("%Y-%m-%d %H:%i:%s", "2024-03-12 18:30:05", "2024-03-12 18:30:05")]
    [InlineData("%Y%j", "2024060", "2024-02-29")]
    [InlineData("%G-W%V-%u", "2020-W53-5", "2021-01-01")]
    [InlineData("yyyy年m月d日", "2024年3月12日", "2024-03-12")]
    public void A_pattern_means_what_its_writer_meant(string pattern, string cell, string expected)
    {
        DateReading date = DatePattern.Parse(pattern).Read(Encoding.UTF8.GetBytes(cell));

        Assert.Equal(Moment.SecondsOf(DateTime.Parse(expected, CultureInfo.InvariantCulture)), date.Seconds, 1e-6);
    }

    [Theory]
    [InlineData("yyyy-mm-dd", "12/03/24|15/03/24")]
    [InlineData("yyyy-dd-mm", "2024-01-02|2024-01-13")]
    [InlineData("mm/dd/yyyy", "01/02/2024|13/02/2024")]
    [InlineData("ddmmyyyy", "20121120|20121121")]
    [InlineData("yymmdd", "20240312|20240315")]
    [InlineData("mm/yyyy", "01/02/2024|01/03/2024")]
    [InlineData("dd/mm/yyyy hh:mm", "12/03 10:15:00|13/03 10:15:00")]
    public void A_pattern_that_does_not_fit_is_an_error(string pattern, string times) =>
        TimeCase.OfTimes(times, "--date-format", pattern).Fails(1, "--date-format");

    [Fact]
    public void A_pattern_allows_a_time_that_it_does_not_mention_and_dates_in_ISO_8601()
    {
        Tool run = TimeCase.OfTimes("01/02/2024|01/02/2024 06:00|2024-02-02", "--date-format", "dd/mm/yyyy", "--step", "1h");

        Assert.Equal("6 18 0", run.Steps());
    }

    [Theory]
    [InlineData("202401312300|202402010100", "1h", "2 0")]
    [InlineData("20240131T230000|20240201T010000", "1h", "2 0")]
    [InlineData("31jan2024:18:30:00|01feb2024:00:30:00", "1h", "6 0")]
    [InlineData("31JAN24:18:30:00|01FEB24:00:30:00", "1h", "6 0")]
    [InlineData("31-JAN-24 06.30.00.000000 PM|01-FEB-24 12.30.00.000000 AM", "1h", "6 0")]
    [InlineData("Wed Jan 31 18:30:00 2024|Thu Feb  1 00:30:00 2024", "1h", "6 0")]
    [InlineData("31JAN2024|02FEB2024", "1d", "2 0")]
    [InlineData("2020-W52|2021-W01|2021W03", "1w", "2 2 0")]
    [InlineData("112020|12021|22021", "1mo", "2 1 0")]
    [InlineData("01022024|13022024", "1d", "12 0")]
    [InlineData("20240131.0|20240202.0", "1d", "2 0")]
    [InlineData("Nov-23|Dec-23|Feb-24", "1mo", "1 2 0")]
    [InlineData("99-12-30|00-01-02", "1d", "3 0")]
    [InlineData("13-02-24|20-02-24", "1d", "7 0")]
    public void Compact_and_rarer_forms_need_no_flag(string times, string step, string steps) =>
        Assert.Equal(steps, TimeCase.OfTimes(times, "--step", step).Steps());

    [Theory]
    [InlineData("12-Mar|15-Mar|2-Apr")]
    [InlineData("Mar 12|Mar 15|Apr 20")]
    [InlineData("3/12|3/15")]
    [InlineData("12.03.|15.03.")]
    [InlineData("Mar 12 10:15:00|Mar 13 11:00:00")]
    [InlineData("2024-03-01|2024-03-05|12-Mar")]
    public void A_date_without_a_year_is_refused(string times) => TimeCase.OfTimes(times).Fails(1, "no year");

    [Theory]
    [InlineData("time", "1706742000|1706749200", "unix")]
    [InlineData("time", "1706742000000|1706742009000", "unix-ms")]
    [InlineData("date", "45322|45330", "excel")]
    [InlineData("time", "240131|240202", "yyMMdd")]
    public void Numbers_that_look_like_dates_bring_a_warning(string column, string times, string format) =>
        Assert.Contains($"--date-format {format}", TimeCase.OfColumn(column, times).Error);

    [Fact]
    public void Plain_numbers_bring_no_such_warning() =>
        Assert.DoesNotContain("--date-format", TimeCase.OfTimes("12000|22000|45330|120000").Error);

    [Theory]
    [InlineData("20240131", "20240202", "20240231")]
    [InlineData("20240131", "20240202", "unknown")]
    [InlineData("2024-01-31", "2024-02-02", "45322")]
    [InlineData("01/31/2024", "02/02/2024", "02/30/2024")]
    [InlineData("01/13/2024", "01/15/2024", "13/01/2024")]
    [InlineData("13/02/24", "15/02/24", "31/02/24")]
    [InlineData("3", "5", "2024-01-31")]
    public void One_odd_cell_does_not_change_how_the_others_are_read(string first, string second, string odd) =>
        Assert.Equal("2 0", TimeCase.Of($"id,time,state|b,{odd},up|a,{first},up|a,{second},down", "--bad-rows", "skip").Steps());

    [Fact]
    public void An_end_of_zeros_is_open() =>
        Assert.Equal("2 0", TimeCase.Of("id,state,start,end|a,up,20240101,20240103|a,down,20240103,00000000").Steps());
}
