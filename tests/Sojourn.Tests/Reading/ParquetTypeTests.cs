using Apache.Arrow;
using Apache.Arrow.Types;
using ParquetSharp;
using Sojourn.IO;
using static Sojourn.Tests.SampleParquet;
using ArrowUnit = Apache.Arrow.Types.TimeUnit;

namespace Sojourn.Tests;

/// <summary>The types of LogicalTypes.md in the Parquet format, as DuckDB, pandas and Spark write them.</summary>
public sealed class ParquetTypeTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>DuckDB 1.5 wrote the file with version 2 encodings. Its second row holds day 3 from 1 March 2024 in each type.</summary>
    [Fact]
    public void What_DuckDB_writes_is_read_and_nested_columns_are_passed_over()
    {
        List<string> rows = RowsOf(Files.Case(Path.Combine("files", "duckdb-types.parquet")));

        Assert.Equal("id,state,nanos,millis,utc,calendar,dec4,dec18,dec38,u8,u64,single,huge,uuid,blob,label,flag,blank,span", rows[0]);
        Assert.Equal(
            "a,down,2024-03-04,2024-03-04,2024-03-04T00:00:00Z,2024-03-04,3,3,3,3,3,3,3,"
                + "0cc175b9-c0f1-b6a8-31c3-99e269772661,0x0001,down,true,,91:00:00",
            rows[2]
        );
    }

    [Fact]
    public void Durations_nanoseconds_and_categories_are_read_as_pandas_writes_them()
    {
        var moment = new DateTimeOffset(2024, 3, 1, 8, 30, 0, 250, TimeSpan.Zero);
        IArrowArray codes = new Int8Array.Builder().Append(1).Build();
        string file = Write(
            scratch["t.parquet"],
            ("seconds", new DurationArray.Builder(DurationType.Second).Append(108_000L).Build()),
            ("nanos", new DurationArray.Builder(DurationType.Nanosecond).Append(90_500_000_000L).Build()),
            ("local", new TimestampArray.Builder(new TimestampType(ArrowUnit.Nanosecond, (string)null)).Append(moment).Build()),
            ("zoned", new TimestampArray.Builder(new TimestampType(ArrowUnit.Nanosecond, "UTC")).Append(moment).Build()),
            ("state", new DictionaryArray(new DictionaryType(Int8Type.Default, StringType.Default, false), codes, Texts("up", "down"))),
            ("amount", new Decimal128Array.Builder(new Decimal128Type(20, 4)).Append(-0.05m).Build())
        );

        Assert.Equal("30:00:00,0:01:30.5,2024-03-01T08:30:00.25,2024-03-01T08:30:00.25Z,down,-0.05", RowsOf(file)[1]);
    }

    [Fact]
    public void A_named_index_that_pandas_only_describes_is_a_column()
    {
        const string pandas = """{"columns": [], "index_columns": [{"kind": "range", "name": "day", "start": 5, "stop": 9, "step": 2}]}""";
        var metadata = new Dictionary<string, string> { ["pandas"] = pandas };
        using (var writer = new ParquetFileWriter(scratch["t.parquet"], [new Column<string>("state")], keyValueMetadata: metadata))
        {
            using RowGroupWriter group = writer.AppendRowGroup();
            using LogicalColumnWriter<string> column = group.NextColumn().LogicalWriter<string>();
            column.WriteBatch(["up", "down"]);
        }

        Assert.Equal(["state,day", "up,5", "down,7"], RowsOf(scratch["t.parquet"]));
    }

    /// <summary>1 March 2024 is Julian day 2,460,371, and 5 seconds are 2^32 + 705,032,704 nanoseconds.</summary>
    [Theory]
    [InlineData("parquet-mr version 1.13.1", "2024-03-01T00:00:05Z")]
    [InlineData("impala version 4.1.0", "2024-03-01T00:00:05")]
    public void A_96_bit_timestamp_is_in_UTC_where_Spark_wrote_it(string program, string expected)
    {
        using var builder = new WriterPropertiesBuilder();
        using WriterProperties properties = builder.CreatedBy(program).Build();
        using (var writer = new ParquetFileWriter(scratch["t.parquet"], [new Column<Int96>("time")], properties))
        {
            using RowGroupWriter group = writer.AppendRowGroup();
            using LogicalColumnWriter<Int96> column = group.NextColumn().LogicalWriter<Int96>();
            column.WriteBatch([new Int96(705_032_704, 1, 2_460_371)]);
        }

        Assert.Equal(["time", expected], RowsOf(scratch["t.parquet"]));
    }

    [Fact]
    public void Nulls_keep_their_rows_across_batches_and_row_groups()
    {
        long?[] numbers = [.. Enumerable.Range(0, 4000).Select(row => row % 7 < 3 ? (long?)null : row)];
        var values = new Int64Array.Builder();
        foreach (long? number in numbers)
        {
            values.Append(number);
        }

        Assert.Equal(numbers.Select(number => $"{number}"), RowsOf(Write(scratch["t.parquet"], ("n", values.Build()))).Skip(1));
    }

    [Fact]
    public void A_damaged_column_is_an_error_only_if_it_is_used()
    {
        string file = Write(scratch["t.parquet"], ("remark", Texts("zzzz", "b")), ("time", Numbers(0, 3)), ("state", Texts("up", "down")));

        // A plain value follows its length, which becomes longer than its page.
        byte[] bytes = File.ReadAllBytes(file);
        bytes[bytes.AsSpan().IndexOf("\0\0\0zzzz\u0001\0\0\0b"u8) + 1] = 0x7F;
        File.WriteAllBytes(file, bytes);

        Assert.Equal(2, HistoryReader.FromFile(file).Stays.Count());
        Tool.Run("fit", file, "--id", "remark", "--bad-rows", "skip").Fails(1, "t.parquet", "'remark'", "cannot be decoded");
    }

    [Fact]
    public void Binary_ids_that_differ_are_different_subjects()
    {
        byte[][] ids = [[0, 1], [1, 0], [1], [0], [32, 65], [65], [65, 9], [255], "FF"u8.ToArray(), "0xFF"u8.ToArray()];
        using var table = new System.Data.DataTable();
        table.Columns.Add("id", typeof(byte[]));
        table.Columns.Add("time", typeof(int));
        table.Columns.Add("state", typeof(string));
        foreach (byte[] id in ids)
        {
            table.Rows.Add(id, 0, "up");
            table.Rows.Add(id, 2, "down");
        }

        using System.Data.DataTableReader reader = table.CreateDataReader();
        Assert.Equal(2 * ids.Length, HistoryReader.FromDataReader(reader).Stays.Count());
    }

    public void Dispose() => scratch.Dispose();
}
