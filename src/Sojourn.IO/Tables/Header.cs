using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>One row of a table taken as its header. It names the columns, and gives the rows below.</summary>
internal sealed class Header
{
    private const int MaxListedColumns = 20;

    private readonly string[] names;
    private readonly byte[][] encodedNames;

    /// <summary>The header's own row, or null where the table has none and the name was supplied.</summary>
    private readonly SampleRow? ownRow;
    private readonly int rowsAbove;

    /// <summary>The line after which the data begin.</summary>
    private readonly long lastLine;

    /// <param name="table">The table.</param>
    /// <param name="sample">Its first rows.</param>
    /// <param name="row">Which of those is the header.</param>
    public Header(Table table, List<SampleRow> sample, int row)
        : this(table, WithRowNames(table, sample, row), sample[(LastRowOfHeader(sample, row) + 1)..])
    {
        ownRow = sample[row];
        lastLine = sample[LastRowOfHeader(sample, row)].Line;
        rowsAbove = row;
    }

    private Header(Table table, string[] names, List<SampleRow> sample)
    {
        this.names = names;
        encodedNames = Array.ConvertAll(names, Encoding.UTF8.GetBytes);
        Table = table;
        Sample = sample;
        NamedColumnCount = names.Count(name => name.Length > 0);
    }

    public Table Table { get; }

    /// <summary>The first rows below the header.</summary>
    public List<SampleRow> Sample { get; }

    /// <summary>The name of each column, which may be empty.</summary>
    public IReadOnlyList<string> Names => names;

    public int NamedColumnCount { get; }

    /// <summary>Whether the header is a row of the table.</summary>
    public bool IsInTable => ownRow is not null;

    /// <summary>Says which of the rows below are data. Its setter knows the user's filters, which need the header to be found.</summary>
    public Predicate<RowReader> IsData { get; set; } = _ => true;

    public IEnumerable<Column> Columns => Enumerable.Range(0, names.Length).Select(index => new Column(index));

    /// <summary>A sentence that lists the columns, for an error about them.</summary>
    public string Listing
    {
        get
        {
            string list = Words.List(names.Where(name => name.Length > 0), MaxListedColumns);
            bool isGarbled = names.Any(name => name.Contains('\uFFFD', StringComparison.Ordinal));
            return $"The columns are {list}.{(isGarbled ? " Their names are not UTF-8, so say which encoding the file has." : "")}";
        }
    }

    /// <summary>Takes this row as the first in a bare list of states, and supplies the header that the list lacks.</summary>
    public Header AsFirstState() => ownRow is null ? this : new Header(Table, ["state"], [ownRow, .. Sample]);

    public string NameOf(Column column) => names[column.Index];

    /// <summary>A column's name as a message gives it.</summary>
    public string Quoted(Column column) => Words.Quote(NameOf(column));

    /// <summary>The cells of a column in the sample that are not empty.</summary>
    public IEnumerable<string> Values(Column column) => Sample.Select(row => row[column]).Where(cell => cell.Length > 0);

    public IEnumerable<Note> Notes()
    {
        if (ownRow is null)
        {
            yield return new Note(
                NoteCode.HeaderRow,
                $"Took the first row of {Table.Place} as a state and not as a header, for it occurs again below."
            );
        }
        else if (names.Length > ownRow.Cells.Length)
        {
            Message text = $"Each row of {Table.Place} has one more cell than the header, so its first was taken as a row name, as R writes them.";
            yield return new Note(NoteCode.HeaderRow, text);
        }
        else if (rowsAbove > 0)
        {
            InputPlace place = Table.Describe(ownRow.Line);
            Message text = $"Took {place} as the header, and passed over {Words.Count(rowsAbove, "row")} above it.";
            yield return new Note(NoteCode.HeaderRow, text) { Place = place };
        }
    }

    /// <summary>A reader whose next row is the first below the header.</summary>
    public RowReader OpenBelow(IProgress<double>? progress = null)
    {
        RowReader reader = Table.Open(progress);
        reader.SkipTo(lastLine);
        reader.HeaderWidth = names.Length;
        return reader;
    }

    /// <summary>A reader at each row that is data, for questions that only the whole table can settle.</summary>
    public IEnumerable<RowReader> Rows()
    {
        using RowReader reader = OpenBelow();
        while (reader.Next())
        {
            if (IsData(reader))
            {
                yield return reader;
            }
        }
    }

    /// <summary>Every cell of some columns that is not empty, for questions that only the whole column can settle.</summary>
    public IEnumerable<ColumnCell> Scan(Column[] columns)
    {
        foreach (RowReader reader in Rows())
        {
            foreach (Column column in columns)
            {
                if (!reader[column].IsEmpty)
                {
                    yield return new ColumnCell(reader.Line, reader.Text(column));
                }
            }
        }
    }

    /// <summary>Whether a row is the header again, as where files were joined end to end.</summary>
    public bool IsRepeatedBy(RowReader row)
    {
        for (int index = 0; index < names.Length; index++)
        {
            if (!row.Glance(new Column(index)).SequenceEqual(encodedNames[index]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Database clients and Markdown underline the header with a row of dashes, which then belongs to it.</summary>
    private static int LastRowOfHeader(List<SampleRow> sample, int row)
    {
        if (row + 1 == sample.Count || sample[row].FilledCells < 2)
        {
            return row;
        }

        string below = string.Join(' ', sample[row + 1].Cells);
        bool isRule = below.Contains("--", StringComparison.Ordinal) && !below.AsSpan().ContainsAnyExcept("-+: ");
        return isRule ? row + 1 : row;
    }

    /// <summary>The header's names, after an empty one if the rows begin with names of their own, as R's write.table leaves them.</summary>
    private static string[] WithRowNames(Table table, List<SampleRow> sample, int row)
    {
        string[] names = sample[row].Cells;
        List<SampleRow> below = sample[(row + 1)..];
        if (below.Count == 0 || !below.TrueForAll(other => other.Cells.Length == names.Length + 1))
        {
            return names;
        }

        // A delimiter at the end of each row also adds a cell, but an empty one. In a CSV file only row numbers are evidence enough.
        string[] firstCells = [.. below.Select(other => other.Cells[0])];
        bool lastCellsAreUsed = below.Exists(other => other.Cells[^1].Length > 0);
        bool areDistinct = firstCells.Distinct().Count() == firstCells.Length;
        bool areNumbered = firstCells.Length > 1 && firstCells.Select((cell, i) => cell == Words.Number(i + 1)).All(isRight => isRight);
        bool areRowNames = lastCellsAreUsed && areDistinct && (areNumbered || table.Delimiter == ' ');
        return areRowNames ? ["", .. names] : names;
    }
}
