using System.Reflection;
using Parquet;
using Parquet.Schema;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Parquet files, which are read a row group at a time. Lists and nested columns are passed over.</summary>
internal sealed class ParquetFormat : ITableFormat
{
    /// <summary>An estimate of the memory that a decoded cell takes.</summary>
    private const double BytesPerCell = 40;

    /// <summary>The bytes from 0 to this one are control characters that text does not hold. The next is the tab.</summary>
    private const byte LastBinaryByte = 8;

    public string Description => "Parquet";

    /// <summary>The signature alone is not enough, as a CSV file may begin with a column called PAR1.</summary>
    public bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("PAR1"u8) && head.ContainsAnyInRange((byte)0, LastBinaryByte);

    public IEnumerable<IEnumerable<object?>> Rows(Stream file, ReadOptions options, List<Note> notes)
    {
        ParquetReader reader = Wait(() => ParquetReader.CreateAsync(file));
        DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        yield return fields.Select(field => field.Name);

        for (int number = 0; number < reader.RowGroupCount; number++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(number);
            Limits.RequireMemory(
                BytesPerCell * group.RowCount * fields.Length,
                $"A row group of {Words.Count(group.RowCount, "row")}",
                $"Write the file with smaller row groups."
            );
            Array[] columns = Array.ConvertAll(fields, field => Wait(() => ReadColumn(group, field)));
            for (int row = 0; row < group.RowCount; row++)
            {
                yield return columns.Select(column => column.GetValue(row));
            }
        }
    }

    /// <summary>The library is asynchronous only. Running it on the pool keeps a caller's UI thread from waiting on itself.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static async Task<Array> ReadColumn(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return texts;
        }

        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            byte[]?[] bytes = new byte[group.RowCount][];
            await group.ReadAsync(field, bytes.AsMemory());
            return bytes;
        }

        // The library takes the column's type as a type argument, and that is known only from the file.
        MethodInfo generic = typeof(ParquetFormat).GetMethod(nameof(ReadValues), BindingFlags.NonPublic | BindingFlags.Static)!;
        MethodInfo readValues = generic.MakeGenericMethod(field.ClrType);
        return await (Task<Array>)readValues.Invoke(null, [group, field])!;
    }

    private static async Task<Array> ReadValues<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return optional;
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return values;
    }
}
