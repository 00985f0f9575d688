using ExcelDataReader;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Gives the value of a merged cell, which a sheet stores only at its top left, to the cells that it covers.</summary>
/// <param name="ranges">The sheet's merged cells.</param>
/// <param name="columns">The sheet's column for each cell of a row, in rising order.</param>
/// <param name="filledColumns">The columns with any value of their own. A merge into another column only widens a cell.</param>
internal sealed class MergedCells(CellRange[] ranges, int[] columns, HashSet<int> filledColumns)
{
    private readonly ILookup<int, CellRange> byFirstRow = ranges.ToLookup(range => range.FromRow);
    private readonly List<Merge> open = [];
    private bool hasMetFullRow;
    private long filled;

    /// <summary>Fills in a row. The rows must come from the top down.</summary>
    public void Fill(int row, object?[] cells)
    {
        if (ranges.Length == 0)
        {
            return;
        }

        open.RemoveAll(merge => merge.Range.ToRow < row);
        foreach (CellRange range in byFirstRow[row])
        {
            int first = Array.BinarySearch(columns, range.FromColumn);
            if (first >= 0 && !IsEmpty(cells[first]))
            {
                open.Add(new Merge(range, first, cells[first]));
            }
        }

        int values = cells.Count(cell => !IsEmpty(cell));
        bool isTitle = values == 1 && open is [Merge only] && only.Range.FromRow == row;
        if (isTitle)
        {
            return;
        }

        if (!hasMetFullRow && IsUpperTierOfHeader(row, values))
        {
            Array.Clear(cells);
        }
        else
        {
            foreach (Merge merge in open)
            {
                Spread(merge, cells);
            }
        }

        hasMetFullRow |= values > 1;
    }

    public IEnumerable<Note> Notes()
    {
        if (filled > 0)
        {
            yield return new Note(NoteCode.FileFormat, $"Gave {Words.Count(filled, "cell")} the value of the merged cell over them.");
        }
    }

    private static bool IsEmpty(object? cell) => cell is null or "";

    /// <summary>In a header of two rows, each upper cell either reaches down into the lower row, or spans names that stand there.</summary>
    private bool IsUpperTierOfHeader(int row, int values)
    {
        int reachingDown = open.Count(merge => merge.Range.ToRow == row + 1);
        int spanning = open.Count(merge => merge.Range.ToRow == row && filledColumns.Contains(merge.Range.ToColumn));
        return reachingDown > 0 && spanning > 0 && reachingDown + spanning == values;
    }

    private void Spread(Merge merge, object?[] cells)
    {
        for (int index = merge.FirstCell; index < cells.Length && columns[index] <= merge.Range.ToColumn; index++)
        {
            if (IsEmpty(cells[index]) && filledColumns.Contains(columns[index]))
            {
                cells[index] = merge.Value;
                filled++;
            }
        }
    }

    private sealed record Merge(CellRange Range, int FirstCell, object? Value);
}
