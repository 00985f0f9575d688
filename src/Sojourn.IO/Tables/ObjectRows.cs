using System.Data;
using System.Data.Common;
using System.Reflection;

namespace Sojourn.IO.Tables;

/// <summary>A caller's objects as a header and rows of cells.</summary>
internal static class ObjectRows
{
    public static IEnumerable<IEnumerable<object?>> Of(DbDataReader reader)
    {
        yield return Enumerable.Range(0, reader.FieldCount).Select(reader.GetName);
        while (reader.Read())
        {
            yield return Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue);
        }
    }

    public static IEnumerable<IEnumerable<object?>> Of<T>(IEnumerable<T> rows)
    {
        Func<object, IEnumerable<object?>>? cells = null;
        foreach (object row in rows.OfType<object>())
        {
            if (cells is null)
            {
                (IEnumerable<string>? header, cells) = Shape(row);
                if (header is not null)
                {
                    yield return header;
                }
            }

            yield return cells(row);
        }
    }

    private static (IEnumerable<string>? Header, Func<object, IEnumerable<object?>> Cells) Shape(object first)
    {
        switch (first)
        {
            case DataRow data:
                return (data.Table.Columns.Cast<DataColumn>().Select(column => column.ColumnName), row => ((DataRow)row).ItemArray);
            case IEnumerable<KeyValuePair<string, object?>> pairs:
                return Keyed(pairs);
            case IEnumerable<KeyValuePair<string, string?>> pairs:
                return Keyed(pairs);
            case System.Collections.IList:
                return (null, row => ((System.Collections.IList)row).Cast<object?>());
            default:
                PropertyInfo[] properties =
                [
                    .. first
                        .GetType()
                        .GetProperties(BindingFlags.Public | BindingFlags.Instance)
                        .Where(p => p.CanRead && p.GetIndexParameters().Length == 0),
                ];
                return properties.Length > 0
                    ? (properties.Select(property => property.Name), row => properties.Select(property => property.GetValue(row)))
                    : throw new SojournException(
                        "The rows have no public properties to read. A tuple's names are lost at run time: use new { id, time, state }."
                    );
        }
    }

    private static (IEnumerable<string>, Func<object, IEnumerable<object?>>) Keyed<TValue>(IEnumerable<KeyValuePair<string, TValue>> first)
    {
        string[] keys = [.. first.Select(pair => pair.Key)];
        return (keys, row =>
            ((IEnumerable<KeyValuePair<string, TValue>>)row).ToDictionary() is var values
                ? keys.Select(key => (object?)values.GetValueOrDefault(key))
                : []
        );
    }
}
