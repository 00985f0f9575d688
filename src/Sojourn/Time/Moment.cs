using System.Globalization;

namespace Sojourn;

/// <summary>A point in time: a plain number, or a date. Numbers and .NET's date types convert to it.</summary>
public readonly record struct Moment
{
    internal const double SecondsPerDay = 86400;

    internal Moment(double value, bool isDate) => (Value, IsDate) = (value, isDate);

    /// <summary>The number itself, or for a date the seconds since 1970 began in UTC.</summary>
    public double Value { get; }

    /// <summary>Whether this is a date.</summary>
    public bool IsDate { get; }

    /// <summary>A time on the data's own clock.</summary>
    public static implicit operator Moment(double time) => new(time, isDate: false);

    /// <summary>A date and time, its offset converted.</summary>
    public static implicit operator Moment(DateTimeOffset time) => new(SecondsOf(time.UtcDateTime), isDate: true);

    /// <summary>A date and time as it reads on the clock, whatever its kind.</summary>
    public static implicit operator Moment(DateTime time) => new(SecondsOf(time), isDate: true);

    /// <summary>The start of a day.</summary>
    public static implicit operator Moment(DateOnly day) => day.ToDateTime(TimeOnly.MinValue);

    /// <summary>The number, or the date in ISO 8601.</summary>
    public override string ToString() =>
        IsDate
            ? DateOf(Value).ToString(Value % SecondsPerDay == 0 ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture)
            : Value.ToString("R", CultureInfo.InvariantCulture);

    internal static double SecondsOf(DateTime time)
    {
        (long seconds, long ticks) = Math.DivRem((time - DateTime.UnixEpoch).Ticks, TimeSpan.TicksPerSecond);
        return seconds + ((double)ticks / TimeSpan.TicksPerSecond);
    }

    internal static DateTime DateOf(double seconds) =>
        DateTime.UnixEpoch.AddTicks(
            (long)Math.Round(Math.Clamp(seconds, -62135596800, 253402300799) * 1000) * TimeSpan.TicksPerMillisecond
        );
}
