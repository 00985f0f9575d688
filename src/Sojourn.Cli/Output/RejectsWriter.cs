namespace Sojourn.Cli.Output;

/// <summary>Writes the rows that were changed or left out: the place and the reason of each, and then its own cells.</summary>
internal static class RejectsWriter
{
    private static readonly string[] OwnColumns = ["file", "line", "action", "reason"];

    public static void Write(IReadOnlyList<RejectedRow> rejects, TextWriter writer)
    {
        // Several inputs may have different columns, and one may have the same name twice.
        SourceColumn[] columns = [.. rejects.SelectMany(row => CellsByColumn(row).Keys).Distinct()];
        string[] header = [.. OwnColumns, .. columns.Select(HeadingOf)];
        CsvWriter.Write(header, rejects.Select(row => CellsOf(row, columns)), writer, toScreen: false);
    }

    private static string HeadingOf(SourceColumn column) =>
        OwnColumns.Contains(column.Name, StringComparer.OrdinalIgnoreCase) ? "input_" + column.Name : column.Name;

    private static Cell[] CellsOf(RejectedRow row, SourceColumn[] columns)
    {
        OrderedDictionary<SourceColumn, string> cells = CellsByColumn(row);
        string action = row.WasChanged ? "changed" : "left out";
        string reason = row.Template.Render(FlagNames.Of);
        IEnumerable<Cell> ownCells = columns.Select(column => (Cell)cells.GetValueOrDefault(column));
        return [row.Place.File, (double?)row.Place.Line, action, reason, .. ownCells];
    }

    private static OrderedDictionary<SourceColumn, string> CellsByColumn(RejectedRow row)
    {
        var cells = new OrderedDictionary<SourceColumn, string>();
        foreach ((string name, string text) in row.Cells)
        {
            int repeat = 0;
            while (!cells.TryAdd(new SourceColumn(name, repeat), text))
            {
                repeat++;
            }
        }

        return cells;
    }

    /// <summary>A column of an input, and how many before it have the same name.</summary>
    private readonly record struct SourceColumn(string Name, int Repeat);
}
