using System.Text;
using Sojourn.Ingestion;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A table whose header has been found and whose layout is settled.</summary>
internal sealed class LaidTable
{
    /// <summary>The header may lie this far down, below titles and export details.</summary>
    private const int MaxRowsAboveHeader = 30;

    private readonly Header header;
    private Note[] passNotes = [];

    private LaidTable(Table table, ReadOptions options)
    {
        Table = table;
        List<SampleRow> sample = table.Sample();
        if (sample.Count == 0)
        {
            throw new SojournException("the file is empty. Did its export fail?");
        }

        // A row that names no known columns is a title; if none does, the complaint is about the first full row.
        int usualCells = sample.GroupBy(row => row.Cells.Length).MaxBy(rows => (1e6 * rows.Count()) + rows.Key)!.Key;
        Header[] candidates =
        [
            .. Enumerable
                .Range(0, Math.Min(MaxRowsAboveHeader, sample.Count))
                .SkipWhile(row => IsPreamble(sample, row))
                .Select(row => new Header(table, sample, row, options)),
        ];
        int fullest = sample.Max(row => row.Cells.Length == usualCells ? row.Filled : 0);
        header = Array.Find(candidates, candidate =>
            candidate.Names.Count(name => name.Length > 0) >= Math.Min(2, fullest) && LayoutDetector.Recognises(candidate)
        )
            ?? Array.Find(candidates, candidate => 2 * candidate.Names.Count(name => name.Length > 0) > fullest)
            ?? candidates[0];
        header = header.OrNone();
        Layout = LayoutDetector.Detect(header);
    }

    public Table Table { get; }

    public RowLayout Layout { get; }

    public bool HasRows => header.Sample.Count > 0;

    public IEnumerable<Note> Notes => [.. Table.Notes, .. header.Notes, .. Layout.Notes, .. passNotes];

    public static LaidTable Of(Table table, ReadOptions options) => Placed(table.Name, () => new LaidTable(table, options));

    /// <summary>Does some reading, and puts a place before any complaint that has none.</summary>
    public static T Placed<T>(string place, Func<T> read)
    {
        try
        {
            return Input.Guard(place, read);
        }
        catch (SojournException error) when (!error.IsPlaced)
        {
            throw error.At(place);
        }
    }

    /// <summary>Feeds the rows to a sink. False if the sink cut the pass short.</summary>
    public bool Read(RowSink sink, long firstPlace, IProgress<double>? progress, CancellationToken cancellation) =>
        Input.Guard(Table.Name, () =>
        {
            using RowReader reader = header.OpenBelow(progress);
            byte[] firstName = Encoding.UTF8.GetBytes(header.Line > 0 ? header.Names[0] : "\n");
            long repeatedHeaders = 0,
                firstBlank = 0,
                blankBetween = 0;
            Layout.BeginPass();
            try
            {
                for (int rows = 0; reader.Next(); rows++)
                {
                    if ((rows & 0xFFF) == 0)
                    {
                        cancellation.ThrowIfCancellationRequested();
                    }

                    ReadOnlySpan<byte> first = reader[0];
                    if ((first.IsEmpty || reader.Count == 1) && reader.IsBlank)
                    {
                        firstBlank = firstBlank > 0 ? firstBlank : reader.Line;
                    }
                    else if (first.SequenceEqual(firstName) && header.IsRepeatedBy(reader))
                    {
                        repeatedHeaders++;
                    }
                    else
                    {
                        blankBetween = firstBlank;
                        if (reader.Count > reader.Columns)
                        {
                            RefuseExtraCells(reader);
                        }

                        if (!Layout.Emit(reader, sink, firstPlace | reader.Line))
                        {
                            return false;
                        }
                    }
                }
            }
            catch (SojournException error) when (!error.IsPlaced)
            {
                throw error.At(Table.Describe(reader.Line) + Layout.Whose(reader));
            }

            passNotes = [.. NotesOn(reader, repeatedHeaders, blankBetween)];
            return true;
        });

    /// <summary>A lone cell that is a comment, Excel's hint or a title before a blank line. Only so is it told from the header of one column.</summary>
    private static bool IsPreamble(List<SampleRow> sample, int row) =>
        row + 1 < Math.Min(MaxRowsAboveHeader, sample.Count)
        && sample[row].Filled == 1
        && (
            sample[row][0].StartsWith('#')
            || sample[row][0].StartsWith("sep=", StringComparison.Ordinal)
            || sample[row + 1].Line > sample[row].Line + 1
        )
        && sample.Count(other => other[0] == sample[row + 1][0]) == 1;

    private static void RefuseExtraCells(RowReader reader)
    {
        for (int column = reader.Columns; column < reader.Count; column++)
        {
            if (!reader[column].IsEmpty)
            {
                throw new SojournException(
                    $"the row has {reader.Count} cells, and the header {reader.Columns}; {Words.Quote(reader.Text(column))} is left over. "
                        + "Put a cell that holds the delimiter in quotes, or name the delimiter with --delimiter."
                );
            }
        }
    }

    private IEnumerable<Note> NotesOn(RowReader reader, long repeatedHeaders, long blankBetween)
    {
        if (repeatedHeaders > 0)
        {
            yield return new Note($"Passed over {Words.Count(repeatedHeaders, "row")} of {Table.Name} in which the header is repeated.");
        }

        if (blankBetween > 0 && header.Names.Length == 1)
        {
            yield return new Note(
                $"{Table.Describe(blankBetween)} is empty and was passed over. If it is a step whose state is missing, write NA there.",
                IsWarning: true
            );
        }

        if (reader.FirstWesternLine > 0)
        {
            yield return new Note(
                $"{Table.Describe(reader.FirstWesternLine)} is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding."
            );
        }

        if (reader.FirstStrayQuoteLine > 0)
        {
            yield return new Note(
                $"{Table.Describe(reader.FirstStrayQuoteLine)} opens a quote that would swallow whole rows. It was read as an ordinary character.",
                IsWarning: true
            );
        }
    }
}
