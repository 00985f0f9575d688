using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>
/// <see cref="HistoryOptions.MaxGap"/> or <see cref="HistoryOptions.Bridge"/> in raw time. Without the option, no silence
/// is too long, and no gap is bridged.
/// </summary>
internal readonly struct GapLimit
{
    /// <summary>Lets a gap of exactly the limit pass despite rounding error.</summary>
    private const double RoundingMargin = 1 + 1e-9;

    /// <summary>A calendar month may be some 2% longer than the average one in which the limit is measured.</summary>
    private const double CalendarMargin = 1.04;

    /// <summary>NaN where the option was not given, which makes both comparisons false.</summary>
    private readonly double limit = double.NaN;

    public GapLimit(Duration? maxGap, Option option, TimeGrid grid)
    {
        if (maxGap is Duration length)
        {
            limit = (grid.ToRaw(length, option) * (grid.IsCalendar ? CalendarMargin : RoundingMargin)) + grid.ClockChangeIn(length);
        }
    }

    public bool IsExceededBy(double silence) => silence > limit;

    public bool Bridges(double gap) => gap <= limit;
}
