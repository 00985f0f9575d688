using System.IO.Compression;
using System.Text;
using Parquet.Serialization;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary><see cref="SampleLog"/> in each file format, and spread over several files.</summary>
public sealed class FileFormatTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_Csv_file_gives_its_stays() => Assert.Equal(SampleLog.Stays, HistoryReader.FromFile(WriteCsv()).Stays);

    [Fact]
    public async Task One_table_gives_one_model_as_Csv_xlsx_Parquet_and_gzip()
    {
        string[] files =
        [
            WriteCsv(),
            await WriteParquet(),
            WriteGzippedTsv(),
            WriteWorkbook(),
            SampleWorkbook.Write(scratch["mac.xlsx"], from1904: true),
        ];

        Assert.Single(files.Select(SavedModelOf).Distinct());
    }

    [Fact]
    public void A_sheet_is_found_by_its_name_in_any_case() =>
        Assert.Equal(SampleLog.Stays, HistoryReader.FromFile(WriteWorkbook(), new ReadOptions { Sheet = "log" }).Stays);

    [Fact]
    public void A_mistyped_sheet_gets_a_suggestion() =>
        Tool.Run("fit", WriteWorkbook(), "--sheet", "Logs").Fails(1, "t.xlsx", "Did you mean 'Log'");

    [Fact]
    public void A_workbook_cut_short_is_refused() => Tool.Run("fit", CutShort(WriteWorkbook(), "cut.xlsx")).Fails(1, "cut.xlsx", "damaged");

    [Fact]
    public async Task A_Parquet_file_cut_short_is_refused()
    {
        string cut = CutShort(await WriteParquet(), "cut.parquet");

        Tool.Run("fit", cut).Fails(1, "cut.parquet", "not a parquet file");
    }

    [Fact]
    public void A_subjects_rows_may_lie_in_several_files_in_any_order()
    {
        string middleRows = scratch.Write("a.csv", "id,time,state\n1,2024-03-01,arrêt\n2,2024-03-02,marche");
        string outerRows = scratch.Write("b.csv", "state;id;date\nmarche;1;27.02.2024\nmarche;2;09.03.2024");

        Assert.Equal(SampleLog.Stays, HistoryReader.FromFiles([middleRows, outerRows]).Stays);
    }

    [Fact]
    public void A_file_given_twice_is_refused()
    {
        string file = WriteCsv();

        Tool.Run("fit", file, file).Fails(1, "twice");
    }

    public void Dispose() => scratch.Dispose();

    private string WriteCsv() => scratch.Write("t.csv", SampleLog.Csv);

    private string WriteWorkbook() => SampleWorkbook.Write(scratch["t.xlsx"]);

    private async Task<string> WriteParquet()
    {
        await ParquetSerializer.SerializeAsync(SampleLog.Entries, scratch["t.parquet"]);
        return scratch["t.parquet"];
    }

    private string WriteGzippedTsv()
    {
        using var zip = new GZipStream(File.Create(scratch["t.tsv.gz"]), CompressionLevel.Fastest);
        zip.Write(Encoding.UTF8.GetBytes(SampleLog.Csv.Replace(',', '\t')));
        return scratch["t.tsv.gz"];
    }

    private string CutShort(string file, string name) => scratch.Write(name, File.ReadAllBytes(file)[..200]);

    private string SavedModelOf(string file)
    {
        Tool.Succeeds("fit", file, "-o", scratch["m.json"]);
        return File.ReadAllText(scratch["m.json"]);
    }
}
