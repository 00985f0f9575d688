using System.Globalization;
using Sojourn.Time;

namespace Sojourn;

/// <summary>A point in time: a plain number, or a date. Numbers and .NET's date types convert to it.</summary>
public readonly record struct Moment
{
    internal const double SecondsPerDay = 86_400;

    private const string TimestampFormat = "yyyy-MM-dd'T'HH:mm:ss.FFF";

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

    /// <summary>Whether this is a date that came without an offset, and so is a local time where the data have a time zone.</summary>
    internal bool IsLocal { get; private init; }

    /// <summary>The zone in which the date is shown, or null for UTC.</summary>
    internal Zone? ShownIn { get; init; }

    /// <summary>A time on the data's own clock.</summary>
    public static implicit operator Moment(double time) => new(time, isDate: false);

    /// <summary>A date and time, converted to UTC by its offset.</summary>
    public static implicit operator Moment(DateTimeOffset time) => new(SecondsOf(time.UtcDateTime), isDate: true);

    /// <summary>A date and time as it reads on the clock: in <see cref="HistoryOptions.TimeZone"/> unless its kind is UTC.</summary>
    public static implicit operator Moment(DateTime time) => OfDate(SecondsOf(time), isLocal: time.Kind != DateTimeKind.Utc);

    /// <summary>The start of a day.</summary>
    public static implicit operator Moment(DateOnly day) => day.ToDateTime(TimeOnly.MinValue);

    /// <summary>The number, or the date in ISO 8601.</summary>
    public override string ToString()
    {
        if (!IsDate)
        {
            return Value.ToString("R", CultureInfo.InvariantCulture);
        }

        int offset = ShownIn?.OffsetAt(Value) ?? 0;
        double local = ShownIn?.ToCalendar(Value) ?? Value;

        // Only its offset tells the second time that the clocks show something from the first.
        if (ShownIn?.IsSecondShowing(Value) == true)
        {
            return Format(local, TimestampFormat) + (offset < 0 ? "-" : "+") + Format(Math.Abs(offset), "HH:mm");
        }

        return Format(local, local % SecondsPerDay == 0 ? "yyyy-MM-dd" : TimestampFormat);
    }

    /// <summary>Whether both are the same number or the same date.</summary>
    public bool Equals(Moment other) => Value.Equals(other.Value) && IsDate == other.IsDate;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value, IsDate);

    /// <summary>A date that is in UTC, or that came without an offset.</summary>
    internal static Moment OfDate(double seconds, bool isLocal) => new(seconds, isDate: true) { IsLocal = isLocal };

    /// <summary>A text that is read back as the same moment in any time zone.</summary>
    internal string ToExactString() => IsDate && !IsLocal ? Format(Value, TimestampFormat) + "Z" : ToString();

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

    private static string Format(double seconds, string format) => DateOf(seconds).ToString(format, CultureInfo.InvariantCulture);
}
