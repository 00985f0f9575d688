using Sojourn.IO.Tables;
using Sojourn.Time;

namespace Sojourn.IO.Cells;

/// <summary>
/// Converts a table's local times to UTC. When a time in a repeated hour is first met, the table is read once to settle all such times,
/// so every pass reads them alike.
/// </summary>
/// <param name="zone">The zone.</param>
/// <param name="header">The table's header.</param>
/// <param name="columns">The columns of times, in the order in which a row's times follow one another.</param>
/// <param name="id">The column of subjects.</param>
/// <param name="parse">Reads a time as it is written.</param>
internal sealed class LocalTimes(Zone zone, Header header, Column[] columns, Column id, Func<RowReader, Column, DateReading> parse)
{
    private readonly ClockChanges changes = new(zone);
    private bool isSettled;

    public IEnumerable<Note> Notes() => changes.Notes(header.Table.Describe);

    /// <inheritdoc cref="Zone.MayRunBack"/>
    public bool MayRunBack(double before, double after) => zone.MayRunBack(before, after);

    public double ToUtc(double local, long line, Column column)
    {
        LocalTime time = zone.Resolve(local);
        if (time.IsRepeated && !isSettled)
        {
            SettleRepeatedTimes();
        }

        return changes.ToUtc(time, line, time.IsRepeated ? Array.IndexOf(columns, column) : 0);
    }

    private void SettleRepeatedTimes()
    {
        double[] times = new double[columns.Length];
        foreach (RowReader row in header.Rows())
        {
            for (int index = 0; index < columns.Length; index++)
            {
                DateReading date = parse(row, columns[index]);
                times[index] = date.HasOffset ? double.NaN : date.Seconds;
            }

            changes.AddRow(row.Line, row[id], times);
        }

        changes.Settle();
        isSettled = true;
    }
}
