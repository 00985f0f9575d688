using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Finds the columns that look like a milestone's time or status, and lack the other half of their pair.</summary>
internal static class HalfPairs
{
    /// <summary>Each milestone that was not reached has the end of observation as its time, so times often tie.</summary>
    private const int RowsPerTie = 5;

    public static Column[] Among(IEnumerable<Column> unread, ColumnPair[] pairs, Header header)
    {
        bool IsNamedLikePair(Column column) =>
            Array.Exists(pairs, pair => IsNamedLike(column, pair.Time, pair, header) || IsNamedLike(column, pair.Status, pair, header));

        return [.. unread.Where(column => IsNamedLikePair(column) || OftenTies(column, pairs, header))];
    }

    /// <summary>Whether a column has the word by which one of a pair differs from its milestone's name, such as ".s" or "time_".</summary>
    private static bool IsNamedLike(Column column, Column half, ColumnPair pair, Header header)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        string name = header.NameOf(column);
        string model = header.NameOf(half);
        if (model.Length <= pair.Name.Length)
        {
            return false;
        }

        return model.StartsWith(pair.Name, AnyCase)
            ? name.EndsWith(model[pair.Name.Length..], AnyCase)
            : name.StartsWith(model[..^pair.Name.Length], AnyCase);
    }

    private static bool OftenTies(Column column, ColumnPair[] pairs, Header header)
    {
        if (header.Table.IsBulky(column))
        {
            return false;
        }

        SampleRow[] filled = [.. header.Sample.Where(row => !MissingCells.IsMissing(row[column]))];
        int ties = filled.Count(row => Array.Exists(pairs, pair => row[pair.Time] == row[column]));
        return ties > 0 && RowsPerTie * ties >= filled.Length;
    }
}
