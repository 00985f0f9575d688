using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Recognises dates that are written as numbers: surely enough to read them so, or only enough to warn of it.</summary>
internal static class NumericDates
{
    /// <summary>A form must fit all cells but one, or but one in so many.</summary>
    private const int CellsPerMisfit = 10;

    // Unless a format is given, a number is a date only within these years, or in the year 9999.
    private const int FirstYear = 1900;
    private const int LastYear = 2099;

    /// <summary>The shortest compact date that is taken as one unasked, such as 202401.</summary>
    private const int MinDigits = 6;

    // Unix times in seconds from 1985 to 2039, and Excel's days from 1954 to 2064.
    private const double MinUnixTime = 5e8;
    private const double MaxUnixTime = 2.2e9;
    private const double MinExcelDay = 20_000;
    private const double MaxExcelDay = 60_000;

    private static readonly string[] WithFullYear =
    [
        "yyyyMMdd",
        "yyyyMM",
        "yyyyMMddHHmmss",
        "yyyyMMddHHmm",
        "yyyyMMddHH",
        "yyyyMMddHHmmssfff",
        "MMyyyy",
        "ddMMyyyy",
        "MMddyyyy",
    ];

    /// <summary>Too many plain numbers fit these for them to be assumed.</summary>
    private static readonly string[] Doubtful = ["yyMMdd", "ddMMyy", "MMddyy", "yyyyww", "yyyyddd", "yyyyq", "yyyy.MM"];

    private static readonly (string Format, double UnitsPerSecond)[] UnixUnits =
    [
        ("unix", 1),
        ("unix-ms", 1e3),
        ("unix-us", 1e6),
        ("unix-ns", 1e9),
    ];

    /// <summary>The pattern of cells such as 20240131 or 012021, or null if they follow none.</summary>
    /// <param name="sample">The first cells that are not missing.</param>
    /// <param name="order">The order that the user gave, who has then said that the cells are dates.</param>
    /// <param name="isNamedAsDate">Whether the column's name says that it holds dates.</param>
    public static DatePattern? PatternOf(string[] sample, DateOrder order, bool isNamedAsDate)
    {
        string[] numbers = Array.FindAll(sample, cell => cell.Length >= MinDigits - 1 && IsDigits(cell));
        if (numbers.Length == 0)
        {
            return null;
        }

        bool areSurelyDates = order != DateOrder.None;
        IEnumerable<DatePattern> patterns = WithFullYear.Concat(areSurelyDates ? Doubtful[..3] : []).Select(DatePattern.Known);
        DatePattern best = patterns
            .Where(pattern => !areSurelyDates || pattern.Order == order || pattern.Order == DateOrder.None || pattern.StartsWithFullYear)
            .MaxBy(pattern => numbers.Count(cell => Fits(pattern, cell)))!;
        string[] fitting = Array.FindAll(numbers, cell => Fits(best, cell));

        // Numbers such as 12000 and 1012000 are far commoner than dates that have all lost their leading zero.
        bool hasFullWidth = fitting.Any(cell => cell.Replace(".0", "", StringComparison.Ordinal).Length == best.Text.Length);
        if (fitting.Length == 0 || !(hasFullWidth || areSurelyDates || isNamedAsDate))
        {
            return null;
        }

        // Cells that are neither dates nor numbers speak for neither.
        int otherNumbers = sample.Count(NumberText.LooksLikeNumber) - fitting.Length;
        bool areDates = AreNearlyAll(fitting.Length, fitting.Length + otherNumbers);
        return areDates && fitting.Length > sample.Count(DateText.LooksLikeDate) ? best : null;
    }

    /// <summary>Where plain numbers look like dates, a sentence that says so and one that gives the cure; otherwise null.</summary>
    public static Message? Suspicion(string[] sample, bool isNamedAsDate)
    {
        string[] cells = Array.FindAll(sample, cell => cell.Length >= MinDigits - 1 && NumberText.LooksLikeNumber(cell));
        int total = sample.Count(NumberText.LooksLikeNumber);
        if (2 * cells.Length <= total)
        {
            return null;
        }

        double[] numbers = [.. cells.Select(cell => NumberText.Parse(cell, decimalComma: cell.Contains(',')) ?? 0)];
        bool AreWithin(double min, double max) => AreNearlyAll(numbers.Count(number => number >= min && number <= max), total);

        foreach ((string format, double unitsPerSecond) in UnixUnits)
        {
            if (AreWithin(MinUnixTime * unitsPerSecond, MaxUnixTime * unitsPerSecond))
            {
                return Suspect(cells[0], "Unix times", format);
            }
        }

        if (isNamedAsDate && AreWithin(MinExcelDay, MaxExcelDay))
        {
            return Suspect(cells[0], "a spreadsheet's dates", "excel");
        }

        int CountFitting(DatePattern pattern) => cells.Count(cell => (isNamedAsDate || cell.Length >= MinDigits) && Fits(pattern, cell));

        DatePattern best = WithFullYear.Concat(Doubtful).Select(DatePattern.Known).MaxBy(CountFitting)!;
        bool isSuspect = WithFullYear.Contains(best.Text) ? 2 * CountFitting(best) > total : AreNearlyAll(CountFitting(best), total);
        return isSuspect ? Suspect(cells[0], "dates", best.Text) : default(Message?);
    }

    /// <summary>Whether a count is all of a total, but for a few faulty cells.</summary>
    public static bool AreNearlyAll(int count, int total) =>
        2 * count > total && total - count <= Math.Max(1, total / CellsPerMisfit);

    private static Message Suspect(string example, string what, string format) =>
        $"Times such as {Words.Quote(example)} were read as plain numbers, but look like {what}. "
        + $"If they are, give {Option.DateFormat.Set(format)}; if not, {Option.DateFormat.Set("number")}.";

    private static bool IsDigits(string cell) =>
        !cell.AsSpan(0, cell.EndsWith(".0", StringComparison.Ordinal) ? cell.Length - 2 : cell.Length).ContainsAnyExceptInRange('0', '9');

    private static bool Fits(DatePattern pattern, string cell)
    {
        DateReading date = pattern.Read(Encoding.UTF8.GetBytes(cell));
        bool isWrittenInFull = pattern.IsCompact || cell.Length == pattern.Text.Length;
        return date.IsDate && isWrittenInFull && Moment.DateOf(date.Seconds).Year is (>= FirstYear and <= LastYear) or DateParts.LastYear;
    }
}
