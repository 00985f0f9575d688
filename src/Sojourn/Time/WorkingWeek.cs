using System.Globalization;
using System.Text.RegularExpressions;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Time;

/// <summary>Reads the hours of a week as people write them, such as "Mon-Fri 09:00-12:00 13:00-17:00; Sat 9-13".</summary>
internal static class WorkingWeek
{
    public const int MinutesPerDay = 24 * MinutesPerHour;
    public const int DaysPerWeek = 7;

    private const int MinutesPerHour = 60;
    private const int MinLettersOfDay = 2;

    private static readonly string[] DayNames = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    /// <summary>A day or a range of days, a range of hours, or anything else that is not a separator.</summary>
    private static readonly Regex Part = new(
        @"(?<day>[a-z]+)(\s*[-–]\s*(?<day>[a-z]+))?"
            + @"|(?<time>[0-9]{1,2}([:.][0-9]{2})?)\s*[-–]\s*(?<time>[0-9]{1,2}([:.][0-9]{2})?)|[^\s,;]+",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>Whether each minute of the week, from Monday's first, is worked.</summary>
    /// <param name="text">Days, each list of which is followed by its hours. Days without hours are worked throughout.</param>
    /// <param name="workingDays">Receives the number of days on which work begins.</param>
    public static bool[] Parse(string text, out int workingDays)
    {
        List<(List<int> Days, List<(int From, int To)> Hours)> groups = [];
        foreach (Match part in Part.Matches(text))
        {
            CaptureCollection days = part.Groups["day"].Captures;
            CaptureCollection times = part.Groups["time"].Captures;
            if (days.Count > 0)
            {
                if (groups.Count == 0 || groups[^1].Hours.Count > 0)
                {
                    groups.Add(([], []));
                }

                groups[^1].Days.AddRange(DaysFrom(DayOf(days[0].Value), DayOf(days[^1].Value)));
            }
            else if (times.Count > 0 && groups.Count > 0)
            {
                groups[^1].Hours.Add(HoursOf(part.Value, times[0].Value, times[1].Value));
            }
            else
            {
                throw Invalid($"{Words.Quote(part.Value)} is neither a day nor the hours of days named before it");
            }
        }

        if (groups.Count == 0)
        {
            throw Invalid("no day is named");
        }

        bool[] isWorked = new bool[DaysPerWeek * MinutesPerDay];
        foreach ((List<int> days, List<(int From, int To)> hours) in groups)
        {
            foreach ((int from, int to) in hours.DefaultIfEmpty((0, MinutesPerDay)))
            {
                foreach (int minute in days.SelectMany(day => Enumerable.Range((day * MinutesPerDay) + from, to - from)))
                {
                    isWorked[minute % isWorked.Length] = true;
                }
            }
        }

        workingDays = groups.SelectMany(group => group.Days).Distinct().Count();
        return isWorked;
    }

    private static IEnumerable<int> DaysFrom(int first, int last) =>
        Enumerable.Range(first, 1 + ((last - first + DaysPerWeek) % DaysPerWeek)).Select(day => day % DaysPerWeek);

    private static int DayOf(string name)
    {
        int day = Array.FindIndex(DayNames, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        if (day < 0 || name.Length < MinLettersOfDay)
        {
            throw Invalid($"{Words.Quote(name)} is no day of the week");
        }

        return day;
    }

    /// <summary>The minutes from midnight at which work begins and ends. A night shift ends on the next day.</summary>
    private static (int From, int To) HoursOf(string range, string start, string end)
    {
        int from = MinuteOf(start);
        int to = MinuteOf(end);

        // Nine to five is a day's work far more often than a shift of twenty hours, and the difference would go unnoticed.
        if (to < from && from <= MinutesPerDay / 2 && to > 0)
        {
            throw Invalid($"{Words.Quote(range)} ends before it begins. Use the 24-hour clock");
        }

        return (from, to > from ? to : to + MinutesPerDay);
    }

    private static int MinuteOf(string time)
    {
        int[] parts = Array.ConvertAll(time.Split(':', '.'), part => int.Parse(part, CultureInfo.InvariantCulture));
        int minutes = parts.Length > 1 ? parts[1] : 0;
        int minuteOfDay = (parts[0] * MinutesPerHour) + minutes;
        if (minutes >= MinutesPerHour || minuteOfDay > MinutesPerDay)
        {
            throw Invalid($"{Words.Quote(time)} is no time of day");
        }

        return minuteOfDay;
    }

    private static SojournException Invalid(string problem) =>
        new(ErrorCode.InvalidOption, $"{Option.WorkingHours}: {problem}. Write them as in 'Mon-Fri 09:00-17:00; Sat 09:00-13:00'.");
}
