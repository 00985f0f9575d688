using System.Text;
using ExcelDataReader;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    public static IEnumerable<IEnumerable<object?>> Rows(Stream file, string? sheet, List<Note> notes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file);
        var sheets = new List<(string Name, bool InUse)>();
        do
        {
            sheets.Add((reader.Name, reader.RowCount > 0 && reader.FieldCount > 0 && reader.VisibleState == "visible"));
        } while (reader.NextResult());

        string[] names = [.. sheets.Select(each => each.Name)];
        int index = sheet is null
            ? Math.Max(0, sheets.FindIndex(each => each.InUse))
            : Array.FindIndex(names, name => name.Equals(sheet, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && !(int.TryParse(sheet, out index) && --index >= 0 && index < names.Length))
        {
            throw new SojournException(
                $"--sheet: there is no sheet {Words.Quote(sheet!)}.{Words.Suggest(sheet!, names)} The sheets are {Words.List(names)}."
            );
        }

        if (sheet is null && sheets.Count(each => each.InUse) > 1)
        {
            notes.Add(
                new Note(
                    $"Read only the sheet {Words.Quote(names[index])}, of {Words.List(names)}. --sheet picks another.",
                    IsWarning: true
                )
            );
        }

        reader.Reset();
        for (int i = 0; i < index; i++)
        {
            reader.NextResult();
        }

        while (reader.Read())
        {
            yield return Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
        }
    }
}
