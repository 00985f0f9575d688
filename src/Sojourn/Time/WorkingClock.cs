namespace Sojourn.Time;

/// <summary>
/// A clock that runs only in working hours, and stands still on holidays. Its readings are working seconds since a Monday, and local
/// times are seconds since 1970 began on the wall clock.
/// </summary>
internal sealed class WorkingClock : IEquatable<WorkingClock>
{
    private const double Minute = 60;
    private const double Day = Moment.SecondsPerDay;
    private const double Week = WorkingWeek.DaysPerWeek * Day;

    /// <summary>The first Monday of 1970.</summary>
    private const double Monday = 4 * Day;

    /// <summary>By minute of the week, the working minutes before it; and last those of the whole week.</summary>
    private readonly int[] minutesBefore;

    // By holiday, in order: its midnight, and the working seconds that the holidays before it took. The last of those is the total.
    private readonly double[] holidays;
    private readonly double[] lostBefore;

    private readonly int workingDays;

    public WorkingClock(string hours, IEnumerable<DateOnly> holidayDates)
    {
        bool[] isWorked = WorkingWeek.Parse(hours, out workingDays);
        minutesBefore = new int[isWorked.Length + 1];
        for (int minute = 0; minute < isWorked.Length; minute++)
        {
            minutesBefore[minute + 1] = minutesBefore[minute] + (isWorked[minute] ? 1 : 0);
        }

        holidays = [.. holidayDates.Select(date => ((Moment)date).Value).Distinct().Order()];
        lostBefore = new double[holidays.Length + 1];
        for (int i = 0; i < holidays.Length; i++)
        {
            lostBefore[i + 1] = lostBefore[i] + WithoutHolidays(holidays[i] + Day) - WithoutHolidays(holidays[i]);
        }
    }

    private double SecondsPerWeek => minutesBefore[^1] * Minute;

    /// <summary>A length in working seconds. A day is an average working day, and a longer unit holds its share of working weeks.</summary>
    public double SecondsIn(Duration length) =>
        length.Unit switch
        {
            TimeUnit.Day => length.Value * SecondsPerWeek / workingDays,
            >= TimeUnit.Week => length.Seconds / Week * SecondsPerWeek,
            _ => length.Seconds,
        };

    public double ReadingAt(double local)
    {
        double midnight = Math.Floor(local / Day) * Day;
        int holiday = Array.BinarySearch(holidays, midnight);
        return holiday >= 0 ? WithoutHolidays(midnight) - lostBefore[holiday] : WithoutHolidays(local) - lostBefore[~holiday];
    }

    /// <summary>The local time of a reading. Where the clock stands still on it, the time at which work begins again.</summary>
    public double TimeOf(double reading)
    {
        int passed = CountUpTo(holidays.Length, holiday => ReadingAt(holidays[holiday]) <= reading);
        double worked = reading + lostBefore[passed];
        double weeks = Math.Floor(worked / SecondsPerWeek);
        double inWeek = worked - (weeks * SecondsPerWeek);
        int minute = CountUpTo(minutesBefore.Length - 1, minute => minutesBefore[minute + 1] * Minute <= inWeek);
        return Monday + (weeks * Week) + (minute * Minute) + inWeek - (minutesBefore[minute] * Minute);
    }

    /// <summary>Whether both have the same hours. Their holidays may differ, for a list grows as the years pass.</summary>
    public bool Equals(WorkingClock? other) => other is not null && minutesBefore.AsSpan().SequenceEqual(other.minutesBefore);

    public override bool Equals(object? obj) => Equals(obj as WorkingClock);

    public override int GetHashCode() => minutesBefore[^1];

    /// <summary>How many of some numbers from 0 meet a condition that holds for the first few, by bisection.</summary>
    private static int CountUpTo(int count, Func<int, bool> holds)
    {
        int low = 0;
        int high = count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (holds(middle))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private double WithoutHolidays(double local)
    {
        double weeks = Math.Floor((local - Monday) / Week);
        double inWeek = local - Monday - (weeks * Week);
        int minute = Math.Clamp((int)(inWeek / Minute), 0, minutesBefore.Length - 2);
        int isWorked = minutesBefore[minute + 1] - minutesBefore[minute];
        return (weeks * SecondsPerWeek) + (minutesBefore[minute] * Minute) + (isWorked * (inWeek - (minute * Minute)));
    }
}
