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
            return new DateReading(double.NaN);
        }

        // Unless it is asked for, a two-digit year comes first only between dashes.
        bool mayStartWithShortYear = order == DateOrder.None && text is [_, _, (byte)'-', ..];
        double day = parts.ToSeconds(mayStartWithShortYear ? DateOrder.Ymd : order);
        if (scanner.IsAtEnd)
        {
            return new DateReading(day, parts.NeedsOrder);
        }

        double timeOfDay = TimeOfDayText.Read(scanner.Rest, out bool hasOffset);
        return new DateReading(day + timeOfDay, parts.NeedsOrder, hasOffset);
    }

    /// <summary>Whether the text is a date in some order, and not also a number.</summary>
    public static bool LooksLikeDate(string text)
    {
        if (NumberText.LooksLikeNumber(text))
        {
            return false;
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text);
        return Read(bytes, DateOrder.Dmy).IsDate || Read(bytes, DateOrder.Mdy).IsDate || Read(bytes, DateOrder.None).IsDate;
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
            return IndexOf(Months, word) + 1;
        }

        Digits quarter = scanner.TakeDigits();
        bool isQuarter = quarter is { Value: >= 1 and <= 4, Length: 1 };
        return isQuarter ? (MonthsPerQuarter * (quarter.Value - 1)) + 1 : null;
    }

    /// <summary>Whether a word adds nothing to the date: a weekday before it, or the M of 2024M01.</summary>
    private static bool IsFiller(ReadOnlySpan<byte> word, int numbersBefore) =>
        numbersBefore switch
        {
            0 => IndexOf(Weekdays, word) is not null,
            1 => word is [(byte)'M' or (byte)'m'],
            _ => false,
        };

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
}
