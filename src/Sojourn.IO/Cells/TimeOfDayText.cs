using System.Text;

namespace Sojourn.IO.Cells;

/// <summary>Reads a time of day such as 18:30, 183005, 18:30:05.2 or 6:30 PM, and then any zone or offset such as Z or +01:00.</summary>
internal static class TimeOfDayText
{
    private const int SecondsPerMinute = 60;
    private const int MinutesPerHour = 60;
    private const int SecondsPerHour = 3600;
    private const int HoursPerHalfDay = 12;

    /// <summary>A minute, and so a day, may end with a leap second.</summary>
    private const int LeapSecond = 1;

    /// <summary>No time zone is further from UTC.</summary>
    private const int MaxOffsetHours = 14;

    /// <summary>Some programs put this before AM and PM.</summary>
    private static ReadOnlySpan<byte> NarrowNoBreakSpace => [0xE2, 0x80, 0xAF];

    /// <summary>The seconds since midnight, in UTC if the text gives its offset; or NaN if it is not a time of day.</summary>
    public static double Read(ReadOnlySpan<byte> text, out int? offset)
    {
        offset = null;
        var scanner = new TextScanner(text);
        scanner.Skip(" ,T_"u8);
        if (!TryTakeClock(ref scanner, out int hour, out int minute, out int wholeSeconds))
        {
            return double.NaN;
        }

        double second = scanner.TryTake('.') || scanner.TryTake(',') ? AddDecimals(wholeSeconds, ref scanner) : wholeSeconds;
        if (scanner.IsAtEnd)
        {
            return SecondsOf(hour, minute, second);
        }

        ReadOnlySpan<byte> word = TakeWordAfterSpaces(ref scanner);
        bool? isAfternoon = null;
        if (NamesHalfDay(word))
        {
            isAfternoon = Ascii.EqualsIgnoreCase(word, "pm");
            word = TakeWordAfterSpaces(ref scanner);
        }

        bool isValid = TryTakeOffset(word, ref scanner, out offset) && (isAfternoon is null || hour is >= 1 and <= HoursPerHalfDay);
        bool isComplete = scanner.IsAtEnd || (offset is not null && scanner.Rest.SequenceEqual(" UTC"u8));
        return isValid && isComplete ? SecondsOf(hour, minute, second, isAfternoon) - (offset ?? 0) : double.NaN;
    }

    /// <summary>The seconds since midnight, or NaN if no clock shows this time.</summary>
    /// <param name="hour">The hour.</param>
    /// <param name="minute">The minute.</param>
    /// <param name="second">The second.</param>
    /// <param name="isAfternoon">Whether the time has PM or AM, or null if it has neither.</param>
    public static double SecondsOf(int hour, int minute, double second, bool? isAfternoon = null)
    {
        if (isAfternoon == false && hour > HoursPerHalfDay)
        {
            return double.NaN;
        }

        if (isAfternoon is bool isLate && hour <= HoursPerHalfDay)
        {
            hour = (hour % HoursPerHalfDay) + (isLate ? HoursPerHalfDay : 0);
        }

        double time = ((double)hour * SecondsPerHour) + (minute * SecondsPerMinute) + second;
        bool exists = minute < MinutesPerHour && second < SecondsPerMinute + LeapSecond && time <= Moment.SecondsPerDay + LeapSecond;
        return exists ? time : double.NaN;
    }

    /// <summary>Adds to a number the digits that follow its decimal mark.</summary>
    public static double AddDecimals(double whole, ref TextScanner scanner)
    {
        double unit = 0.1;
        while (scanner.TryTakeDigit(out int digit))
        {
            whole += unit * digit;
            unit /= 10;
        }

        return whole;
    }

    /// <summary>Takes an offset if one comes next, and is false if it is faulty.</summary>
    /// <param name="zone">The word after the time, which may be empty.</param>
    /// <param name="scanner">What follows that word.</param>
    /// <param name="offset">The seconds ahead of UTC, or null if the text neither names UTC nor gives an offset.</param>
    public static bool TryTakeOffset(scoped ReadOnlySpan<byte> zone, scoped ref TextScanner scanner, out int? offset)
    {
        offset = zone.IsEmpty ? null : 0;
        if (!zone.IsEmpty && !NamesUtc(zone))
        {
            return false;
        }

        bool isAhead = scanner.TryTake('+');
        if (!isAhead && !scanner.TryTake('-'))
        {
            return true;
        }

        int? size = TakeOffsetSize(ref scanner);
        offset = isAhead ? size : -size;
        return size is not null;
    }

    private static bool NamesHalfDay(ReadOnlySpan<byte> word) => Ascii.EqualsIgnoreCase(word, "am") || Ascii.EqualsIgnoreCase(word, "pm");

    /// <summary>Takes hours, minutes and perhaps seconds, with colons or in compact form.</summary>
    private static bool TryTakeClock(ref TextScanner scanner, out int hour, out int minute, out int second)
    {
        Digits digits = scanner.TakeDigits();
        second = 0;
        if (digits.Length == 6)
        {
            second = digits.LastPair;
            digits = digits.WithoutLastPair;
        }

        if (digits.Length == 4)
        {
            hour = digits.WithoutLastPair.Value;
            minute = digits.LastPair;
            return true;
        }

        hour = digits.Value;
        minute = 0;
        if (digits.Length is not (1 or 2))
        {
            return false;
        }

        if (scanner.TryTake(':'))
        {
            return TryTakePair(ref scanner, out minute) && (!scanner.TryTake(':') || TryTakePair(ref scanner, out second));
        }

        // Oracle and Db2 write 18.30.05. Without its seconds, that could be a number of hours.
        if (scanner.TryTake('.'))
        {
            return TryTakePair(ref scanner, out minute) && scanner.TryTake('.') && TryTakePair(ref scanner, out second);
        }

        // An hour stands alone only in a form such as 6 PM.
        TextScanner ahead = scanner;
        return NamesHalfDay(TakeWordAfterSpaces(ref ahead));
    }

    private static bool TryTakePair(ref TextScanner scanner, out int value)
    {
        Digits digits = scanner.TakeDigits();
        value = digits.Value;
        return digits.Length == 2;
    }

    private static ReadOnlySpan<byte> TakeWordAfterSpaces(ref TextScanner scanner)
    {
        scanner.Skip(" "u8);
        scanner.TryTake(NarrowNoBreakSpace);
        return scanner.TakeWord();
    }

    private static bool NamesUtc(ReadOnlySpan<byte> zone) =>
        Ascii.EqualsIgnoreCase(zone, "z") || Ascii.EqualsIgnoreCase(zone, "utc") || Ascii.EqualsIgnoreCase(zone, "gmt");

    /// <summary>Takes an offset after its sign, as in 1, 01, 01:30 or 0130, and gives its seconds; or null if it is none.</summary>
    private static int? TakeOffsetSize(ref TextScanner scanner)
    {
        Digits digits = scanner.TakeDigits();
        int hours = digits.Value;
        int minutes = 0;
        if (digits.Length == 4)
        {
            hours = digits.WithoutLastPair.Value;
            minutes = digits.LastPair;
        }
        else if (digits.Length is not (1 or 2) || (scanner.TryTake(':') && !TryTakePair(ref scanner, out minutes)))
        {
            return null;
        }

        bool exists = hours <= MaxOffsetHours && minutes < MinutesPerHour;
        return exists ? (hours * SecondsPerHour) + (minutes * SecondsPerMinute) : null;
    }
}
