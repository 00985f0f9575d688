using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Finds the columns that may hold remarks, a shift or a total, in a table that has a column for each subject.</summary>
internal static class StrayColumns
{
    /// <summary>
    /// The columns that have no value in common with any other, where the others do show what the states are, or where the column is
    /// named as one of remarks.
    /// </summary>
    public static Column[] Among(Column[] columns, ColumnFinder finder)
    {
        Header header = finder.Header;
        HashSet<string>[] values = Array.ConvertAll(columns, column => SetOf(header.Values(column)));
        if (!AreAlone(values).Contains(true))
        {
            return [];
        }

        // A machine may well be in a state of its own throughout the first rows.
        AddAllValues(header, columns, values);
        bool[] areAlone = AreAlone(values);
        bool othersAgree = areAlone.Contains(false);
        Column[] remarks = finder.Candidates(Role.Remarks);
        IEnumerable<Column> alone = columns.Where((_, index) => areAlone[index] && values[index].Count > 0);
        return [.. othersAgree ? alone : alone.Intersect(remarks)];
    }

    private static HashSet<string> SetOf(IEnumerable<string> cells) =>
        new(cells.Where(cell => !MissingCells.IsMissing(cell)).Select(YesOrNo.PlainCode), StringComparer.OrdinalIgnoreCase);

    private static bool[] AreAlone(HashSet<string>[] values)
    {
        IEnumerable<string> allValues = values.SelectMany(set => set);
        IEnumerable<KeyValuePair<string, int>> columnsByValue = allValues.CountBy(value => value, StringComparer.OrdinalIgnoreCase);
        HashSet<string> shared = SetOf(columnsByValue.Where(count => count.Value > 1).Select(count => count.Key));
        return Array.ConvertAll(values, set => !set.Overlaps(shared));
    }

    private static void AddAllValues(Header header, Column[] columns, HashSet<string>[] values)
    {
        NamePool[] seen = Array.ConvertAll(columns, _ => new NamePool());
        foreach (RowReader row in header.Rows())
        {
            for (int index = 0; index < columns.Length; index++)
            {
                // A column with more values than there can be states has shown enough.
                int known = seen[index].Count;
                if (known <= Limits.MaxStates && seen[index].Intern(row[columns[index]]) == known)
                {
                    values[index].UnionWith(SetOf([row.Text(columns[index])]));
                }
            }
        }
    }
}
