using System.Collections;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>A caller's objects as a header and rows of cells.</summary>
internal static class ObjectRows
{
    /// <summary>What trimming must keep of a type whose properties are the columns.</summary>
    public const DynamicallyAccessedMemberTypes Columns = DynamicallyAccessedMemberTypes.PublicProperties;

#pragma warning disable IL4000 // The trimmer and the AOT compiler replace the value of such a guard with false.
    [FeatureGuard(typeof(RequiresUnreferencedCodeAttribute))]
    private static bool IsUntrimmed => true;
#pragma warning restore IL4000

    /// <summary>Rows that are already in memory are copied there. Any others may be too many for that.</summary>
    public static long MemoryLimitFor<T>(IEnumerable<T> rows) =>
        rows is ICollection<T> or IReadOnlyCollection<T> ? ByteStore.NoMemoryLimit : ByteStore.UsualMemoryLimit;

    /// <summary>The cells that named functions select. Nulls among the rows are passed over.</summary>
    public static IEnumerable<IEnumerable<object?>> Of<T>(IEnumerable<T> rows, IEnumerable<(string Name, Func<T, object?> Value)> columns)
    {
        ArgumentNullException.ThrowIfNull(rows);
        ArgumentNullException.ThrowIfNull(columns);
        (string Name, Func<T, object?> Value)[] selectors = [.. columns];
        if (selectors.Length == 0)
        {
            throw new SojournException(ErrorCode.NotATable, $"No columns are given. Name each, with a function that gives its value.");
        }

        IEnumerable<object?> CellsOf(T row) => selectors.Select(column => column.Value(row));
        IEnumerable<object?> header = selectors.Select(column => column.Name);
        return rows.Where(row => row is not null).Select(CellsOf).Prepend(header);
    }

    public static IEnumerable<IEnumerable<object?>> Of(DbDataReader reader)
    {
        yield return Enumerable.Range(0, reader.FieldCount).Select(reader.GetName);
        while (reader.Read())
        {
            yield return Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
        }
    }

    /// <summary>The first object settles the columns, and nulls are passed over.</summary>
    public static IEnumerable<IEnumerable<object?>> Of<[DynamicallyAccessedMembers(Columns)] T>(IEnumerable<T> rows)
    {
        Shape? shape = null;
        foreach (object row in rows.OfType<object>())
        {
            if (shape is null)
            {
                shape = ShapeOf(row, typeof(T));
                if (shape.Header is not null)
                {
                    yield return shape.Header;
                }
            }

            yield return shape.CellsOf(row);
        }
    }

    private static Shape ShapeOf(object first, [DynamicallyAccessedMembers(Columns)] Type declared) =>
        first switch
        {
            DataRow data => OfDataRows(data.Table),
            IEnumerable<KeyValuePair<string, object?>> pairs => OfDictionaries(pairs),
            IEnumerable<KeyValuePair<string, string?>> pairs => OfDictionaries(pairs),
            IList => new Shape(Header: null, row => ((IList)row).Cast<object?>()),
            _ when IsUntrimmed => OfOwnProperties(first),

            // Trimming keeps the properties of the declared type, and may have removed any that a derived type adds.
            _ => OfProperties(declared),
        };

    [RequiresUnreferencedCode("Reads the properties of a type that is known only at run time.")]
    private static Shape OfOwnProperties(object first) => OfProperties(first.GetType());

    private static Shape OfDataRows(DataTable table)
    {
        IEnumerable<string> names = table.Columns.Cast<DataColumn>().Select(column => column.ColumnName);
        return new Shape(names, row => ((DataRow)row).ItemArray);
    }

    private static Shape OfDictionaries<TValue>(IEnumerable<KeyValuePair<string, TValue>> first)
    {
        string[] keys = [.. first.Select(pair => pair.Key)];
        return new Shape(keys, CellsOf);

        IEnumerable<object?> CellsOf(object row)
        {
            Dictionary<string, TValue> values = ((IEnumerable<KeyValuePair<string, TValue>>)row).ToDictionary();
            return keys.Select(key => (object?)values.GetValueOrDefault(key));
        }
    }

    private static Shape OfProperties([DynamicallyAccessedMembers(Columns)] Type type)
    {
        PropertyInfo[] all = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);
        PropertyInfo[] columns = Array.FindAll(all, property => property.CanRead && property.GetIndexParameters().Length == 0);
        if (columns.Length == 0)
        {
            throw new SojournException(
                ErrorCode.NotATable,
                $"The rows have no public properties to read. A tuple's names are lost at run time: use new {{ id, time, state }}, "
                    + $"or name the columns with FromObjects."
            );
        }

        return new Shape(columns.Select(property => property.Name), row => columns.Select(property => property.GetValue(row)));
    }

    /// <summary>How objects of one kind are read as rows.</summary>
    /// <param name="Header">The names of the columns, or null where the first object itself holds them.</param>
    /// <param name="CellsOf">Gives the cells of one object.</param>
    private sealed record Shape(IEnumerable<string>? Header, Func<object, IEnumerable<object?>> CellsOf);
}
