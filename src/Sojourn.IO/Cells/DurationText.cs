using System.Text;

namespace Sojourn.IO.Cells;

/// <summary>
/// Reads a length of time that says its own units: 26:00:00, 2:30, 1 days 02:30:00, 1.02:30:00, PT2H30M or 2h 30m. Months and years
/// are refused, as they have no fixed length.
/// </summary>
internal static class DurationText
{
    private const double Minute = 60;
    private const double Hour = 3600;
    private const double Day = Moment.SecondsPerDay;

    /// <summary>Minutes and seconds after a colon are below this.</summary>
    private const int Sexagesimal = 60;

    private static readonly (string Name, double Seconds)[] Units =
    [
        .. Called(7 * Day, "w wk wks week weeks"),
        .. Called(Day, "d day days"),
        .. Called(Hour, "h hr hrs hour hours"),
        .. Called(Minute, "m min mins minute minutes"),
        .. Called(1, "s sec secs second seconds"),
        .. Called(0.001, "ms"),
    ];

    /// <summary>The seconds, or NaN if the text is no such length. A plain number is none.</summary>
    public static double Read(ReadOnlySpan<byte> text)
    {
        var scanner = new TextScanner(text);
        scanner.TryTake('+');
        bool isIso = scanner.TryTake("P"u8);
        bool isBeforeIsoTime = isIso;
        double total = 0;
        double lastUnit = double.PositiveInfinity;
        while (!scanner.IsAtEnd)
        {
            isBeforeIsoTime &= !scanner.TryTake("T"u8);
            if (!isIso && BeginsWithClock(scanner))
            {
                return lastUnit >= Day ? total + ReadClock(ref scanner) : double.NaN;
            }

            double count = TakeNumber(ref scanner);
            scanner.Skip(" "u8);
            double unit = TakeUnit(ref scanner, isIso);

            // Each unit is smaller than the one before it. Before the T of ISO 8601, an M is a month.
            if (!(unit < lastUnit) || (isBeforeIsoTime && unit < Day))
            {
                return double.NaN;
            }

            total += count * unit;
            lastUnit = unit;
            scanner.Skip(" ,"u8);
        }

        return double.IsFinite(lastUnit) ? total : double.NaN;
    }

    /// <summary>Whether a length is like 2:30, which is read as hours and minutes but could be minutes and seconds.</summary>
    public static bool HasTwoParts(string text) =>
        text.Count(letter => letter == ':') == 1 && text.All(letter => letter == ':' || char.IsAsciiDigit(letter));

    private static IEnumerable<(string, double)> Called(double seconds, string names) => names.Split(' ').Select(name => (name, seconds));

    /// <summary>Whether only digits, points and spaces come before a colon.</summary>
    private static bool BeginsWithClock(TextScanner scanner)
    {
        scanner.Skip("0123456789. "u8);
        return scanner.TryTake(':');
    }

    /// <summary>Reads the rest of a text as h:mm, h:mm:ss or m:ss.f, perhaps after a number of days and a point, space or colon.</summary>
    private static double ReadClock(ref TextScanner scanner)
    {
        Digits days = new(Value: 0, Length: 1);
        Digits hours = scanner.TakeDigits();
        bool hasDays = scanner.TryTake('.') || scanner.TryTake(' ') || (scanner.Rest.Count((byte)':') == 3 && scanner.TryTake(':'));
        if (hasDays)
        {
            days = hours;
            hours = scanner.TakeDigits();
        }

        bool hasHours = days.Length > 0 && hours.Length > 0 && !(hasDays && hours.Value * Hour >= Day);
        double minutes = hasHours && scanner.TryTake(':') ? TakePair(ref scanner) : double.NaN;
        bool hasSeconds = scanner.TryTake(':');
        double seconds = hasSeconds ? TakePair(ref scanner) : 0;
        bool hasFraction = scanner.TryTake('.') || scanner.TryTake(',');
        double fraction = hasFraction ? TimeOfDayText.AddDecimals(0, ref scanner) : 0;
        if (!scanner.IsAtEnd)
        {
            return double.NaN;
        }

        // Only seconds are written with a fraction, so 12:30.5 begins with its minutes.
        if (hasFraction && !hasSeconds)
        {
            return hasDays ? double.NaN : (hours.Value * Minute) + minutes + fraction;
        }

        return (days.Value * Day) + (hours.Value * Hour) + (minutes * Minute) + seconds + fraction;
    }

    private static double TakePair(ref TextScanner scanner)
    {
        Digits digits = scanner.TakeDigits();
        return digits is { Length: 1 or 2, Value: < Sexagesimal } ? digits.Value : double.NaN;
    }

    private static double TakeNumber(ref TextScanner scanner)
    {
        Digits whole = scanner.TakeDigits();
        if (whole.Length == 0)
        {
            return double.NaN;
        }

        return scanner.TryTake('.') ? TimeOfDayText.AddDecimals(whole.Value, ref scanner) : whole.Value;
    }

    /// <summary>The seconds in the unit that is named next, or NaN. In ISO 8601 a unit is one letter, and a T may follow it.</summary>
    private static double TakeUnit(ref TextScanner scanner, bool isIso)
    {
        ReadOnlySpan<byte> word = isIso && scanner.TryTake("D"u8) ? "d"u8 : scanner.TakeWord();
        foreach ((string name, double seconds) in Units)
        {
            if (Ascii.EqualsIgnoreCase(word, name))
            {
                return seconds;
            }
        }

        return double.NaN;
    }
}
