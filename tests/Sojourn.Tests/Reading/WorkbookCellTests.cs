using Sojourn.IO;
using Sojourn.IO.Tables;

namespace Sojourn.Tests;

/// <summary>Cells as SpreadsheetML stores them (ECMA-376, part 1, 18.3.1), with what a spreadsheet shows for each.</summary>
public sealed class WorkbookCellTests : IDisposable
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Empty = "<c/>";

    private readonly Scratch scratch = new();

    /// <summary>Style 1 has the built-in format h:mm, and style 2 has [h]:mm:ss.</summary>
    [Theory]
    [InlineData(1, "0.375", false, "09:00:00")]
    [InlineData(1, "0.375", true, "09:00:00")]
    [InlineData(1, "0", true, "00:00:00")]
    [InlineData(1, "1.25", false, "30:00:00")]
    [InlineData(1, "1.25", true, "30:00:00")]
    [InlineData(1, "100.5", false, "2412:00:00")]
    [InlineData(1, "45352.5", false, "2024-03-01T12:00:00")]
    [InlineData(2, "0.08333333333333333", false, "2:00:00")]
    [InlineData(2, "1.25", true, "30:00:00")]
    public void A_time_without_a_date_is_a_time_of_day_or_a_duration(int style, string number, bool from1904, string expected)
    {
        string file = Write([Text("t"), $"""<c s="{style}"><v>{number}</v></c>"""], from1904: from1904);

        Assert.Equal(["t", expected], RowsOf(file));
    }

    [Theory]
    [InlineData("""<c t="e"><v>#REF!</v></c>""", "#REF!")]
    [InlineData("""<c t="e"><f>1/0</f><v>#DIV/0!</v></c>""", "#DIV/0!")]
    [InlineData("<c><f>A1</f><v/></c>", "no stored value")]
    [InlineData("""<c t="str"><f>A1</f></c>""", "no stored value")]
    public void A_faulty_cell_is_an_error_only_where_it_is_used(string cell, string words)
    {
        string header = Text("id", "time", "state", "remark");
        string first = Text("a", "0", "up");

        Tool.Run("fit", Write([header, first, cell + Text("1", "down")])).Fails(1, "row 3", words);
        Tool.Run("fit", Write([header, first, Text("a") + cell + Text("down")])).Fails(1, "row 3", words);
        Tool.Run("fit", Write([header, first, Text("a", "1") + cell])).Fails(1, "row 3", words);
        Tool.Succeeds("fit", Write([header, first, Text("a", "1", "down") + cell]));
    }

    [Theory]
    [InlineData("""<c t="e"><f>NA()</f><v>#N/A</v></c>""")]
    [InlineData("""<c t="str"><f>""</f><v></v></c>""")]
    public void Not_available_and_a_result_of_no_text_are_empty(string cell) => Assert.Equal(["a,"], RowsOf(Write([Text("a") + cell])));

    [Fact]
    public void Zeros_stored_for_every_formula_of_a_workbook_never_calculated_are_no_values()
    {
        const string zero = "<c><f>B9</f><v>0</v></c>";
        const string settings = """<calcPr fullCalcOnLoad="1"/>""";

        Assert.Equal([CellFaults.Uncalculated], RowsOf(Write([zero], settings: settings)));
        Assert.Equal(["0,2"], RowsOf(Write([zero + "<c><f>1+1</f><v>2</v></c>"], settings: settings)));
        Assert.Equal(["0"], RowsOf(Write([zero])));
    }

    [Fact]
    public void A_merged_cell_fills_down_and_across_but_a_title_does_not()
    {
        string[] rows = [Text("Log"), Text("id", "jan", "feb"), Text("a", "up"), Empty + Text("up", "down")];

        Assert.Equal(["Log,,", "id,jan,feb", "a,up,up", "a,up,down"], RowsOf(Write(rows, ["A1:C1", "A3:A4", "B3:C3"])));
    }

    [Fact]
    public void Cells_merged_only_to_be_wider_or_higher_are_read_once()
    {
        string[] rows = [Text("id") + Empty + Text("state"), Text("a") + Empty + Text("up"), "", Text("b") + Empty + Text("up")];

        Assert.Equal(["id,,state", "a,,up", "b,,up"], RowsOf(Write(rows, ["A1:B1", "A2:B3", "C2:C3", "A4:B4"])));
    }

    [Fact]
    public void A_header_of_two_rows_is_read_as_one()
    {
        string[] rows = [Text("id", "Period"), Empty + Text("start", "end"), Text("a", "1", "2")];

        Assert.Equal(["id,start,end", "a,1,2"], RowsOf(Write(rows, ["A1:A2", "B1:C1"])));
    }

    [Fact]
    public void A_remark_in_the_last_column_does_not_widen_the_table_to_it()
    {
        string[] rows = [Text("id") + """<c r="XFD1"><v>1</v></c>""", Text("a")];

        Assert.All(RowsOf(Write(rows)), row => Assert.True(row.Length < 300));
    }

    /// <summary>Excel's specifications give a sheet 1,048,576 rows and 16,384 columns, of which the last is XFD.</summary>
    [Theory]
    [InlineData("""</row><row r="2000000000"><c><v>1</v></c>""", "1,048,576 rows")]
    [InlineData("""<c r="XFE2"><v>1</v></c>""", "16,384 columns")]
    [InlineData("""<c r="AAAAAAAAAAAAAAAAAAAAAAAAAA2"/>""", "16,384 columns")]
    public void A_cell_outside_any_sheet_is_refused_at_once(string cell, string limit)
    {
        string file = Write([Text("t"), cell]);

        Assert.Contains(limit, Assert.Throws<SojournException>(() => RowsOf(file)).Message);
    }

    /// <summary>The expected stays are those of the same rows as CSV.</summary>
    [Fact]
    public void A_cover_sheet_is_passed_over_with_a_warning()
    {
        Histories histories = HistoryReader.FromFile(SampleWorkbook.Write(scratch["cover.xlsx"], cover: "Exported on Monday"));

        Assert.Equal(FileBytes.Read(SampleFormats.Csv).Stays, histories.Stays);
        Assert.Contains(histories.Notes, note => note.IsWarning && note.Text.Contains("the sheet 'Log'"));
    }

    public void Dispose() => scratch.Dispose();

    private static string Text(params string[] texts) =>
        string.Concat(texts.Select(text => $"""<c t="inlineStr"><is><t>{text}</t></is></c>"""));

    private static string[] RowsOf(string file)
    {
        using var input = Input.Open(file);
        using var table = Table.Of(input, new ReadOptions(), CancellationToken.None);
        return [.. table.Sample().Select(row => string.Join(',', row.Cells))];
    }

    private string Write(string[] rows, string[] merged = null, bool from1904 = false, string settings = "")
    {
        string path = scratch["book.xlsx"];
        string data = string.Concat(rows.Select(row => $"<row>{row}</row>"));
        string merges = string.Concat((merged ?? []).Select(range => $"""<mergeCell ref="{range}"/>"""));
        string sheet = $"""<worksheet xmlns="{Main}"><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>""";
        string workbook = $"""
            <workbook xmlns="{Main}" xmlns:r="{Links}">
              <workbookPr date1904="{(from1904 ? 1 : 0)}"/><sheets><sheet name="Log" sheetId="1" r:id="a"/></sheets>{settings}
            </workbook>
            """;
        const string relationships = $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
              <Relationship Id="a" Type="{Links}/worksheet" Target="/xl/a.xml"/>
              <Relationship Id="b" Type="{Links}/styles" Target="styles.xml"/>
            </Relationships>
            """;
        const string styles = """<xf numFmtId="0"/><xf numFmtId="20" applyNumberFormat="1"/><xf numFmtId="46" applyNumberFormat="1"/>""";

        byte[] file = Archives.ZipOfTexts(
            ("xl/workbook.xml", workbook),
            ("xl/_rels/workbook.xml.rels", relationships),
            ("xl/styles.xml", $"""<styleSheet xmlns="{Main}"><cellXfs>{styles}</cellXfs></styleSheet>"""),
            ("xl/a.xml", sheet)
        );
        File.WriteAllBytes(path, file);
        return path;
    }
}
