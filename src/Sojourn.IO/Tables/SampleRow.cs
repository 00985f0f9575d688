namespace Sojourn.IO.Tables;

/// <summary>One of a table's first rows, as text.</summary>
internal sealed record SampleRow(long Line, string[] Cells)
{
    /// <summary>The number of cells that are not empty.</summary>
    public int FilledCells { get; } = Cells.Count(cell => cell.Length > 0);

    /// <summary>What took the row, and supplies the cells that it put off.</summary>
    public RowSampler? Sampler { get; init; }

    /// <summary>A cell, which is empty beyond the end of the row.</summary>
    public string this[Column column]
    {
        get
        {
            if (!column.Exists || column.Index >= Cells.Length)
            {
                return "";
            }

            Sampler?.Decode(column);
            return Cells[column.Index];
        }
    }
}
