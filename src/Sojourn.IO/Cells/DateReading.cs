namespace Sojourn.IO.Cells;

/// <summary>What <see cref="DateText"/> made of a cell.</summary>
/// <param name="Seconds">The seconds since 1970 began in UTC, or NaN if the cell is not a date.</param>
/// <param name="NeededOrder">Whether the date was three plain numbers, so that it depended on the order given.</param>
/// <param name="HasOffset">Whether the cell gave its offset from UTC.</param>
internal readonly record struct DateReading(double Seconds, bool NeededOrder = false, bool HasOffset = false)
{
    public bool IsDate => double.IsFinite(Seconds);
}
