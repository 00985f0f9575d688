namespace Sojourn.IO;

/// <summary>Keeps or leaves out rows by the text in one of their cells.</summary>
public sealed class RowFilter
{
    private RowFilter(string column, IEnumerable<string> values, bool excludes)
    {
        ArgumentNullException.ThrowIfNull(column);
        Column = column;
        Values = Array.AsReadOnly<string>([.. values]);
        Excludes = excludes;
    }

    /// <summary>The name of the column.</summary>
    public string Column { get; }

    /// <summary>The values that are looked for.</summary>
    public IReadOnlyList<string> Values { get; }

    /// <summary>Whether the rows with those values are left out. Otherwise they alone are kept.</summary>
    public bool Excludes { get; }

    /// <summary>Keeps only the rows that have one of these values in a column.</summary>
    public static RowFilter Keep(string column, params IEnumerable<string> values) => new(column, values, excludes: false);

    /// <summary>Leaves out the rows that have one of these values in a column.</summary>
    public static RowFilter LeaveOut(string column, params IEnumerable<string> values) => new(column, values, excludes: true);
}
