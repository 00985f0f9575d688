namespace Sojourn.Ingestion;

/// <summary>Recognises local times that run back because the clocks did.</summary>
internal static class ClockChange
{
    private const double SecondsPerHour = 3600;

    /// <summary>Clocks go back in autumn: September to November in the north, and February to April in the south.</summary>
    private static readonly int[] AutumnMonths = [2, 3, 4, 9, 10, 11];

    /// <summary>Whether one time could follow another, if the clocks went back by an hour between them. They do so at night.</summary>
    public static bool CouldExplain(double before, double after, Pass pass)
    {
        if (!pass.Grid.IsDated || pass.Options.TimeZone is not null || before - after is not (> 0 and < SecondsPerHour))
        {
            return false;
        }

        DateTime clock = Moment.DateOf(after);
        return clock.Hour is < 4 or 23 && AutumnMonths.Contains(clock.Month);
    }
}
