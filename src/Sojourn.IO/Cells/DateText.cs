using System.Text;

namespace Sojourn.IO.Cells;

/// <summary>
/// Reads dates, months and timestamps as they are usually written. The runtime's lenient parser guesses the order from the
/// locale and fills in missing parts from today's date, either of which would misread silently.
/// </summary>
internal static class DateText
{
    /// <summary>A month or a weekday may be cut short, but not to fewer letters than this.</summary>
    private const int MinNameLetters = 3;
    private const int MonthsPerQuarter = 3;

    private static readonly string[] Months =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    public static DateReading Read(ReadOnlySpan<byte> text, DateOrder order)
    {
        var scanner = new TextScanner(text);
        if (!TryTakeDate(ref scanner, out DateParts parts))
        {
            return RarerForms.Read(text);
        }

        double day = parts.ToSeconds(order);
        if (scanner.IsAtEnd)
        {
            return new DateReading(day, parts.NeedsOrder, parts.MayLackYear);
        }

        // SAS and web servers put a colon before the time. After a space, as in Mar 12 10:15:00, the last number was no year.
        if (scanner.Rest[0] == ':' && (text[..^scanner.Rest.Length].Contains((byte)' ') || !scanner.TryTake(':')))
        {
            return RarerForms.Read(text);
        }

        double timeOfDay = TimeOfDayText.Read(scanner.Rest, out int? offset);
        return new DateReading(day + timeOfDay, parts.NeedsOrder, Offset: offset);
    }

    /// <summary>Reads a text in the first order in which it is a date. A number is none.</summary>
    public static DateReading ReadInAnyOrder(string text)
    {
        if (NumberText.LooksLikeNumber(text))
        {
            return DateReading.None;
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text);
        DateReading date = Read(bytes, DateOrder.Dmy);
        date = date is { IsDate: false, NeededOrder: true } ? Read(bytes, DateOrder.Mdy) : date;
        return date is { IsDate: false, NeededOrder: true } ? Read(bytes, DateOrder.Ymd) : date;
    }

    /// <summary>Whether the text is a date in some order, and not also a number.</summary>
    public static bool LooksLikeDate(string text) => ReadInAnyOrder(text).IsDate;

    /// <summary>Whether a date begins like 31.01.2024.</summary>
    public static bool IsDotted(string text) => text.AsSpan().TrimStart("0123456789") is ['.', ..];

    /// <summary>Whether the text is only a day and a month, perhaps with a time: 12-Mar, 3/12 or Mar 12 10:15:00.</summary>
    public static bool LacksYear(string text)
    {
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        string date = colon < 0 ? text : text[..Math.Max(text.LastIndexOf(' ', colon), 0)];

        // Any day and month make a date with a leap year.
        return !NumberText.LooksLikeNumber(text) && date.Any(char.IsAsciiDigit) && IsFullDate(date + " 2000");
    }

    /// <summary>The month from 1 that a word names, or null.</summary>
    public static int? MonthCalled(ReadOnlySpan<byte> word) => IndexOf(Months, word) + 1;

    public static bool IsWeekday(ReadOnlySpan<byte> word) => IndexOf(Weekdays, word) is not null;

    public static int FirstMonthOf(int quarter) => (MonthsPerQuarter * (quarter - 1)) + 1;

    private static bool IsFullDate(string text)
    {
        var scanner = new TextScanner(Encoding.UTF8.GetBytes(text));
        bool isWhole = TryTakeDate(ref scanner, out DateParts parts) && parts.IsComplete && scanner.IsAtEnd;
        return isWhole && (double.IsFinite(parts.ToSeconds(DateOrder.Dmy)) || double.IsFinite(parts.ToSeconds(DateOrder.Mdy)));
    }

    /// <returns>False if there is a word that no date has.</returns>
    private static bool TryTakeDate(ref TextScanner scanner, out DateParts parts)
    {
        parts = default;
        while (!parts.IsComplete && !scanner.IsAtEnd)
        {
            ReadOnlySpan<byte> word = scanner.TakeWord();
            if (word.IsEmpty)
            {
                parts.Add(scanner.TakeDigits());
            }
            else if (parts.NamedMonth is null && MonthOf(word, ref scanner) is int month)
            {
                parts.NamedMonth = month;
                parts.IsQuarter = word.Length == 1;
            }
            else if (!IsFiller(word, numbersBefore: parts.Count))
            {
                return false;
            }

            scanner.Skip("-/., "u8);
        }

        return true;
    }

    /// <summary>The month that a word names. For the Q of a quarter, this takes its number too and gives its first month.</summary>
    private static int? MonthOf(scoped ReadOnlySpan<byte> word, ref TextScanner scanner)
    {
        if (word is not [(byte)'Q' or (byte)'q'])
        {
            return MonthCalled(word);
        }

        Digits quarter = scanner.TakeDigits();
        bool isQuarter = quarter is { Value: >= 1 and <= 4, Length: 1 };
        return isQuarter ? FirstMonthOf(quarter.Value) : null;
    }

    /// <summary>Whether a word adds nothing to the date: a weekday before it, the M of 2024M01, or the st of 1st.</summary>
    private static bool IsFiller(ReadOnlySpan<byte> word, int numbersBefore) =>
        numbersBefore switch
        {
            0 => IsWeekday(word),
            1 => word is [(byte)'M' or (byte)'m'] || IsOrdinalEnding(word),
            _ => false,
        };

    private static bool IsOrdinalEnding(ReadOnlySpan<byte> word) =>
        word.SequenceEqual("st"u8) || word.SequenceEqual("nd"u8) || word.SequenceEqual("rd"u8) || word.SequenceEqual("th"u8);

    /// <summary>The index of the first name that starts with a word, or null.</summary>
    private static int? IndexOf(string[] names, ReadOnlySpan<byte> word)
    {
        if (word.Length < MinNameLetters)
        {
            return null;
        }

        for (int index = 0; index < names.Length; index++)
        {
            string name = names[index];
            if (word.Length <= name.Length && Ascii.EqualsIgnoreCase(word, name.AsSpan(0, word.Length)))
            {
                return index;
            }
        }

        return null;
    }

    /// <summary>ISO weeks, and the forms of C's ctime and the date command. They are built only when a cell needs them.</summary>
    private static class RarerForms
    {
        private static readonly DatePattern[] Patterns = Array.ConvertAll(
            ["yyyy-Www", "yyyy-Www-d", "yyyy Www", "yyyyWwwd", "ddd MMM d HH:mm:ss yyyy", "ddd MMM d HH:mm:ss z yyyy"],
            DatePattern.Known
        );

        public static DateReading Read(ReadOnlySpan<byte> text)
        {
            foreach (DatePattern pattern in Patterns)
            {
                if (pattern.Read(text) is { IsDate: true } date)
                {
                    return date;
                }
            }

            return DateReading.None;
        }
    }
}
