using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>Chooses the grid for a series from the time between its rows, where the user gave no step.</summary>
internal sealed class SeriesStepChooser
{
    /// <summary>The usual time between rows is cut into at least so many steps, among which transitions may fall.</summary>
    private const int StepsBetweenVisits = 10;

    /// <summary>Rows lie on a grid if each gap is within this share of a step from a whole number of steps.</summary>
    private const double Jitter = 0.03;

    /// <summary>Dates are held to the millisecond.</summary>
    private const double MinStepSeconds = 0.001;

    private static readonly Duration[] CalendarSteps = [new(1, TimeUnit.Year), new(3, TimeUnit.Month), new(1, TimeUnit.Month)];

    private readonly Series series;

    /// <summary>The gaps between each subject's consecutive rows, the shortest first, without those of no length.</summary>
    private readonly Gap[] gaps;

    public SeriesStepChooser(Series series)
    {
        this.series = series;
        gaps = [.. series.Tracks.SelectMany(GapsOf).OrderBy(gap => gap.Length)];
    }

    private bool IsDated => series.Times == TimeKind.Date;

    /// <inheritdoc cref="Timeline.GridFor"/>
    public TimeGrid Choose(bool visits, List<Note> notes)
    {
        if (series.Options.Step is not null || series.Times == TimeKind.None || gaps.Length == 0)
        {
            return GridOf(series.Options.Step);
        }

        TimeGrid? evenGrid = visits ? null : StepsOfEvenRows().Select(step => GridOf(step)).FirstOrDefault(HoldsEveryRow);
        TimeGrid chosen = evenGrid ?? GridBetweenRows();
        notes.Add(StepChoice.NoteOn(chosen, "from the time between rows"));
        return chosen;
    }

    private static IEnumerable<Gap> GapsOf(Track track)
    {
        for (int row = 1; row < track.Times.Length; row++)
        {
            if (track.Times[row] > track.Times[row - 1])
            {
                yield return new Gap(track.Times[row - 1], track.Times[row]);
            }
        }
    }

    /// <summary>The steps at which the rows may be evenly spaced, in the order in which they are tried.</summary>
    private Duration[] StepsOfEvenRows()
    {
        double shortestGap = gaps[0].Length;
        if (IsDated)
        {
            // Between dates alone the gap is whole days, even where the clocks change.
            TimeGrid days = GridOf(step: null);
            if (days.IsWholeDay(gaps[0].From) && days.IsWholeDay(gaps[0].To))
            {
                shortestGap = days.ToCalendar(gaps[0].To) - days.ToCalendar(gaps[0].From);
            }

            Duration[] calendarSteps = days.Work is null ? [.. CalendarSteps] : [];
            return [.. calendarSteps, TimeSpan.FromSeconds(Math.Max(shortestGap, MinStepSeconds))];
        }

        // Nine digits leave out the rounding error of the difference.
        return [Duration.Parse(FormattableString.Invariant($"{shortestGap:G9}"))];
    }

    /// <summary>A grid with several steps between rows, but none finer than whole days or numbers where all rows lie on those.</summary>
    private TimeGrid GridBetweenRows()
    {
        TimeGrid usual = GridOf(step: null);
        double finest = HoldsEveryRow(usual) ? usual.StepInRawTime() : 0;
        double medianGap = gaps[gaps.Length / 2].Length;
        double target = Math.Max(finest, medianGap / StepsBetweenVisits);
        return GridOf(new RoundSteps(IsDated).AtMost(target));
    }

    private TimeGrid GridOf(Duration? step)
    {
        HistoryOptions options = series.Options;
        TimeGrid grid = TimeGrid.For(series.Times, step, options.TimeZone) with { UnitName = options.UnitName };
        return grid.InWorkingTime(options.WorkingHours, options.Holidays);
    }

    private bool HoldsEveryRow(TimeGrid grid)
    {
        double tolerance = Math.Max(Jitter, grid.Slack);
        return Array.TrueForAll(gaps, gap =>
        {
            double steps = grid.Between(gap.From, gap.To);
            return steps > 0.5 && Math.Abs(steps - Math.Round(steps)) < tolerance;
        });
    }

    private readonly record struct Gap(double From, double To)
    {
        public double Length => To - From;
    }
}
