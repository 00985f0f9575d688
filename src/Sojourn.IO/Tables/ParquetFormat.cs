namespace Sojourn.IO.Tables;

/// <summary>Parquet files. Nothing here names a type of the Parquet library, so that telling a file's format does not load it.</summary>
internal sealed class ParquetFormat : ITableFormat
{
    /// <summary>The bytes from 0 to this one are control characters that text does not hold. The next is the tab.</summary>
    private const byte LastBinaryByte = 8;

    public static ReadOnlySpan<byte> Signature => "PAR1"u8;

    public string Description => "Parquet";

    /// <summary>The signature alone is not enough, as a CSV file may begin with a column called PAR1.</summary>
    public bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith(Signature) && head.ContainsAnyInRange((byte)0, LastBinaryByte);

    /// <summary>Every column of every row. <see cref="OpenTables"/> reads a <see cref="ParquetTable"/> in place instead.</summary>
    public IEnumerable<IEnumerable<object?>> Rows(Stream file, ReadOptions options, List<Note> notes)
    {
        using var copy = Input.Of(file, "the Parquet file");
        using RowReader reader = ParquetTable.Of(copy, CancellationToken.None).Open(progress: null);
        while (reader.Next())
        {
            yield return Enumerable.Range(0, reader.Count).Select(index => reader.Text(new Column(index)));
        }
    }
}
