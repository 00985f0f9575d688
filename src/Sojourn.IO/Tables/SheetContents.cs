using ExcelDataReader;

namespace Sojourn.IO.Tables;

/// <summary>The part of a sheet that holds anything. Formatting alone may stretch a sheet to 17 billion cells.</summary>
internal sealed class SheetContents
{
    /// <summary>Among so many columns, all that an .xls sheet has, empty ones stay, so that the others keep their numbers.</summary>
    private const int NearColumns = 256;

    private readonly HashSet<int> filledColumns = [];
    private readonly HashSet<int> filledRows = [];
    private readonly Dictionary<(int Row, int Column), string> faults = [];
    private readonly int rowCount;

    public SheetContents(IEnumerable<StoredCell> cells)
    {
        foreach (StoredCell cell in cells)
        {
            filledColumns.Add(cell.Column);
            filledRows.Add(cell.Row);
            rowCount = Math.Max(rowCount, cell.Row + 1);
            if (cell.Fault is string fault)
            {
                faults[(cell.Row, cell.Column)] = fault;
            }
        }
    }

    /// <summary>The rows of the sheet at whose top the reader stands.</summary>
    public IEnumerable<object?[]> Rows(IExcelDataReader reader, List<Note> notes)
    {
        int nearWidth = Math.Min(NearColumns, filledColumns.DefaultIfEmpty().Max() + 1);
        int[] columns = [.. Enumerable.Range(0, nearWidth).Union(filledColumns).Order()];
        var merged = new MergedCells(reader.MergeCells ?? [], columns, filledColumns);
        for (int row = 0; row < rowCount && reader.Read(); row++)
        {
            // Such a row stays empty under merged cells too: a record that is drawn two rows high is still one record.
            if (!filledRows.Contains(row))
            {
                yield return [];
                continue;
            }

            object?[] cells = Array.ConvertAll(columns, column => ValueOf(reader, row, column));
            merged.Fill(row, cells);
            yield return cells;
        }

        notes.AddRange(merged.Notes());
    }

    private object? ValueOf(IExcelDataReader reader, int row, int column)
    {
        if (faults.TryGetValue((row, column), out string? fault))
        {
            return fault == CellFaults.NotAvailable ? null : fault;
        }

        return WorkbookCells.ValueOf(reader, column);
    }
}
