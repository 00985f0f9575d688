using System.Globalization;
using System.IO.Compression;
using System.Xml;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>
/// Looks into the XML of an .xlsx file for what ExcelDataReader does not tell: which cells hold more than formatting, and which
/// formulas have no stored value.
/// </summary>
internal sealed class WorkbookXml : IDisposable
{
    private const string RelationshipNamespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const int Letters = 26;

    // The size of a sheet in Excel. Reading takes time for each row and memory for each column up to the last that is named.
    private const int MaxRows = 1 << 20;
    private const int MaxColumns = 1 << 14;

    private readonly ZipArchive zip;

    public WorkbookXml(Stream file) => zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);

    /// <summary>A sheet's cells in the order of the file, or null if the sheet is not held as XML in the usual place.</summary>
    public IEnumerable<StoredCell>? CellsOf(string sheet)
    {
        string? id = Find("xl/workbook.xml", "sheet", "name", sheet, element => element.GetAttribute("id", RelationshipNamespace));
        string? target = Find("xl/_rels/workbook.xml.rels", "Relationship", "Id", id, element => element.GetAttribute("Target"));
        if (target is null || Part(target.StartsWith('/') ? target[1..] : "xl/" + target) is not ZipArchiveEntry part)
        {
            return null;
        }

        var zerosAreUncalculated = new Lazy<bool>(() => AsksForCalculation() && !Cells(part).Any(HasResultOtherThanZero));
        return Cells(part).Select(cell => new StoredCell(cell.Row, cell.Column, FaultOf(cell, zerosAreUncalculated)));
    }

    public void Dispose() => zip.Dispose();

    private static bool HasResultOtherThanZero(XmlCell cell) => cell.HasFormula && cell.Value is not (null or "" or "0");

    private static string? FaultOf(XmlCell cell, Lazy<bool> zerosAreUncalculated)
    {
        // Only a formula whose result is text can have an empty one.
        bool lacksValue = cell.Value is null || (cell.Value.Length == 0 && cell.Type is not ("str" or "inlineStr"));
        if (cell.HasFormula && (lacksValue || (cell.Value == "0" && zerosAreUncalculated.Value)))
        {
            return CellFaults.Uncalculated;
        }

        return cell.Type == "e" ? cell.Value : null;
    }

    /// <summary>The reader's default settings refuse a DTD, so no entity is expanded.</summary>
    private static XmlReader Open(ZipArchiveEntry part) => XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true });

    /// <summary>A row or a cell that does not give its place follows the one before it.</summary>
    private static IEnumerable<XmlCell> Cells(ZipArchiveEntry part)
    {
        using XmlReader xml = Open(part);
        int row = -1;
        int column = -1;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = xml.GetAttribute("r") is string number ? int.Parse(number, CultureInfo.InvariantCulture) - 1 : row + 1;
                column = -1;
                RequireWithinSheet(row, MaxRows, "row");
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = ColumnOf(xml.GetAttribute("r")) ?? column + 1;
                RequireWithinSheet(column, MaxColumns, "column");
                XmlCell cell = ReadCell(xml, row, column);
                if (cell.HasFormula || !string.IsNullOrEmpty(cell.Value))
                {
                    yield return cell;
                }
            }
        }
    }

    private static void RequireWithinSheet(int index, int count, string noun)
    {
        if (index < 0 || index >= count)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"the sheet names a {noun} outside the {Words.Count(count, noun)} that Excel has. Save the table again, or as CSV."
            );
        }
    }

    private static XmlCell ReadCell(XmlReader xml, int row, int column)
    {
        var cell = new XmlCell(row, column, xml.GetAttribute("t"), HasFormula: false, Value: null);
        if (xml.IsEmptyElement)
        {
            return cell;
        }

        int depth = xml.Depth;
        bool isInValue = false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
            {
                isInValue = xml.LocalName is "v" or "is";
                cell = isInValue ? cell with { Value = cell.Value ?? "" } : cell;
                cell = xml.LocalName == "f" ? cell with { HasFormula = true } : cell;
            }
            else if (isInValue && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                cell = cell with { Value = xml.Value };
            }
        }

        return cell;
    }

    /// <summary>The column, from 0, of a reference such as AB12.</summary>
    private static int? ColumnOf(string? reference)
    {
        int number = 0;
        foreach (char letter in reference ?? "")
        {
            // A number that is too large already must not overflow into one that fits.
            if (char.IsAsciiLetter(letter) && number <= MaxColumns)
            {
                number = (Letters * number) + (char.ToUpperInvariant(letter) - 'A' + 1);
            }
        }

        return number > 0 ? number - 1 : null;
    }

    /// <summary>XlsxWriter, which pandas uses, stores 0 for every formula, and asks that all be calculated on opening.</summary>
    private bool AsksForCalculation() =>
        Elements("xl/workbook.xml", "calcPr").Any(element => element.GetAttribute("fullCalcOnLoad") is "1" or "true");

    private string? Find(string path, string name, string key, string? wanted, Func<XmlReader, string?> read) =>
        Elements(path, name).Where(element => element.GetAttribute(key) == wanted).Select(read).FirstOrDefault();

    /// <summary>Stops one reader at each element of this name.</summary>
    private IEnumerable<XmlReader> Elements(string path, string name)
    {
        if (Part(path) is not ZipArchiveEntry part)
        {
            yield break;
        }

        using XmlReader xml = Open(part);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element && xml.LocalName == name)
            {
                yield return xml;
            }
        }
    }

    private ZipArchiveEntry? Part(string path) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private readonly record struct XmlCell(int Row, int Column, string? Type, bool HasFormula, string? Value);
}
