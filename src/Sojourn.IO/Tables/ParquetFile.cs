using System.Reflection;
using Parquet;
using Parquet.Schema;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The rows of a Parquet file, a row group at a time. Lists and nested columns are passed over.</summary>
internal static class ParquetFile
{
    public static IEnumerable<IEnumerable<object?>> Rows(Stream file)
    {
        ParquetReader reader = Wait(() => ParquetReader.CreateAsync(file));
        DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        yield return fields.Select(field => field.Name);
        for (int number = 0; number < reader.RowGroupCount; number++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(number);
            Limits.RequireMemory(
                40.0 * group.RowCount * fields.Length,
                $"A row group of {Words.Count(group.RowCount, "row")}",
                $"Write the file with smaller row groups."
            );
            Array[] columns = Array.ConvertAll(fields, field => Wait(() => Column(group, field)));
            for (int row = 0; row < group.RowCount; row++)
            {
                yield return columns.Select(column => column.GetValue(row));
            }
        }
    }

    /// <summary>The library is asynchronous only. Running it on the pool keeps a caller's UI thread from waiting on itself.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static async Task<Array> Column(ParquetRowGroupReader group, DataField field)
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

        MethodInfo read = typeof(ParquetFile)
            .GetMethod(nameof(Values), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(field.ClrType);
        return await (Task<Array>)read.Invoke(null, [group, field])!;
    }

    private static async Task<Array> Values<T>(ParquetRowGroupReader group, DataField field)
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
