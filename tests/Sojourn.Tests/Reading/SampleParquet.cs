using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;
using Sojourn.IO;
using Sojourn.IO.Tables;

namespace Sojourn.Tests;

/// <summary>Writes Parquet with Arrow's C++ writer, which is the one that pandas uses.</summary>
internal static class SampleParquet
{
    public static IArrowArray Texts(params string[] texts) => new StringArray.Builder().AppendRange(texts).Build();

    public static IArrowArray Numbers(params long[] numbers) => new Int64Array.Builder().AppendRange(numbers).Build();

    /// <summary>The pages are plain and not compressed, so that a test can find a value among the bytes.</summary>
    public static string Write(string path, params (string Name, IArrowArray Values)[] columns)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var schema = new Schema(columns.Select(column => new Field(column.Name, column.Values.Data.DataType, nullable: true)), null);
        using var batch = new RecordBatch(schema, columns.Select(column => column.Values), columns[0].Values.Length);
        using var builder = new WriterPropertiesBuilder();
        builder.Compression(Compression.Uncompressed).DisableDictionary().MaxRowGroupLength(1500);
        using WriterProperties properties = builder.Build();
        using var arrowBuilder = new ArrowWriterPropertiesBuilder();
        using ArrowWriterProperties arrowProperties = arrowBuilder.StoreSchema().Build();
        using var writer = new FileWriter(path, schema, properties, arrowProperties);
        writer.WriteRecordBatch(batch);
        writer.Close();
        return path;
    }

    /// <summary>Every row as text, the header first, with commas between the cells.</summary>
    public static List<string> RowsOf(string path)
    {
        using var inputs = new Inputs([path]);
        using var tables = new OpenTables(inputs.All, new ReadOptions(), CancellationToken.None);
        using RowReader reader = tables.All[0].Open();
        var rows = new List<string>();
        while (reader.Next())
        {
            rows.Add(string.Join(',', reader.Texts()));
        }

        return rows;
    }
}
