using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Reads a column of lengths of time, which are all plain numbers or all say their units, as 02:30:00 does.</summary>
internal sealed class LengthColumn
{
    private readonly Header header;
    private readonly Column column;
    private readonly NumberColumn numbers;

    /// <summary>A cell such as 2:30, where the column has any.</summary>
    private readonly string? withTwoParts;

    /// <param name="header">The table's header.</param>
    /// <param name="column">The column, which need not exist.</param>
    /// <param name="numbers">Reads its plain numbers.</param>
    public LengthColumn(Header header, Column column, NumberColumn numbers)
    {
        this.header = header;
        this.column = column;
        this.numbers = numbers;

        // A zero is the same in any unit, so it speaks for neither form.
        static bool IsTelling(string cell) => cell != "0" && !MissingCells.IsMissing(cell);

        string[] sample = [.. header.Values(column).Where(IsTelling)];
        if (sample.Length == 0 && column.Exists)
        {
            sample = [.. header.Scan([column]).Select(cell => cell.Text).Where(IsTelling).Take(Table.SampleRows)];
        }

        int withUnits = sample.Count(cell => double.IsFinite(DurationText.Read(Encoding.UTF8.GetBytes(cell))));
        HasUnits = withUnits > sample.Count(NumberText.LooksLikeNumber);
        withTwoParts = HasUnits ? Array.Find(sample, DurationText.HasTwoParts) : null;
    }

    /// <summary>Whether the cells say their units.</summary>
    public bool HasUnits { get; }

    public bool HoldsPlainNumbers => column.Exists && !HasUnits;

    public IEnumerable<Note> Notes()
    {
        if (withTwoParts is not null)
        {
            yield return new Note(
                NoteCode.DurationUnit,
                $"Took lengths such as {Words.Quote(withTwoParts)} in {header.Quoted(column)} as hours and minutes. "
                    + $"Minutes and seconds must have their hours too, as in 0:02:30."
            );
        }
    }

    /// <summary>The plain number in a cell or, where the cells say their units, its seconds; or null if it is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? Read(RowReader row) => HasUnits ? ReadSeconds(row) : numbers.ReadSize(row, column);

    /// <summary>A cell's length in the unit of the raw times of a grid that has no dates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? Read(RowReader row, TimeGrid grid) => HasUnits ? ReadSeconds(row) / SecondsPerUnit(grid) : numbers.ReadSize(row, column);

    private double SecondsPerUnit(TimeGrid grid)
    {
        TimeUnit? named = grid.Step.Unit == TimeUnit.None ? Duration.UnitCalled(grid.UnitName) : grid.Step.Unit;
        if (named is not TimeUnit unit)
        {
            throw new SojournException(
                ErrorCode.MissingOption,
                $"the lengths in column {header.Quoted(column)} say their units, but the other times are plain numbers. "
                    + $"Name the unit of those with {Option.UnitName}."
            );
        }

        return new Duration(1, unit).Seconds;
    }

    private double? ReadSeconds(RowReader row)
    {
        ReadOnlySpan<byte> cell = row[column];
        if (MissingCells.IsMissing(cell))
        {
            return null;
        }

        double seconds = cell is [(byte)'0'] ? 0 : DurationText.Read(cell);
        if (double.IsNaN(seconds))
        {
            string fault = cell[0] == '-' ? "negative" : "not a length such as 02:30:00, as the others are";
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"{Words.Quote(row.Text(column))} in column {header.Quoted(column)} is {fault}. Mend or remove the row."
            );
        }

        return seconds;
    }
}
