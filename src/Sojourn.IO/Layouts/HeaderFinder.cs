using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Tells which row of a table is its header. Titles and the details of an export may come before it.</summary>
internal static class HeaderFinder
{
    /// <summary>The header is sought among so many rows from the top.</summary>
    private const int MaxRowsSearched = 30;

    public static ColumnFinder Find(Table table, ReadOptions options, SharedReading shared)
    {
        ColumnFinder finder = Find(table, table.Sample(), options, shared);
        finder.Header.IsData = finder.IsData;
        if (!finder.Sieve.IsEmpty)
        {
            FilterSample(finder);
        }

        return finder;
    }

    private static ColumnFinder Find(Table table, List<SampleRow> sample, ReadOptions options, SharedReading shared)
    {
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
        if (options.NoHeader)
        {
            return new ColumnFinder(Numbered(table, sample, fullWidth > 1 ? firstRow : 0), options, shared);
        }

        ColumnFinder? firstFull = null;
        for (int row = firstRow; row < rowsSearched; row++)
        {
            ColumnFinder candidate = HeaderAt(row);
            int names = candidate.Header.NamedColumnCount;
            bool isFull = 2 * names > fullWidth;
            if (isFull)
            {
                candidate = LayoutDetector.WithNamesNeeded(candidate);
            }

            bool isRecognised = names >= Math.Min(2, fullWidth) && LayoutDetector.Recognises(candidate);

            // Further down, a row of data may pass for the header, as where the user names columns by their numbers.
            if (isRecognised && (firstFull is null || options.Columns is not null || !IsPlainlyData(candidate)))
            {
                return UnlessData(candidate);
            }

            if (isFull)
            {
                firstFull ??= candidate;
            }
        }

        ColumnFinder likeliest = firstFull ?? HeaderAt(firstRow);
        RefuseData(likeliest);
        return UnlessData(likeliest);

        ColumnFinder HeaderAt(int row) => new(new Header(table, sample, row), options, shared);
    }

    /// <summary>A header of the numbers 1, 2, 3 and so on, which stands just above the first row of data.</summary>
    private static Header Numbered(Table table, List<SampleRow> sample, int firstRow)
    {
        string[] names = [.. Enumerable.Range(1, sample.Max(row => row.Cells.Length)).Select(number => Words.Number(number))];
        long lineAbove = firstRow == 0 ? 0 : sample[firstRow - 1].Line;
        return new Header(table, [new SampleRow(lineAbove, names), .. sample[firstRow..]], row: 0);
    }

    /// <summary>Replaces the header's sample by the first rows that the filters keep, however far down they lie.</summary>
    private static void FilterSample(ColumnFinder finder)
    {
        List<SampleRow> rowsBelow = finder.Header.Sample;
        var sampler = new RowSampler(finder.Header.Table);
        SampleRow[] kept = [.. finder.Header.Rows().Take(rowsBelow.Count).Select(sampler.Take)];
        rowsBelow.Clear();
        rowsBelow.AddRange(kept);
    }

    /// <summary>Whether the row has numbers and dates just where the rows below do, or names that recur there.</summary>
    private static bool IsPlainlyData(ColumnFinder finder)
    {
        Header header = finder.Header;
        SampleRow[] below = [.. header.Sample.Where(row => !row.Cells.SequenceEqual(header.Names))];
        bool hasSign = false;
        foreach (Column column in header.Columns.Where(column => !MissingCells.IsMissing(header.NameOf(column))))
        {
            string name = header.NameOf(column);
            string[] cells = [.. below.Select(row => row[column]).Where(cell => !MissingCells.IsMissing(cell))];
            bool holdsQuantities = 2 * cells.Count(IsQuantity) > cells.Length;
            if (cells.Length > 0 && holdsQuantities != IsQuantity(name))
            {
                return false;
            }

            hasSign |= holdsQuantities || cells.Contains(name);
        }

        return hasSign;
    }

    private static bool IsQuantity(string cell) => NumberText.LooksLikeNumber(cell) || DateText.LooksLikeDate(cell);

    /// <summary>The steps in a range may well be named by numbers, and so may columns that a program numbered from 0.</summary>
    private static void RefuseData(ColumnFinder finder)
    {
        IReadOnlyList<string> names = finder.Header.Names;
        bool isNumberedFromZero = names.Index().All(name => name.Item == Words.Number(name.Index));
        if (names.Count > 1 && finder.Options.Columns is null && !isNumberedFromZero && IsPlainlyData(finder))
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"the first row looks like data, and not like a header: {Words.List(names.Where(name => name.Length > 0))}. "
                    + $"If so, give {Option.NoHeader}, and name columns by number with {Option.Id}, {Option.Time} and {Option.State}. "
                    + $"If it names a column per step, give {Option.Columns:FIRST:LAST}."
            );
        }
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
            return new ColumnFinder(header.AsFirstState(), finder.Options, finder.Shared);
        }

        return finder;
    }
}
