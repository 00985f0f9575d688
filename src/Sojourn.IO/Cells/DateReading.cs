namespace Sojourn.IO.Cells;

/// <summary>What was made of a cell that should hold a date.</summary>
/// <param name="Seconds">The seconds since 1970 began, in UTC if the cell gave its offset; or NaN if the cell is not a date.</param>
/// <param name="NeededOrder">Whether the date was three plain numbers, so that it depended on the order given.</param>
/// <param name="MayLackYear">Whether it was a month's name and two digits, which were taken as the year but may be the day.</param>
/// <param name="Offset">The seconds ahead of UTC, where the cell gave them.</param>
internal readonly record struct DateReading(double Seconds, bool NeededOrder = false, bool MayLackYear = false, int? Offset = null)
{
    public static DateReading None => new(double.NaN);

    public bool IsDate => double.IsFinite(Seconds);

    public bool HasOffset => Offset.HasValue;

    /// <summary>The start of the day as it was written, whatever the offset.</summary>
    public double Day => Math.Floor((Seconds + (Offset ?? 0)) / Moment.SecondsPerDay) * Moment.SecondsPerDay;

    /// <summary>Whether the time as it was written is midnight.</summary>
    public bool IsWholeDay => Seconds + (Offset ?? 0) == Day;
}
