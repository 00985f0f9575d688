namespace Sojourn.IO.Cells;

/// <summary>A way of writing dates as counts of some unit since a fixed moment.</summary>
/// <param name="SecondsPerUnit">The length of the unit.</param>
/// <param name="CountAt1970">The count at the start of 1970.</param>
/// <param name="IsUtc">Whether the counts are in UTC. A spreadsheet's are local times.</param>
internal sealed record Epoch(double SecondsPerUnit, double CountAt1970, bool IsUtc)
{
    public DateReading Read(double count) => new(ToSeconds(count), Offset: IsUtc ? 0 : null);

    /// <summary>The seconds since 1970, to the millisecond, as a spreadsheet's fraction of a day is no exact number of seconds.</summary>
    public double ToSeconds(double count) => Math.Round((count - CountAt1970) * SecondsPerUnit, digits: 3);
}
