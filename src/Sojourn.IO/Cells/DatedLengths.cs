using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.IO.Cells;

/// <summary>Adds lengths of time to dates.</summary>
/// <param name="step">The step that the user gave. Plain numbers are in its unit, or else in days.</param>
internal sealed class DatedLengths(Duration? step)
{
    // Within these bounds, adding months or years to a date cannot pass the year 9999.
    private const int MaxCalendarUnits = 1000;
    private const double MaxCalendarStart = 1e11;

    private readonly TimeUnit unit = step?.Unit ?? TimeUnit.Day;

    public IEnumerable<Note> Notes(params LengthColumn[] columns)
    {
        if (unit != TimeUnit.None && Array.Exists(columns, column => column.HoldsPlainNumbers))
        {
            string noun = new Duration(1, unit).Noun;
            yield return new Note(NoteCode.DurationUnit, $"Took lengths to be in {noun}s. The unit of {Option.Step} changes it.");
        }
    }

    /// <summary>The date a length from a column after another. Whole days, months and years follow the calendar.</summary>
    public double After(double time, double length, LengthColumn column, TimeGrid grid)
    {
        if (column.HasUnits)
        {
            // "3 days" from a date alone ends on a date alone, even where the clocks change.
            bool isInDays = length % Moment.SecondsPerDay == 0 && grid.IsWholeDay(time);
            return isInDays ? grid.DaysAfter(time, length / Moment.SecondsPerDay) : time + length;
        }

        if (unit == TimeUnit.None)
        {
            return time + length;
        }

        bool isWhole = length == Math.Floor(length);
        if (isWhole && unit >= TimeUnit.Month && length < MaxCalendarUnits && time < MaxCalendarStart)
        {
            return grid.MonthsAfter(time, (int)length * (unit == TimeUnit.Year ? TimeGrid.MonthsPerYear : 1));
        }

        var duration = new Duration(length, unit);
        bool isWholeDays = isWhole && unit is TimeUnit.Day or TimeUnit.Week;
        return isWholeDays ? grid.DaysAfter(time, duration.In(TimeUnit.Day)) : time + duration.Seconds;
    }
}
