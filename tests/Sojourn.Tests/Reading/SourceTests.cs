using System.Data;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using Parquet.Serialization;
using Sojourn.IO;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.Tests;

public sealed class SourceTests : IDisposable
{
    private const string Csv = "id,time,state\n1,2024-02-27,marche\n1,2024-03-01,arrêt\n2,2024-03-02,marche\n2,2024-03-09,marche\n";

    private static readonly Entry[] Entries =
    [
        .. Files
            .Parse(Csv)
            .Select(row => new Entry
            {
                Id = (int)row.Number("id"),
                Time = DateTime.Parse(row["time"], CultureInfo.InvariantCulture),
                State = row["state"],
            }),
    ];

    private static readonly Stay[] Expected =
    [
        new("marche", 3, "arrêt") { Subject = "1" },
        new("arrêt", 0) { Subject = "1" },
        new("marche", 7) { Subject = "2" },
    ];

    private readonly Scratch scratch = new();

    [Fact]
    public async Task One_table_gives_one_model_as_Csv_xlsx_Parquet_and_gzip()
    {
        await ParquetSerializer.SerializeAsync(Entries, scratch["t.parquet"]);
        using (var zip = new GZipStream(File.Create(scratch["t.tsv.gz"]), CompressionLevel.Fastest))
        {
            zip.Write(Encoding.UTF8.GetBytes(Csv.Replace(',', '\t')));
        }

        string[] files =
        [
            scratch.Write("t.csv", Csv),
            scratch["t.parquet"],
            scratch["t.tsv.gz"],
            Workbook("t.xlsx", false),
            Workbook("mac.xlsx", true),
        ];
        Assert.Equal(Expected, HistoryReader.FromFile(files[0]).Stays);
        Assert.Single(
            files
                .Select(file => Tool.Succeeds("fit", file, "-o", scratch["m.json"]) is var _ ? File.ReadAllText(scratch["m.json"]) : "")
                .Distinct()
        );
        Assert.Equal(Expected, HistoryReader.FromFile(files[3], new ReadOptions { Sheet = "log" }).Stays);
        Tool.Run("fit", files[3], "--sheet", "Logs").Fails(1, "t.xlsx", "Did you mean 'Log'");
        Tool.Run("fit", scratch.Write("cut.xlsx", File.ReadAllBytes(files[3])[..200])).Fails(1, "cut.xlsx", "damaged");
        Tool.Run("fit", scratch.Write("cut.parquet", File.ReadAllBytes(files[1])[..200])).Fails(1, "cut.parquet", "not a parquet file");
    }

    [Fact]
    public void Objects_and_data_readers_are_read_like_files()
    {
        using var table = new DataTable
        {
            Columns =
            {
                { "id", typeof(int) },
                { "time", typeof(DateTime) },
                { "state", typeof(string) },
            },
        };
        Array.ForEach(Entries, entry => table.Rows.Add(entry.Id, entry.Time, entry.State));
        int enumerations = 0;
        IEnumerable<Entry> Once()
        {
            enumerations++;
            return Entries.Reverse();
        }

        Assert.Equal(Expected, HistoryReader.FromDataReader(table.CreateDataReader()).Stays);
        Assert.Equal(Expected, HistoryReader.FromRows(table.AsEnumerable()).Stays);
        Assert.Equal(Expected, HistoryReader.FromRows(Csv.Split('\n').Select(line => line.Split(','))).Stays);
        Assert.Equal(
            Expected,
            HistoryReader
                .FromRows(
                    Entries.Select(e => new Dictionary<string, object>
                    {
                        ["id"] = e.Id,
                        ["day"] = e.Time,
                        ["status"] = e.State,
                    })
                )
                .Stays
        );
        Assert.Equal(Expected, HistoryReader.FromRows(Enumerable.Range(0, 1).SelectMany(_ => Once())).Stays.OrderBy(stay => stay.Subject));
        Assert.Equal(1, enumerations);
    }

    [Fact]
    public void Encodings_are_told_apart_or_asked_for()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        foreach (
            Encoding encoding in new[]
            {
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                Encoding.UTF32,
                new UnicodeEncoding(false, false),
                Encoding.GetEncoding(1252),
            }
        )
        {
            Assert.Equal(Expected, HistoryReader.FromStream(new MemoryStream([.. encoding.Preamble, .. encoding.GetBytes(Csv)])).Stays);
            string prior = scratch.Write(
                "p.json",
                [.. encoding.Preamble, .. encoding.GetBytes("""{"states": {"arrêt": {"absorbing": true}}}""")]
            );
            Assert.True(PriorFile.Load(prior).States["arrêt"].Absorbing);
        }

        Assert.Equal("arrêté", TextEncodings.AsWestern([.. "arrêt"u8, 0xE9]));
        string russian = scratch.Write("ru.csv", Encoding.GetEncoding(1251).GetBytes(Csv.Replace("arrêt", "простой")));
        Tool.Run("fit", russian).Fails(1, "line 3", "--encoding");
        Assert.Contains("простой", Tool.Succeeds("fit", russian, "--encoding", "windows-1251", "-o", scratch["m.json"]).Output);
        File.WriteAllText(scratch["m.json"], File.ReadAllText(scratch["m.json"]), Encoding.Unicode);
        Assert.Contains("простой", ModelFile.Load(scratch["m.json"]).States);
    }

    [Fact]
    public void A_subjects_rows_may_lie_in_several_files_in_any_order()
    {
        string[] lines = Csv.Split('\n');
        string first = scratch.Write("a.csv", $"{lines[0]}\n{lines[2]}\n{lines[3]}"),
            second = scratch.Write("b.csv", "state;id;date\nmarche;1;27.02.2024\nmarche;2;09.03.2024");
        Assert.Equal(Expected, HistoryReader.FromFiles([first, second]).Stays);
        Tool.Run("fit", first, first).Fails(1, "twice");
    }

    [Fact]
    public void Well_formed_Csv_splits_as_it_was_written_and_as_Sep_reads_it() =>
        Gen.String[Gen.Char["ab,\"\n é"], 0, 40]
            .Select(text => $"x{text}y")
            .Array[3]
            .Array[1, 20]
            .ForAll(300, rows =>
            {
                string text =
                    "a,b,c\r\n"
                    + string.Concat(
                        rows.Select(row =>
                            string.Join(
                                ',',
                                row.Select(cell => cell.AsSpan().ContainsAny(",\"\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell)
                            ) + "\r\n"
                        )
                    );
                Assert.Equal(rows, Files.Parse(text).Select(row => new[] { row["a"], row["b"], row["c"] }));
                using var reader = new DelimitedReader(new MemoryStream(Encoding.UTF8.GetBytes(text)), (byte)',', bufferBytes: 16);
                List<string[]> read = [];
                while (reader.Next())
                {
                    read.Add([.. Enumerable.Range(0, reader.Count).Select(reader.Text)]);
                }

                Assert.Equal(rows, read.Skip(1));
            });

    [Theory]
    [InlineData("yyyy-MM-dd'T'HH:mm:sszzz")]
    [InlineData("yyyy-MM-dd HH:mm:ss.fff zz")]
    [InlineData("yyyyMMdd'T'HHmmsszzz")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'zzz")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("d.M.yyyy H:mm")]
    [InlineData("MMMM d, yyyy")]
    [InlineData("dd-MMM-yy")]
    [InlineData("ddMMMyyyy")]
    [InlineData("yyyy/M/d")]
    [InlineData("MMM yyyy")]
    [InlineData("MM/yyyy")]
    public void Dates_read_as_the_runtime_reads_them_when_it_is_told_the_pattern(string pattern) =>
        Gen.Select(Gen.Long[0, 2_000_000_000_000], Gen.Int[-12, 12])
            .ForAll(200, c =>
            {
                string text = DateTimeOffset
                    .FromUnixTimeMilliseconds(c.Item1)
                    .ToOffset(TimeSpan.FromHours(c.Item2))
                    .ToString(pattern, CultureInfo.InvariantCulture);
                DateTimeOffset expected = DateTimeOffset.ParseExact(
                    text,
                    pattern,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal
                );
                Models.Near(
                    expected.ToUnixTimeMilliseconds() / 1000.0,
                    new DateText(Encoding.ASCII.GetBytes(text)).Read(pattern[0] == 'M' ? DateOrder.Mdy : DateOrder.Dmy),
                    1e-6,
                    text
                );
            });

    [Theory]
    [InlineData("icu-events.csv", "icu-transitions.csv", "unventilated,ventilated,left", 0)]
    [InlineData("liver-events.csv", "liver-mstate.csv", "normal,low,dead", 1)]
    public void Public_data_give_the_same_counts_in_two_layouts(string events, string other, string names, int firstCode)
    {
        string Name(string code) => code is null ? null : names.Split(',')[code[0] - '0' - firstCode];
        Assert.Equal(
            HistoryReader.FromFile(Files.Shared("data/" + events)).Counts.ToHashSet(),
            [
                .. HistoryReader
                    .FromFile(Files.Shared("data/" + other))
                    .Counts.Select(row => row with { State = Name(row.State), Next = Name(row.Next) }),
            ]
        );
    }

    [Theory]
    [InlineData("asthma-stays.csv", "--duration time", 928, 371)]
    [InlineData("asthma-stays.csv", "--from-column state.h --to-column state.j --duration time", 928, 371)]
    [InlineData("careers-wide.csv", "--columns Jul.93:Jun.99", 2526, 712)]
    [InlineData("rain-sequence.csv", "", 520, 1)]
    public void Public_data_give_their_known_numbers_of_stays(string file, string flags, int stays, int open)
    {
        List<Row> rows = Tool.Csv([
            "show",
            Files.Shared("data/" + file),
            "--table",
            "stays",
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        Assert.Equal((stays, open), (rows.Count, rows.Count(row => row["next"] == "")));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>The least that makes a workbook, with real date cells, after an empty sheet.</summary>
    private string Workbook(string name, bool from1904)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"",
            Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string text) => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";
        string rows = string.Concat(
            Entries.Select(e =>
                $"<row><c><v>{e.Id}</v></c><c s=\"1\"><v>{(int)e.Time.ToOADate() - (from1904 ? 1462 : 0)}</v></c>{Text(e.State)}</row>"
            )
        );
        using ZipArchive zip = ZipFile.Open(scratch[name], ZipArchiveMode.Create);
        foreach (
            var (part, xml) in new[]
            {
                (
                    "xl/workbook.xml",
                    $"<workbook {Main} xmlns:r=\"{Links}\"><workbookPr date1904=\"{(from1904 ? 1 : 0)}\"/><sheets><sheet name=\"Empty\" sheetId=\"1\" r:id=\"a\"/><sheet name=\"Log\" sheetId=\"2\" r:id=\"b\"/></sheets></workbook>"
                ),
                (
                    "xl/_rels/workbook.xml.rels",
                    $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\"><Relationship Id=\"a\" Type=\"{Links}/worksheet\" Target=\"a.xml\"/><Relationship Id=\"b\" Type=\"{Links}/worksheet\" Target=\"b.xml\"/><Relationship Id=\"c\" Type=\"{Links}/styles\" Target=\"styles.xml\"/></Relationships>"
                ),
                (
                    "xl/styles.xml",
                    $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>"
                ),
                ("xl/a.xml", $"<worksheet {Main}><sheetData/></worksheet>"),
                (
                    "xl/b.xml",
                    $"<worksheet {Main}><sheetData><row>{Text("id")}{Text("time")}{Text("state")}</row>{rows}</sheetData></worksheet>"
                ),
            }
        )
        {
            using var writer = new StreamWriter(zip.CreateEntry(part).Open());
            writer.Write(xml);
        }

        return scratch[name];
    }

    public sealed class Entry
    {
        public int Id { get; set; }

        public DateTime Time { get; set; }

        public string State { get; set; }
    }
}
