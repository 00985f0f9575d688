#nullable enable

using System.IO.Compression;
using System.Text;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>A fuzzer for each parser that Sojourn has of its own, through the public API.</summary>
internal static class FuzzTargets
{
    private const string SpreadsheetMl = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string Delimited = "Title\r\nid;time;state;note\r\na;0;up;\"x;\"\"y\"\"\nz\"\r\na;1,5;arrêt;5\" pipe\r\nb;1.000,5;up;\r\n";

    private const string Json = """
        [{"id":1,"time":0,"state":"up","tags":["a",{"b":null}]},{"id":1,"time":1.5e0,"state":"arr\u00eat\n","ok":true}]
        """;

    private const string Xes = """
        <?xml version="1.0"?><log><trace><string key="concept:name" value="R &amp; D"/>
        <event><string key="concept:name" value="up"/><date key="time:timestamp" value="2024-02-27T00:00:00Z"/></event>
        <event><string key="concept:name" value="down"/><date key="time:timestamp" value="2024-03-01T00:00:00Z"/></event>
        </trace></log>
        """;

    private const string Sheet = """
        <sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>time</t></is></c><c r="B1" t="str"><v>state</v></c></row>
        <row r="2"><c r="A2"><v>0</v></c><c r="B2" t="str"><f>C2</f><v>up</v></c></row><row r="3"><c r="A3"><v>2</v></c></row>
        </sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>
        """;

    private const string Dates = "2024-03-30T23:15:07.5+01:00|31 Mar 2024 6:30 PM|20240401|13/04/2024 02:30";

    public static Dictionary<string, Fuzzer> All { get; } =
        new()
        {
            ["delimited"] = new(Delimited, bytes => Read(bytes)),
            ["json"] = new(Json, bytes => Read(bytes)),
            ["xes"] = new(Xes, bytes => Read(bytes)),
            ["workbook"] = new(Sheet, bytes => Read(WorkbookAround(bytes))),
            ["dates"] = new(Dates, ReadDates),
            ["patterns"] = new("dd/mm/yyyy 'at' hh:mm:ss", ReadWithPattern),
            ["durations"] = new("1:30:05|26:00:00.5|0:45:00", ReadDurations),
        };

    private static void Read(byte[] file, ReadOptions? options = null) => HistoryReader.FromStream(new MemoryStream(file), options);

    private static void ReadDates(byte[] cells) =>
        Read(TableOf("time\tstate", cells, "up"), new ReadOptions { Delimiter = '\t', TimeZone = "Europe/Rome" });

    private static void ReadDurations(byte[] cells) =>
        Read(TableOf("duration\tstate\tnext", cells, "up\tdown"), new ReadOptions { Delimiter = '\t' });

    private static void ReadWithPattern(byte[] pattern)
    {
        byte[] table = TableOf("time\tstate", "27/02/2024 at 18:30:05|01/03/2024 at 07:00:00"u8.ToArray(), "up");
        Read(table, new ReadOptions { Delimiter = '\t', DateFormat = Encoding.UTF8.GetString(pattern) });
    }

    /// <summary>A table whose first column holds some cells, given with bars between them, and whose other cells are all the same.</summary>
    private static byte[] TableOf(string header, byte[] cells, string restOfRow)
    {
        IEnumerable<string> rows = Encoding.UTF8.GetString(cells).Split('|').Select(cell => $"{cell}\t{restOfRow}\n");
        return Encoding.UTF8.GetBytes($"{header}\n{string.Concat(rows)}");
    }

    private static byte[] WorkbookAround(byte[] sheet)
    {
        const string Sheets = $"""
            <workbook xmlns="{SpreadsheetMl}" xmlns:r="{Links}"><sheets><sheet name="Log" sheetId="1" r:id="a"/></sheets></workbook>
            """;
        const string Relationships = $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
            <Relationship Id="a" Type="{Links}/worksheet" Target="a.xml"/></Relationships>
            """;

        return Archives.Zip(
            CompressionLevel.NoCompression,
            ("xl/workbook.xml", Encoding.UTF8.GetBytes(Sheets)),
            ("xl/_rels/workbook.xml.rels", Encoding.UTF8.GetBytes(Relationships)),
            ("xl/a.xml", [.. Encoding.UTF8.GetBytes($"<worksheet xmlns=\"{SpreadsheetMl}\">"), .. sheet, .. "</worksheet>"u8])
        );
    }
}
