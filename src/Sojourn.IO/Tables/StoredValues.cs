using ParquetSharp;

namespace Sojourn.IO.Tables;

/// <summary>Writes a value of a Parquet column as UTF-8 text, in a buffer that it may enlarge.</summary>
internal delegate ReadOnlySpan<byte> ValueText<in T>(T value, ref byte[] buffer);

/// <summary>Decodes a column of a Parquet file a batch at a time, so that the size of a row group does not matter.</summary>
/// <typeparam name="T">The column's physical type.</typeparam>
internal sealed class StoredValues<T>(ParquetFile file, int column, bool isOptional, ValueText<T> textOf) : ParquetCells
    where T : unmanaged
{
    private const int BatchRows = 1024;
    private const int FirstBufferBytes = 64;

    /// <summary>For each row of the batch, the definition level, which in a flat column is 0 for a null and 1 for a value.</summary>
    private short[] levels = [];
    private T[] values = [];
    private byte[] buffer = new byte[FirstBufferBytes];
    private RowGroupReader? group;
    private ColumnReader<T>? reader;
    private int groupIndex = -1;
    private long groupEnd;
    private long batchStart;
    private long batchEnd;

    /// <summary>What stopped the decoding of this row group. The library's reader cannot be used after it.</summary>
    private Exception? failure;

    public override ReadOnlySpan<byte> At(long row)
    {
        if (row >= batchEnd)
        {
            MoveTo(row);
        }

        int index = (int)(row - batchStart);
        return isOptional && levels[index] == 0 ? [] : textOf(values[index], ref buffer);
    }

    public override void Dispose()
    {
        reader?.Dispose();
        group?.Dispose();
        reader = null;
        group = null;
        base.Dispose();
    }

    private void MoveTo(long row)
    {
        if (failure is not null && row < groupEnd)
        {
            throw failure;
        }

        try
        {
            if (row >= groupEnd)
            {
                OpenGroupOf(row);
            }

            while (row >= batchEnd)
            {
                ReadBatch();
            }
        }
        catch (Exception error) when (ParquetFile.IsFailure(error))
        {
            failure = error;
            throw;
        }
    }

    private void OpenGroupOf(long row)
    {
        Dispose();
        failure = null;
        while (row >= groupEnd)
        {
            groupIndex++;
            batchEnd = groupEnd;
            groupEnd += file.GroupRows[groupIndex];
        }

        group = file.OpenGroup(groupIndex);
        reader = (ColumnReader<T>)group.Column(column);
        if (values.Length == 0)
        {
            levels = new short[BatchRows];
            values = new T[BatchRows];
        }
    }

    private void ReadBatch()
    {
        long wanted = Math.Min(BatchRows, groupEnd - batchEnd);
        int rows = (int)reader!.ReadBatch(wanted, levels, Span<short>.Empty, values, out long valueCount);
        int expected = isOptional ? rows - levels.AsSpan(0, rows).Count((short)0) : rows;
        if (rows == 0 || valueCount != expected)
        {
            throw new InvalidDataException("it has fewer values than the file has rows");
        }

        // The values come without gaps for the nulls, and each moves to its row.
        int next = expected - 1;
        for (int row = rows - 1; row > next; row--)
        {
            if (levels[row] != 0)
            {
                values[row] = values[next--];
            }
        }

        batchStart = batchEnd;
        batchEnd += rows;
    }
}
