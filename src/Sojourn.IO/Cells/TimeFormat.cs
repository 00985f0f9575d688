using System.Globalization;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>The way of writing times that <see cref="ReadOptions.DateFormat"/> names.</summary>
internal sealed class TimeFormat
{
    /// <summary>Excel counts days, and this is its count for 1 January 1970.</summary>
    private const double ExcelDayOf1970 = 25_569;

    /// <summary>A format of up to this length, such as dmy, gives only an order and is no pattern.</summary>
    private const int OrderNameLength = 3;

    /// <summary>The user's pattern in the form of .NET, if there is one and it has a year.</summary>
    private readonly string? pattern;

    public TimeFormat(string? name)
    {
        string key = name?.Trim().ToLowerInvariant() ?? "";
        IsNumber = key == "number";
        Epoch = key switch
        {
            "excel" => new Epoch(Moment.SecondsPerDay, ExcelDayOf1970),
            "unix" => new Epoch(SecondsPerUnit: 1, CountAt1970: 0),
            "unix-ms" => new Epoch(SecondsPerUnit: 0.001, CountAt1970: 0),
            _ => null,
        };
        if (name is null || key.Length == 0 || IsNumber || Epoch is not null)
        {
            return;
        }

        Order = OrderIn(key)
            ?? throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.DateFormat} {Words.Quote(name)} is not known. "
                    + $"Use dmy, mdy, ymd, excel, unix, unix-ms, number, or a pattern such as dd/MM/yyyy."
            );
        pattern = key.Length > OrderNameLength ? ToExactPattern(name) : null;
    }

    /// <summary>Whether times are plain numbers, however much they look like dates.</summary>
    public bool IsNumber { get; }

    /// <summary>Where dates are written as counts, what they count; otherwise null.</summary>
    public Epoch? Epoch { get; }

    public DateOrder Order { get; }

    private static (string Strftime, string DotNet)[] PatternCodes =>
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

    /// <summary>Reads a time that a user typed, such as the end of observation.</summary>
    public static Moment ParseMoment(string text, string? format)
    {
        var times = new TimeFormat(format);
        string trimmed = text.Trim();
        if (NumberText.Parse(trimmed, decimalComma: false) is double number)
        {
            return times.Epoch is Epoch epoch ? new Moment(epoch.ToSeconds(number), isDate: true) : number;
        }

        byte[] bytes = Encoding.UTF8.GetBytes(trimmed);
        DateOrder[] orders = times.Order == DateOrder.None ? [DateOrder.Dmy, DateOrder.Mdy] : [times.Order];
        IEnumerable<double> readings = orders.Select(order => DateText.Read(bytes, order).Seconds);
        double[] dates = [.. readings.Where(double.IsFinite).Distinct()];
        if (dates.Length == 1)
        {
            return new Moment(dates[0], isDate: true);
        }

        bool isAmbiguous = dates.Length > 1;
        string problem = isAmbiguous ? "ambiguous" : "not a time";
        throw new SojournException(
            isAmbiguous ? ErrorCode.AmbiguousValue : ErrorCode.InvalidValue,
            $"{Words.Quote(text)} is {problem}. Write a number, or a date as 2024-12-31 or 2024-12-31T18:00."
        );
    }

    /// <summary>Reads a cell by the user's own pattern, as seconds since 1970. False if there is none, or it does not fit.</summary>
    public bool TryReadByPattern(ReadOnlySpan<byte> cell, out double seconds)
    {
        seconds = double.NaN;
        if (pattern is null)
        {
            return false;
        }

        string text = Encoding.UTF8.GetString(cell);
        if (!DateTimeOffset.TryParseExact(text, pattern, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time))
        {
            return false;
        }

        seconds = Moment.SecondsOf(time.UtcDateTime);
        return true;
    }

    /// <summary>
    /// The order in which a pattern of .NET or of strftime first names day, month and year, which is all that is usually needed.
    /// It is null unless the pattern has a month and one of the others.
    /// </summary>
    private static DateOrder? OrderIn(string lowerCasePattern)
    {
        int month = lowerCasePattern.IndexOfAny(['m', 'b']);
        if (month < 0 || !lowerCasePattern.AsSpan().ContainsAny('d', 'y'))
        {
            return null;
        }

        ReadOnlySpan<char> beforeMonth = lowerCasePattern.AsSpan(0, month);
        if (beforeMonth.Contains('y'))
        {
            return DateOrder.Ymd;
        }

        return beforeMonth.Contains('d') ? DateOrder.Dmy : DateOrder.Mdy;
    }

    /// <summary>The pattern in the form of .NET, or null if it has no year, which the runtime would take from today's date.</summary>
    private static string? ToExactPattern(string given)
    {
        string translated = given;
        foreach ((string strftime, string dotNet) in PatternCodes)
        {
            translated = translated.Replace(strftime, dotNet, StringComparison.Ordinal);
        }

        return translated.Contains('y', StringComparison.Ordinal) ? translated : null;
    }
}
