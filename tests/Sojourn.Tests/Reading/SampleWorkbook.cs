namespace Sojourn.Tests;

/// <summary>Writes the least that makes a workbook: a cover or an empty sheet, then <see cref="SampleLog"/> with real date cells.</summary>
internal static class SampleWorkbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>The days between the starts of Excel's two date systems.</summary>
    private const int DaysFrom1900To1904 = 1462;

    private const string Relationships = $"""
        <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
          <Relationship Id="a" Type="{Links}/worksheet" Target="a.xml"/>
          <Relationship Id="b" Type="{Links}/worksheet" Target="b.xml"/>
          <Relationship Id="c" Type="{Links}/styles" Target="styles.xml"/>
        </Relationships>
        """;

    /// <summary>Style 1 has the built-in number format 14, which is a date.</summary>
    private const string Styles = $"""
        <styleSheet xmlns="{Main}">
          <cellXfs><xf numFmtId="0"/><xf numFmtId="14" applyNumberFormat="1"/></cellXfs>
        </styleSheet>
        """;

    /// <returns>The path.</returns>
    public static string Write(string path, bool from1904 = false, string cover = null)
    {
        string coverRow = cover is null ? "" : $"<row>{TextCell(cover)}</row>";
        string header = $"<row>{TextCell("id")}{TextCell("time")}{TextCell("state")}</row>";
        string rows = string.Concat(SampleLog.Entries.Select(entry => RowOf(entry, from1904)));

        byte[] file = Archives.ZipOfTexts(
            ("xl/workbook.xml", ListOfSheets(from1904)),
            ("xl/_rels/workbook.xml.rels", Relationships),
            ("xl/styles.xml", Styles),
            ("xl/a.xml", $"""<worksheet xmlns="{Main}"><sheetData>{coverRow}</sheetData></worksheet>"""),
            ("xl/b.xml", $"""<worksheet xmlns="{Main}"><sheetData>{header}{rows}</sheetData></worksheet>""")
        );
        File.WriteAllBytes(path, file);
        return path;
    }

    private static string ListOfSheets(bool from1904) =>
        $"""
        <workbook xmlns="{Main}" xmlns:r="{Links}">
          <workbookPr date1904="{(from1904 ? 1 : 0)}"/>
          <sheets><sheet name="Empty" sheetId="1" r:id="a"/><sheet name="Log" sheetId="2" r:id="b"/></sheets>
        </workbook>
        """;

    private static string RowOf(SampleLog.Entry entry, bool from1904)
    {
        int day = (int)entry.Time.ToOADate() - (from1904 ? DaysFrom1900To1904 : 0);
        return $"""<row><c><v>{entry.Id}</v></c><c s="1"><v>{day}</v></c>{TextCell(entry.State)}</row>""";
    }

    private static string TextCell(string text) => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";
}
