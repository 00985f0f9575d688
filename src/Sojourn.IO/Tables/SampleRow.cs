namespace Sojourn.IO.Tables;

/// <summary>One of a table's first rows, as text.</summary>
internal sealed record SampleRow(long Line, string[] Cells)
{
    /// <summary>The number of cells that are not empty.</summary>
    public int FilledCells { get; } = Cells.Count(cell => cell.Length > 0);

    /// <summary>A cell, which is empty beyond the end of the row.</summary>
    public string this[Column column] => column.Exists && column.Index < Cells.Length ? Cells[column.Index] : "";
}
