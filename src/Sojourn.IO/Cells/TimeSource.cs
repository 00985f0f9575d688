using Sojourn.IO.Tables;

namespace Sojourn.IO.Cells;

/// <summary>Where a row gives one of its times.</summary>
/// <param name="Date">The column with the whole time, or with its day. It is none where that is the day of the row's first time.</param>
/// <param name="TimeOfDay">The column with the time of day, where that is apart.</param>
internal sealed record TimeSource(Column Date, TimeOfDayColumn? TimeOfDay = null);
