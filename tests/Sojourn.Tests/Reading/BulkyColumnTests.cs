using Sojourn.IO;
using Sojourn.IO.Tables;
using static Sojourn.Tests.SampleParquet;

namespace Sojourn.Tests;

/// <summary>A Parquet column of 6 MB, which is decoded only if it has a use. The stays are worked out by hand from its rows.</summary>
public sealed class BulkyColumnTests : IDisposable
{
    private static readonly string LongText = new('x', 2_000_000);

    private readonly Scratch scratch = new();

    [Fact]
    public void The_sample_decodes_a_bulky_column_when_it_is_asked_for()
    {
        using var inputs = new Inputs([WriteLog("remark", "0", "2", "5")]);
        using var tables = new OpenTables(inputs.All, new ReadOptions(), CancellationToken.None);
        SampleRow row = tables.All[0].Sample()[2];

        Assert.Equal(["", "2", "down"], row.Cells);
        Assert.Equal(LongText, row[Column.First]);
    }

    [Fact]
    public void A_bulky_column_may_be_the_id()
    {
        Histories histories = HistoryReader.FromFile(WriteLog("id", "0", "2", "5"));

        Assert.Equal([2, 3, 0], histories.Stays.Select(stay => stay.Steps));
        Assert.Equal(LongText, Assert.Single(histories.Subjects).Id);
    }

    [Fact]
    public void A_rejected_row_has_its_bulky_cell()
    {
        Histories histories = HistoryReader.FromFile(WriteLog("remark", "0", "oops", "5"), new() { BadRows = BadRows.Skip });

        Assert.Equal(LongText, histories.Rejects[0].Cells[0].Value);
    }

    public void Dispose() => scratch.Dispose();

    private string WriteLog(string bulkyName, params string[] times) =>
        Write(
            scratch["log.parquet"],
            (bulkyName, Texts(LongText, LongText, LongText)),
            ("time", Texts(times)),
            ("state", Texts("up", "down", "up"))
        );
}
