using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>The way of writing times that <see cref="ReadOptions.DateFormat"/> names.</summary>
internal sealed class TimeFormat
{
    /// <summary>Excel counts days, and this is its count for 1 January 1970.</summary>
    private const double ExcelDayOf1970 = 25_569;

    public TimeFormat(string? name)
    {
        string key = name?.Trim().ToLowerInvariant() ?? "";
        IsGiven = key.Length > 0;
        IsNumber = key == "number";
        Epoch = key switch
        {
            "excel" => new Epoch(Moment.SecondsPerDay, ExcelDayOf1970, IsUtc: false),
            "unix" or "%s" => new Epoch(SecondsPerUnit: 1, CountAt1970: 0, IsUtc: true),
            "unix-ms" => new Epoch(SecondsPerUnit: 1e-3, CountAt1970: 0, IsUtc: true),
            "unix-us" => new Epoch(SecondsPerUnit: 1e-6, CountAt1970: 0, IsUtc: true),
            "unix-ns" => new Epoch(SecondsPerUnit: 1e-9, CountAt1970: 0, IsUtc: true),
            _ => null,
        };
        Order = OrderCalled(key);
        if (name is null || !IsGiven || IsNumber || Epoch is not null || Order != DateOrder.None)
        {
            return;
        }

        DatePattern? pattern = DatePattern.Parse(name.Trim());
        if (pattern is null || (!pattern.HasYear && pattern.Order == DateOrder.None))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.DateFormat} {Words.Quote(name)} is not known. "
                    + $"Use dmy, mdy, ymd, excel, unix, unix-ms, number, or a pattern with a year, such as dd/MM/yyyy."
            );
        }

        // A pattern without a year gives only the order, by which dates that have one can be read.
        Order = pattern.Order;
        Pattern = pattern.HasYear ? pattern : null;
    }

    public bool IsGiven { get; }

    /// <summary>Whether times are plain numbers, however much they look like dates.</summary>
    public bool IsNumber { get; }

    /// <summary>Where dates are written as counts, what they count; otherwise null.</summary>
    public Epoch? Epoch { get; }

    public DateOrder Order { get; }

    public DatePattern? Pattern { get; }

    /// <summary>Reads a time that a user typed, such as the end of observation.</summary>
    public static Moment ParseMoment(string text, string? format)
    {
        var times = new TimeFormat(format);
        string trimmed = text.Trim();
        byte[] bytes = Encoding.UTF8.GetBytes(trimmed);
        DateReading byPattern = times.Pattern?.Read(bytes) ?? DateReading.None;
        if (!byPattern.IsDate && NumberText.Parse(trimmed, decimalComma: false) is double number)
        {
            return times.Epoch is Epoch epoch ? Moment.OfDate(epoch.ToSeconds(number), isLocal: !epoch.IsUtc) : number;
        }

        // ISO 8601, which the messages ask for, must mean the same whatever the pattern.
        DateReading[] dates = byPattern.IsDate && !times.Pattern!.PutsDayBetweenYearAndMonth ? [byPattern] : times.ReadingsOf(trimmed);
        if (dates is [DateReading date])
        {
            return Moment.OfDate(date.Seconds, isLocal: !date.HasOffset);
        }

        bool isAmbiguous = dates.Length > 1;
        string problem = isAmbiguous ? "ambiguous" : "not a time";
        problem = dates.Length == 0 && DateText.LacksYear(trimmed) ? "without a year" : problem;
        throw new SojournException(
            isAmbiguous ? ErrorCode.AmbiguousValue : ErrorCode.InvalidValue,
            $"{Words.Quote(text)} is {problem}. Write a number, or a date as 2024-12-31 or 2024-12-31T18:00."
        );
    }

    /// <summary>The order that a name such as dmy gives. R and Stata add the time to it, as in dmy_hms and DMYhm.</summary>
    private static DateOrder OrderCalled(string key)
    {
        const int nameLength = 3;
        if (key.Length < nameLength || key[nameLength..].TrimStart('_', ' ') is not ("" or "h" or "hm" or "hms"))
        {
            return DateOrder.None;
        }

        return key[..nameLength] switch
        {
            "dmy" => DateOrder.Dmy,
            "mdy" => DateOrder.Mdy,
            "ymd" => DateOrder.Ymd,
            _ => DateOrder.None,
        };
    }

    /// <summary>The different dates that a text may mean. With a month's name, two digits alone are too likely to be a day.</summary>
    public DateReading[] ReadingsOf(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        DateOrder[] orders = Order == DateOrder.None ? [DateOrder.Dmy, DateOrder.Mdy] : [Order];
        IEnumerable<DateReading> readings = orders.Select(order => DateText.Read(bytes, order));
        DateReading[] dates = [.. readings.Where(date => date.IsDate && (!date.MayLackYear || ShortYears.IsUsualMonth(text))).Distinct()];
        return dates.Length > 1 && DateText.IsDotted(text) ? dates[..1] : dates;
    }
}
