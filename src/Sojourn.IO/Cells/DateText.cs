using System.Text;

namespace Sojourn.IO.Cells;

/// <summary>The orders in which a date of three plain numbers can be meant.</summary>
[Flags]
internal enum DateOrder
{
    None = 0,
    Dmy = 1,
    Mdy = 2,
    Ymd = 4,
}

/// <summary>
/// Reads dates, months and timestamps as they are usually written. The runtime's lenient parser guesses the order from the
/// locale and fills in missing parts from today's date, either of which would misread silently.
/// </summary>
internal ref struct DateText(ReadOnlySpan<byte> text)
{
    /// <summary>Two-digit years below this are in the 2000s.</summary>
    private const int Pivot = 69;
    private const int UnixDay = 719162;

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

    private ReadOnlySpan<byte> rest = text;

    /// <summary>The text gave its offset from UTC.</summary>
    public bool HasOffset { get; private set; }

    /// <summary>The date was three plain numbers, so that it depended on the order given.</summary>
    public bool UsedOrder { get; private set; }

    /// <summary>The seconds since 1970 in UTC, or NaN.</summary>
    public double Read(DateOrder order)
    {
        double day = ReadDay(order);
        return rest.IsEmpty ? day : day + ReadTimeOfDay();
    }

    /// <summary>The seconds since midnight in UTC, or NaN.</summary>
    public double ReadTimeOfDay()
    {
        Skip(" ,T_"u8);
        (int hour, int digits) = Number();
        int minute = -1;
        double second = 0;
        if (digits is 4 or 6)
        {
            (hour, minute, second) = digits == 4 ? (hour / 100, hour % 100, 0) : (hour / 10_000, hour / 100 % 100, hour % 100);
        }
        else if (digits is 1 or 2 && Take(':') && Number() is (int minutes, 2))
        {
            minute = minutes;
            second =
                !Take(':') ? 0
                : Number() is (int seconds, 2) ? seconds
                : double.NaN;
        }

        if (Take('.') || Take(','))
        {
            for (double unit = 0.1; rest is [>= (byte)'0' and <= (byte)'9', ..]; unit /= 10, rest = rest[1..])
            {
                second += unit * (rest[0] - '0');
            }
        }

        Skip(" "u8);
        ReadOnlySpan<byte> word = Word();
        if (Ascii.EqualsIgnoreCase(word, "am") || Ascii.EqualsIgnoreCase(word, "pm"))
        {
            hour = hour is >= 1 and <= 12 ? (hour % 12) + ((word[0] | 0x20) == 'p' ? 12 : 0) : 99;
            Skip(" "u8);
            word = Word();
        }

        double time = (hour * 3600) + (minute * 60) + second;
        return minute is >= 0 and < 60 && second < 61 && time <= Moment.SecondsPerDay + 1 ? time - ReadOffset(word) : double.NaN;
    }

    private static double DayOf(int year, int month, int day) =>
        year is >= 1000 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? (new DateOnly(year, month, day).DayNumber - UnixDay) * Moment.SecondsPerDay
            : double.NaN;

    private static int Year((int Value, int Digits) number) =>
        number.Digits == 4 ? number.Value
        : number.Digits == 2 ? number.Value + (number.Value < Pivot ? 2000 : 1900)
        : 0;

    private static int IndexOf(string[] names, ReadOnlySpan<byte> word)
    {
        for (int i = 0; word.Length >= 3 && i < names.Length; i++)
        {
            if (word.Length <= names[i].Length && Ascii.EqualsIgnoreCase(word, names[i].AsSpan(0, word.Length)))
            {
                return i;
            }
        }

        return -1;
    }

    private double ReadOffset(ReadOnlySpan<byte> zone)
    {
        HasOffset = Ascii.EqualsIgnoreCase(zone, "z") || Ascii.EqualsIgnoreCase(zone, "utc") || Ascii.EqualsIgnoreCase(zone, "gmt");
        if (!HasOffset && !zone.IsEmpty)
        {
            return double.NaN;
        }

        int sign =
            Take('+') ? 1
            : Take('-') ? -1
            : 0;
        (int value, int digits) = sign == 0 ? (0, 2) : Number();
        (int hours, int minutes) =
            digits == 4
                ? (value / 100, value % 100)
                : (
                    value,
                    sign != 0 && Take(':')
                        ? Number() is (int given, 2)
                            ? given
                            : 99
                        : 0
                );
        HasOffset |= sign != 0;
        return (rest.IsEmpty || (HasOffset && rest.SequenceEqual(" UTC"u8))) && digits is 1 or 2 or 4 && hours <= 14 && minutes < 60
            ? sign * ((hours * 3600) + (minutes * 60))
            : double.NaN;
    }

    private double ReadDay(DateOrder order)
    {
        Span<(int Value, int Digits)> numbers = stackalloc (int, int)[3];
        int count = 0,
            month = 0;
        bool dashed = rest is [_, _, (byte)'-', ..];
        while (count + (month > 0 ? 1 : 0) < 3 && !rest.IsEmpty && !(count == 1 && numbers[0].Digits == 8))
        {
            ReadOnlySpan<byte> word = Word();
            if (word.IsEmpty)
            {
                numbers[count++] = Number();
            }
            else if (month == 0 && IndexOf(Months, word) is >= 0 and int named)
            {
                month = named + 1;
            }
            else if (word is [(byte)'Q' or (byte)'q'] && month == 0 && Number() is (int quarter and >= 1 and <= 4, 1))
            {
                month = (3 * quarter) - 2;
            }
            else if (!(count == 0 && IndexOf(Weekdays, word) >= 0) && !(count == 1 && word is [(byte)'M' or (byte)'m']))
            {
                return double.NaN;
            }

            Skip("-/., "u8);
        }

        ((int Value, int Digits) a, (int Value, int Digits) b, (int Value, int Digits) c) = (numbers[0], numbers[1], numbers[2]);
        UsedOrder = count == 3 && a.Digits != 4;
        return (count, month > 0) switch
        {
            (1, true) => DayOf(Year(a), month, 1),
            (2, true) => a.Digits == 4 ? DayOf(a.Value, month, b.Value) : DayOf(Year(b), month, a.Value),
            (1, false) when a.Digits == 8 => DayOf(a.Value / 10_000, a.Value / 100 % 100, a.Value % 100),
            (1, false) when a.Digits == 6 => DayOf(a.Value / 100, a.Value % 100, 1),
            (2, false) => a.Digits == 4 ? DayOf(a.Value, b.Value, 1)
            : b.Digits == 4 ? DayOf(b.Value, a.Value, 1)
            : double.NaN,
            (3, false) when a.Digits == 4 => DayOf(a.Value, b.Value, c.Value),
            (3, false) => order switch
            {
                DateOrder.Dmy => DayOf(Year(c), b.Value, a.Value),
                DateOrder.Mdy => DayOf(Year(c), a.Value, b.Value),
                DateOrder.Ymd => DayOf(Year(a), b.Value, c.Value),

                // Unless it is asked for, a two-digit year comes first only between dashes.
                _ => dashed ? DayOf(Year(a), b.Value, c.Value) : double.NaN,
            },
            _ => double.NaN,
        };
    }

    private (int Value, int Digits) Number()
    {
        int value = 0,
            digits = 0;
        for (; digits < rest.Length && digits < 8 && (uint)(rest[digits] - '0') <= 9; digits++)
        {
            value = (value * 10) + (rest[digits] - '0');
        }

        rest = rest[digits..];
        return (value, digits);
    }

    private ReadOnlySpan<byte> Word()
    {
        int length = 0;
        while (length < rest.Length && char.IsAsciiLetter((char)rest[length]))
        {
            length++;
        }

        ReadOnlySpan<byte> word = rest[..length];
        rest = rest[length..];
        return word;
    }

    private bool Take(char expected)
    {
        bool found = !rest.IsEmpty && rest[0] == expected;
        rest = found ? rest[1..] : rest;
        return found;
    }

    private void Skip(ReadOnlySpan<byte> bytes) => rest = rest.TrimStart(bytes);
}
