using System.Globalization;

namespace Sojourn;

/// <summary>A point in time: a plain number, or a date. Numbers and .NET's date types convert to it.</summary>
public readonly record struct Moment
{
    internal const double SecondsPerDay = 86_400;

    // The first second of the year 1 and the last of the year 9999, between which DateTime lies.
    private const double MinDateSeconds = -62_135_596_800;
    private const double MaxDateSeconds = 253_402_300_799;

    internal Moment(double value, bool isDate)
    {
        Value = value;
        IsDate = isDate;
    }

    /// <summary>The number itself, or for a date the seconds since 1970 began in UTC.</summary>
    public double Value { get; }

    /// <summary>Whether this is a date.</summary>
    public bool IsDate { get; }

    /// <summary>A time on the data's own clock.</summary>
    public static implicit operator Moment(double time) => new(time, isDate: false);

    /// <summary>A date and time, converted to UTC by its offset.</summary>
    public static implicit operator Moment(DateTimeOffset time) => new(SecondsOf(time.UtcDateTime), isDate: true);

    /// <summary>A date and time as it reads on the clock, whatever its kind.</summary>
    public static implicit operator Moment(DateTime time) => new(SecondsOf(time), isDate: true);

    /// <summary>The start of a day.</summary>
    public static implicit operator Moment(DateOnly day) => day.ToDateTime(TimeOnly.MinValue);

    /// <summary>The number, or the date in ISO 8601.</summary>
    public override string ToString()
    {
        if (!IsDate)
        {
            return Value.ToString("R", CultureInfo.InvariantCulture);
        }

        bool isMidnight = Value % SecondsPerDay == 0;
        string format = isMidnight ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFF";
        return DateOf(Value).ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The seconds from the start of 1970 to a date.</summary>
    internal static double SecondsOf(DateTime time)
    {
        // A date's ticks have more digits than a double holds, so the whole seconds are split off first.
        (long seconds, long ticks) = Math.DivRem((time - DateTime.UnixEpoch).Ticks, TimeSpan.TicksPerSecond);
        return seconds + ((double)ticks / TimeSpan.TicksPerSecond);
    }

    /// <summary>The date so many seconds after the start of 1970, to the nearest millisecond and within the range of dates.</summary>
    internal static DateTime DateOf(double seconds)
    {
        double inRange = Math.Clamp(seconds, MinDateSeconds, MaxDateSeconds);
        long milliseconds = (long)Math.Round(inRange * TimeSpan.MillisecondsPerSecond);
        return DateTime.UnixEpoch.AddTicks(milliseconds * TimeSpan.TicksPerMillisecond);
    }
}
