using System.Globalization;
using System.Text;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Reads times in the way that --date-format names.</summary>
internal sealed class TimeFormat
{
    private const double ExcelDayOf1970 = 25569;

    private readonly string? pattern;

    public TimeFormat(string? name)
    {
        string key = name?.Trim().ToLowerInvariant() ?? "";
        IsNumber = key == "number";
        (Scale, Origin) = key switch
        {
            "excel" => (Moment.SecondsPerDay, ExcelDayOf1970),
            "unix" => (1, 0),
            "unix-ms" => (0.001, 0),
            _ => (0.0, 0.0),
        };
        if (key.Length == 0 || IsNumber || Scale > 0)
        {
            return;
        }

        // A pattern of .NET or of strftime: the order in which it first names day, month and year is all that is usually needed.
        int day = key.IndexOf('d', StringComparison.Ordinal),
            month = key.IndexOfAny(['m', 'b']),
            year = key.IndexOf('y', StringComparison.Ordinal);
        Order =
            month < 0 || (year < 0 && day < 0)
                ? throw new SojournException(
                    $"--date-format {Words.Quote(name!)} is not known. Use dmy, mdy, ymd, excel, unix, unix-ms, number, or a pattern such as dd/MM/yyyy."
                )
            : year >= 0 && year < month ? DateOrder.Ymd
            : day >= 0 && day < month ? DateOrder.Dmy
            : DateOrder.Mdy;
        pattern =
            key.Length <= 3
                ? null
                : Strftime.Aggregate(name!, (text, code) => text.Replace(code.Code, code.Pattern, StringComparison.Ordinal));
    }

    /// <summary>Times are plain numbers, however much they look like dates.</summary>
    public bool IsNumber { get; }

    /// <summary>Where dates are counts of some unit, its seconds; else 0.</summary>
    public double Scale { get; }

    /// <summary>The count at the start of 1970.</summary>
    public double Origin { get; }

    public DateOrder Order { get; }

    private static (string Code, string Pattern)[] Strftime =>
        [
            ("%Y", "yyyy"),
            ("%y", "yy"),
            ("%m", "MM"),
            ("%d", "dd"),
            ("%b", "MMM"),
            ("%B", "MMMM"),
            ("%H", "HH"),
            ("%I", "hh"),
            ("%M", "mm"),
            ("%S", "ss"),
            ("%p", "tt"),
            ("%z", "zzz"),
            ("%f", "FFFFFFF"),
            ("%a", "ddd"),
            ("%A", "dddd"),
        ];

    /// <summary>A time that a user typed, as in --until.</summary>
    public static Moment ParseMoment(string text, string? format)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text.Trim());
        var times = new TimeFormat(format);
        if (NumberColumn.Parse(text.Trim(), decimalComma: false) is double number)
        {
            return times.Scale > 0 ? new Moment(times.FromCount(number), isDate: true) : number;
        }

        double[] readings =
        [
            .. (times.Order == DateOrder.None ? [DateOrder.Dmy, DateOrder.Mdy] : (DateOrder[])[times.Order])
                .Select(order => new DateText(bytes).Read(order))
                .Where(double.IsFinite)
                .Distinct(),
        ];
        return readings.Length == 1
            ? new Moment(readings[0], isDate: true)
            : throw new SojournException(
                $"{Words.Quote(text)} is {(readings.Length > 1 ? "ambiguous" : "not a time")}. Write a number, or a date as 2024-12-31 or 2024-12-31T18:00."
            );
    }

    /// <summary>To the millisecond, for a spreadsheet's fraction of a day is no exact number of seconds.</summary>
    public double FromCount(double count) => Math.Round((count - Origin) * Scale, 3);

    /// <summary>The seconds since 1970 by the user's own pattern, or NaN.</summary>
    public double ByPattern(ReadOnlySpan<byte> cell) =>
        pattern is not null
        && pattern.Contains('y', StringComparison.Ordinal)
        && DateTimeOffset.TryParseExact(
            Encoding.UTF8.GetString(cell),
            pattern,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out DateTimeOffset time
        )
            ? Moment.SecondsOf(time.UtcDateTime)
            : double.NaN;
}
