using System.Globalization;
using System.Text;
using CsCheck;
using Sojourn.IO.Cells;

namespace Sojourn.Tests;

public sealed class DateTextTests
{
    /// <summary>Moments from 1970 to 2033, in time zones up to 12 hours from UTC.</summary>
    private static readonly Gen<DateTimeOffset> Moments = Gen.Select(Gen.Long[0, 2_000_000_000_000], Gen.Int[-12, 12], InZone);

    [Theory]
    [InlineData("yyyy-MM-dd'T'HH:mm:sszzz")]
    [InlineData("yyyy-MM-dd HH:mm:ss.fff zz")]
    [InlineData("yyyyMMdd'T'HHmmsszzz")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'zzz")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("d.M.yyyy H:mm")]
    [InlineData("MMMM d, yyyy")]
    [InlineData("dd-MMM-yy")]
    [InlineData("ddMMMyyyy")]
    [InlineData("yyyy/M/d")]
    [InlineData("MMM yyyy")]
    [InlineData("MM/yyyy")]
    public void Dates_read_as_the_runtime_reads_them_when_it_is_told_the_pattern(string pattern) =>
        Moments.ForAll(200, moment =>
        {
            string text = moment.ToString(pattern, CultureInfo.InvariantCulture);
            var expected = DateTimeOffset.ParseExact(text, pattern, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);
            DateOrder order = pattern[0] == 'M' ? DateOrder.Mdy : DateOrder.Dmy;

            DateReading date = DateText.Read(Encoding.ASCII.GetBytes(text), order);

            Models.Near(expected.ToUnixTimeMilliseconds() / 1000.0, date.Seconds, 1e-6, text);
        });

    private static DateTimeOffset InZone(long unixMilliseconds, int offsetHours) =>
        DateTimeOffset.FromUnixTimeMilliseconds(unixMilliseconds).ToOffset(TimeSpan.FromHours(offsetHours));
}
