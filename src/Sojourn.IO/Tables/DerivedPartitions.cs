using System.Globalization;

namespace Sojourn.IO.Tables;

/// <summary>
/// Finds the partition columns, such as date or month, that only repeat part of a time in the files. Their names are those of a
/// column of times, but to take one for it would round every time to the day or worse.
/// </summary>
internal static class DerivedPartitions
{
    private const int IsoDateLength = 10;

    /// <summary>The forms of a partition's value, besides a month, a week, a day or an hour by itself.</summary>
    private static readonly string[] Formats = ["yyyy-MM-dd", "yyyyMMdd", "yyyy-MM", "yyyyMM", "yyyy-MM-01", "yyyy"];
    private static readonly string[] CalendarNames = ["month", "week", "day", "hour"];

    /// <summary>A partition may be named in another zone than that of the times.</summary>
    private static readonly int[] DaysAway = [0, -1, 1];

    /// <summary>Those of some partition columns that are derived, going by the first rows of the first, middle and last files.</summary>
    public static string[] Among(string[] keys, IReadOnlyList<ParquetPart> parts, Func<ParquetPart, RowReader> open)
    {
        // For each key, the columns of which it has been a part in every row so far.
        var sources = new Dictionary<string, HashSet<string>>();
        foreach (ParquetPart part in new[] { parts[0], parts[parts.Count / 2], parts[^1] }.Distinct())
        {
            using RowReader reader = open(part with { Partitions = [] });
            reader.Next();
            string[] names = reader.Texts();
            for (int row = 0; row < Table.SampleRows && reader.Next(); row++)
            {
                foreach (string key in keys.Where(key => PartitionNames.ValueOf(key, part.Partitions).Length > 0))
                {
                    string value = PartitionNames.ValueOf(key, part.Partitions);
                    sources.TryAdd(key, [.. names]);
                    HashSet<string> left = sources[key];
                    bool IsStillSource(string name, int column) =>
                        left.Contains(name) && IsPartOf(reader.TextEvenIfBulky(new Column(column)), key, value);

                    left.IntersectWith([.. names.Where(IsStillSource)]);
                }
            }
        }

        return Array.FindAll(keys, key => sources.GetValueOrDefault(key)?.Count > 0);
    }

    private static bool IsPartOf(string cell, string key, string value)
    {
        ReadOnlySpan<char> start = cell.AsSpan(0, Math.Min(cell.Length, IsoDateLength));
        if (!DateOnly.TryParseExact(start, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day))
        {
            return false;
        }

        if (CalendarNames.Contains(key, StringComparer.OrdinalIgnoreCase) && value.Length <= 2)
        {
            return IsCalendarNumber(day, key.ToUpperInvariant(), value, hasTimeOfDay: cell.Length > IsoDateLength);
        }

        return Around(day).Any(near => Formats.Any(format => value == near.ToString(format, CultureInfo.InvariantCulture)));
    }

    private static bool IsCalendarNumber(DateOnly day, string key, string value, bool hasTimeOfDay)
    {
        if (!int.TryParse(value, CultureInfo.InvariantCulture, out int number))
        {
            return false;
        }

        return key switch
        {
            "MONTH" => Around(day).Any(near => near.Month == number),
            "WEEK" => Math.Abs(ISOWeek.GetWeekOfYear(day) - number) <= 1,
            "DAY" => Around(day).Any(near => near.Day == number),
            _ => hasTimeOfDay || number == 0,
        };
    }

    private static IEnumerable<DateOnly> Around(DateOnly day) =>
        DaysAway.Select(days => DateOnly.FromDayNumber(Math.Clamp(day.DayNumber + days, 0, DateOnly.MaxValue.DayNumber)));
}
