using System.Text;
using ExcelDataReader;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Excel workbooks, of which one sheet is read.</summary>
internal sealed class WorkbookFormat : ITableFormat
{
    /// <summary>A sheet with no more cells than this, all in one column, is more likely a cover than a list of states.</summary>
    private const int MaxCellsOfCover = 20;

    public string Description => "a workbook or a zip archive";

    /// <summary>An .xlsx file is a zip archive.</summary>
    private static ReadOnlySpan<byte> ZipSignature => [(byte)'P', (byte)'K', 0x03, 0x04];

    /// <summary>An .xls file is an OLE compound file.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith(ZipSignature) || head.StartsWith(CompoundFileSignature);

    public IEnumerable<IEnumerable<object?>> Rows(Stream file, ReadOptions options, List<Note> notes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file);
        using WorkbookXml? xml = IsZip(file) ? new WorkbookXml(file) : null;
        List<Sheet> sheets = SheetsOf(reader, xml);
        int chosen = options.Sheet is null ? FirstInUse(sheets, notes) : Find(sheets, options.Sheet);

        MoveTo(reader, chosen);
        var contents = new SheetContents(StoredCells(reader, xml));
        MoveTo(reader, chosen);
        foreach (object?[] row in contents.Rows(reader, notes))
        {
            yield return row;
        }
    }

    private static bool IsZip(Stream file)
    {
        Span<byte> first = stackalloc byte[ZipSignature.Length];
        file.Position = 0;
        file.ReadExactly(first);
        return first.SequenceEqual(ZipSignature);
    }

    private static IEnumerable<StoredCell> StoredCells(IExcelDataReader reader, WorkbookXml? xml) =>
        xml?.CellsOf(reader.Name) ?? WorkbookCells.Stored(reader);

    private static void MoveTo(IExcelDataReader reader, int sheet)
    {
        reader.Reset();
        for (int passed = 0; passed < sheet; passed++)
        {
            reader.NextResult();
        }
    }

    private static List<Sheet> SheetsOf(IExcelDataReader reader, WorkbookXml? xml)
    {
        var sheets = new List<Sheet>();
        do
        {
            bool isShown = reader.RowCount > 0 && reader.VisibleState == "visible";
            StoredCell[] first = isShown ? [.. StoredCells(reader, xml).Take(MaxCellsOfCover + 1)] : [];
            bool isTable = first.Length > MaxCellsOfCover || first.DistinctBy(cell => cell.Column).Count() > 1;
            sheets.Add(new Sheet(reader.Name, IsInUse: first.Length > 0, isTable));
        } while (reader.NextResult());

        return sheets;
    }

    /// <summary>The first visible sheet that looks like a table or, failing that, has cells; or else the first of all.</summary>
    private static int FirstInUse(List<Sheet> sheets, List<Note> notes)
    {
        int index = sheets.FindIndex(sheet => sheet.IsTable);
        if (index < 0)
        {
            index = Math.Max(0, sheets.FindIndex(sheet => sheet.IsInUse));
        }

        if (sheets.Count(sheet => sheet.IsInUse) > 1)
        {
            string all = Words.List(sheets.Select(sheet => sheet.Name));
            Message text = $"Read only the sheet {Words.Quote(sheets[index].Name)}, of {all}. {Option.Sheet} picks another.";
            notes.Add(new Note(NoteCode.Sheet, text, isWarning: true));
        }

        return index;
    }

    /// <summary>The sheet with this name or, failing that, this number from 1.</summary>
    private static int Find(List<Sheet> sheets, string wanted)
    {
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        int index = Array.FindIndex(names, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
        {
            return index;
        }

        if (int.TryParse(wanted, out int number) && number >= 1 && number <= names.Length)
        {
            return number - 1;
        }

        throw new SojournException(
            ErrorCode.UnknownColumn,
            $"{Option.Sheet}: there is no sheet {Words.Quote(wanted)}.{Words.Suggest(wanted, names)} The sheets are {Words.List(names)}."
        );
    }

    private sealed record Sheet(string Name, bool IsInUse, bool IsTable);
}
