namespace Sojourn.Ingestion;

/// <summary>Counts how many dates fit each way of dating monthly data: a fixed day of the month, or the month's end or start.</summary>
internal sealed class MonthlyDates
{
    private const int WeekendDays = 2;

    /// <summary>By the day of the month, from 1.</summary>
    private readonly long[] onDay = new long[32];
    private long onLastDay;

    // These two also count the very last or first day where that falls on a weekend.
    private long onLastWeekday;
    private long onFirstWeekday;

    /// <summary>The number of dates that fit the commonest of the ways.</summary>
    public long BestFit => Math.Max(Math.Max(onDay.Max(), onLastDay), Math.Max(onLastWeekday, onFirstWeekday));

    public void Add(DateTime date)
    {
        (int year, int month, int day) = date;
        int daysBefore = day - 1;
        int daysAfter = DateTime.DaysInMonth(year, month) - day;
        onDay[day]++;
        if (daysAfter == 0)
        {
            onLastDay++;
        }

        if (daysAfter == 0 || (daysAfter <= WeekendDays && date.DayOfWeek == DayOfWeek.Friday))
        {
            onLastWeekday++;
        }

        if (daysBefore == 0 || (daysBefore <= WeekendDays && date.DayOfWeek == DayOfWeek.Monday))
        {
            onFirstWeekday++;
        }
    }
}
