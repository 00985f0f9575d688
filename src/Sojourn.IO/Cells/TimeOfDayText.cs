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

    /// <summary>The seconds since midnight in UTC, or NaN if the text is not a time of day.</summary>
    public static double Read(ReadOnlySpan<byte> text, out bool hasOffset)
    {
        hasOffset = false;
        var scanner = new TextScanner(text);
        scanner.Skip(" ,T_"u8);
        if (!TryTakeClock(ref scanner, out int hour, out int minute, out int wholeSeconds))
        {
            return double.NaN;
        }

        double second = AddFraction(wholeSeconds, ref scanner);
        ReadOnlySpan<byte> word = TakeWordAfterSpaces(ref scanner);
        bool isAfternoon = Ascii.EqualsIgnoreCase(word, "pm");
        if (isAfternoon || Ascii.EqualsIgnoreCase(word, "am"))
        {
            if (hour is < 1 or > HoursPerHalfDay)
            {
                return double.NaN;
            }

            hour = (hour % HoursPerHalfDay) + (isAfternoon ? HoursPerHalfDay : 0);
            word = TakeWordAfterSpaces(ref scanner);
        }

        double time = (hour * SecondsPerHour) + (minute * SecondsPerMinute) + second;
        bool exists = minute < MinutesPerHour && second < SecondsPerMinute + LeapSecond && time <= Moment.SecondsPerDay + LeapSecond;
        return exists ? time - ReadOffset(word, ref scanner, out hasOffset) : double.NaN;
    }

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
        bool hasMinutes = digits.Length is 1 or 2 && scanner.TryTake(':') && TryTakePair(ref scanner, out minute);
        return hasMinutes && (!scanner.TryTake(':') || TryTakePair(ref scanner, out second));
    }

    private static bool TryTakePair(ref TextScanner scanner, out int value)
    {
        Digits digits = scanner.TakeDigits();
        value = digits.Value;
        return digits.Length == 2;
    }

    private static double AddFraction(double second, ref TextScanner scanner)
    {
        if (!scanner.TryTake('.') && !scanner.TryTake(','))
        {
            return second;
        }

        double unit = 0.1;
        while (scanner.TryTakeDigit(out int digit))
        {
            second += unit * digit;
            unit /= 10;
        }

        return second;
    }

    private static ReadOnlySpan<byte> TakeWordAfterSpaces(ref TextScanner scanner)
    {
        scanner.Skip(" "u8);
        return scanner.TakeWord();
    }

    /// <summary>The seconds ahead of UTC, or NaN if the rest of the text is not an offset. With no text left it is 0.</summary>
    /// <param name="zone">The word after the time, which may be empty.</param>
    /// <param name="scanner">What follows that word.</param>
    /// <param name="isGiven">Whether the text names UTC or gives an offset.</param>
    private static double ReadOffset(scoped ReadOnlySpan<byte> zone, ref TextScanner scanner, out bool isGiven)
    {
        isGiven = !zone.IsEmpty;
        if (isGiven && !NamesUtc(zone))
        {
            return double.NaN;
        }

        int offset = 0;
        bool isAhead = scanner.TryTake('+');
        if (isAhead || scanner.TryTake('-'))
        {
            if (TakeOffsetSize(ref scanner) is not int size)
            {
                return double.NaN;
            }

            offset = isAhead ? size : -size;
            isGiven = true;
        }

        bool isComplete = scanner.IsAtEnd || (isGiven && scanner.Rest.SequenceEqual(" UTC"u8));
        return isComplete ? offset : double.NaN;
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
