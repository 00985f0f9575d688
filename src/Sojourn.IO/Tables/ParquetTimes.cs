using System.Buffers.Binary;
using System.Globalization;

namespace Sojourn.IO.Tables;

/// <summary>Parquet's dates, times and durations as the text that <see cref="CellSpool"/> writes for their .NET types.</summary>
internal static class ParquetTimes
{
    // The units, in nanoseconds.
    public const long Nanosecond = 1;
    public const long Microsecond = 1_000;
    public const long Millisecond = 1_000_000;
    public const long Second = 1_000_000_000;
    private const long Day = 86_400 * Second;

    private const int JulianDayOfUnixEpoch = 2_440_588;

    /// <summary>The date that stands for an end that never comes.</summary>
    private const string Infinity = "9999-12-31";
    private const string NegativeInfinity = "-infinity";

    /// <summary>DuckDB writes infinity as the largest number of the type, and minus infinity as its negative.</summary>
    public static string Date(int days) =>
        days switch
        {
            int.MaxValue => Infinity,
            <= -int.MaxValue => NegativeInfinity,
            _ => Moment((Int128)days * Day, DateTimeKind.Unspecified),
        };

    public static string Timestamp(long count, long unit, DateTimeKind kind) =>
        count switch
        {
            long.MaxValue => Infinity,
            <= -long.MaxValue => NegativeInfinity,
            _ => Moment((Int128)count * unit, kind),
        };

    /// <summary>The 96-bit timestamp: the nanoseconds of the day in two halves, and then the Julian day.</summary>
    public static string Timestamp(int low, int high, int julianDay, DateTimeKind kind)
    {
        long nanoseconds = ((long)high << 32) | (uint)low;
        return Moment((((Int128)julianDay - JulianDayOfUnixEpoch) * Day) + nanoseconds, kind);
    }

    /// <summary>Beyond a day this is a duration, as fastparquet writes one.</summary>
    public static string TimeOfDay(long count, long unit)
    {
        Int128 nanoseconds = (Int128)count * unit;
        bool isInDay = nanoseconds >= 0 && nanoseconds < Day;
        return isInDay ? CellSpool.TextOf(new TimeOnly((long)nanoseconds / TimeSpan.NanosecondsPerTick)) : Duration(nanoseconds);
    }

    public static string Duration(Int128 nanoseconds)
    {
        Int128 ticks = nanoseconds / TimeSpan.NanosecondsPerTick;
        return Int128.Abs(ticks) > long.MaxValue ? "a duration out of range" : CellSpool.TextOf(new TimeSpan((long)ticks));
    }

    /// <summary>An interval is a count each of months, days and milliseconds. Months have no one length, so they are no duration.</summary>
    public static string Interval(ReadOnlySpan<byte> bytes)
    {
        int months = BinaryPrimitives.ReadInt32LittleEndian(bytes);
        int days = BinaryPrimitives.ReadInt32LittleEndian(bytes[sizeof(int)..]);
        uint milliseconds = BinaryPrimitives.ReadUInt32LittleEndian(bytes[(2 * sizeof(int))..]);
        if (months != 0)
        {
            return string.Create(CultureInfo.InvariantCulture, $"an interval with {months} calendar months");
        }

        return Duration(((Int128)days * Day) + (milliseconds * Millisecond));
    }

    /// <summary>A moment outside the calendar is more likely in the wrong unit than infinite, so it is given as no date at all.</summary>
    private static string Moment(Int128 nanosecondsSinceEpoch, DateTimeKind kind)
    {
        Int128 ticks = DateTime.UnixEpoch.Ticks + (nanosecondsSinceEpoch / TimeSpan.NanosecondsPerTick);
        if (ticks < 0 || ticks >= DateTime.MaxValue.Ticks + TimeSpan.TicksPerDay)
        {
            return "a date outside the years 1 to 9999";
        }

        // The last day of 9999 in a zone west of Greenwich ends a little later in UTC.
        return ticks > DateTime.MaxValue.Ticks ? Infinity : CellSpool.TextOf(new DateTime((long)ticks, kind));
    }
}
