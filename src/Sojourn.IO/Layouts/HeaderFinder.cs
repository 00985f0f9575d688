using Sojourn.Diagnostics;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Tells which row of a table is its header. Titles and the details of an export may come before it.</summary>
internal static class HeaderFinder
{
    /// <summary>The header is sought among so many rows from the top.</summary>
    private const int MaxRowsSearched = 30;

    public static ColumnFinder Find(Table table, ReadOptions options)
    {
        List<SampleRow> sample = table.Sample();
        if (sample.Count == 0)
        {
            throw new SojournException(ErrorCode.NoData, $"the file is empty. Did its export fail?");
        }

        int rowsSearched = Math.Min(MaxRowsSearched, sample.Count);
        int firstRow = 0;
        while (firstRow + 1 < rowsSearched && IsPreamble(sample, firstRow))
        {
            firstRow++;
        }

        // A row that names no known columns is a title. If none names any, the error that follows is about the first full row.
        int fullWidth = FilledCellsOfFullRow(sample);
        ColumnFinder? firstFull = null;
        for (int row = firstRow; row < rowsSearched; row++)
        {
            ColumnFinder candidate = HeaderAt(row);
            int names = candidate.Header.NamedColumnCount;
            if (names >= Math.Min(2, fullWidth) && LayoutDetector.Recognises(candidate))
            {
                return UnlessData(candidate);
            }

            if (2 * names > fullWidth)
            {
                firstFull ??= candidate;
            }
        }

        return UnlessData(firstFull ?? HeaderAt(firstRow));

        ColumnFinder HeaderAt(int row) => new(new Header(table, sample, row), options);
    }

    /// <summary>
    /// Whether a row is a lone cell that is a comment, Excel's hint at the delimiter, or a title before a blank line. Only those
    /// signs tell it from the header of a table with one column.
    /// </summary>
    private static bool IsPreamble(List<SampleRow> sample, int index)
    {
        SampleRow row = sample[index];
        SampleRow below = sample[index + 1];
        if (row.FilledCells != 1)
        {
            return false;
        }

        string text = row[Column.First];
        bool isBeforeBlankLine = below.Line > row.Line + 1;
        bool isSetApart = text.StartsWith('#') || text.StartsWith("sep=", StringComparison.Ordinal) || isBeforeBlankLine;

        // If the row below recurs, it is data, and so this one must be the header.
        return isSetApart && sample.Count(other => other[Column.First] == below[Column.First]) == 1;
    }

    /// <summary>The most cells that any row of the usual width fills. Of widths that are equally common, the larger is usual.</summary>
    private static int FilledCellsOfFullRow(List<SampleRow> sample)
    {
        IEnumerable<IGrouping<int, SampleRow>> byWidth = sample.GroupBy(row => row.Cells.Length);
        IGrouping<int, SampleRow> usual = byWidth.MaxBy(rows => (rows.Count() * (Limits.MaxColumns + 1)) + rows.Key)!;
        return usual.Max(row => row.FilledCells);
    }

    /// <summary>In a single column, a first row that recurs below is a state and not a header.</summary>
    private static ColumnFinder UnlessData(ColumnFinder finder)
    {
        Header header = finder.Header;
        bool mayBeState = header.Names.Count == 1 && finder.Options.Observe.Count == 0 && !finder.Has(Role.State);
        if (mayBeState && header.Sample.Exists(row => row[Column.First] == header.NameOf(Column.First)))
        {
            return new ColumnFinder(header.AsFirstState(), finder.Options);
        }

        return finder;
    }
}
