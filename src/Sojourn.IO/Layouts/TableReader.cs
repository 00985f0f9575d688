using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Finds a table's header and layout, and then feeds its rows of data to that layout, as often as it is asked.</summary>
internal sealed class TableReader
{
    private const int RowsPerCancellationCheck = 4096;

    private readonly Header header;
    private readonly bool mayRepeatHeader;

    /// <summary>What the last complete pass over the rows had to assume.</summary>
    private Note[] passNotes = [];

    private TableReader(ColumnFinder columns)
    {
        Sieve = columns.Sieve;
        mayRepeatHeader = columns.MayRepeatHeader;
        header = columns.Header;
        Layout = LayoutDetector.Detect(columns);
    }

    public Table Table => header.Table;

    public RowLayout Layout { get; }

    public RowSieve Sieve { get; }

    /// <summary>How many rows the filters left out in the last complete pass.</summary>
    public long FilteredRows { get; private set; }

    public bool HasRows => header.Sample.Count > 0;

    public static TableReader Of(ColumnFinder columns) => columns.Header.Table.Examine(() => new TableReader(columns));

    /// <summary>What was assumed about this table. A note that is about no one line has the whole table as its place.</summary>
    public IEnumerable<Note> Notes()
    {
        Note[] notes = [.. Table.Notes, .. header.Notes(), .. Layout.Notes(), .. passNotes];
        return notes.Select(note => note with { Place = note.Place ?? Table.Place });
    }

    /// <summary>Makes one pass over the rows.</summary>
    /// <param name="sink">Takes the rows.</param>
    /// <param name="tableIndex">This table's index among those of its source, for the rows' places.</param>
    /// <param name="progress">Receives the share of the table that has been read.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>False if the sink cut the pass short.</returns>
    public bool Read(RowSink sink, int tableIndex, IProgress<double>? progress, CancellationToken cancellation) =>
        ReadErrors.Explained(Table.Place, () =>
        {
            using RowReader reader = header.OpenBelow(progress);
            Layout.BeginPass();
            try
            {
                return EmitRows(reader, sink, tableIndex, cancellation);
            }
            catch (SojournException error) when (!error.IsPlaced)
            {
                throw error.At(Layout.Describe(reader));
            }
        });

    /// <summary>The cells on some lines, each under the name of its column or, beyond the header, under its number.</summary>
    public IEnumerable<(long Line, KeyValuePair<string, string>[] Cells)> CellsAt(HashSet<long> lines)
    {
        using RowReader reader = header.OpenBelow();
        while (lines.Count > 0 && reader.Next())
        {
            if (lines.Remove(reader.Line))
            {
                string NameOf(int column) => header.Names.ElementAtOrDefault(column) ?? Words.Number(column + 1);
                IEnumerable<string> texts = Enumerable.Range(0, reader.Count).Select(index => reader.TextEvenIfBulky(new Column(index)));
                yield return (reader.Line, [.. texts.Select((text, column) => KeyValuePair.Create(NameOf(column), text))]);
            }
        }
    }

    private static bool HasExtraCells(RowReader reader) =>
        reader.Count > reader.HeaderWidth && reader.Texts().Skip(reader.HeaderWidth).Any(cell => cell.Length > 0);

    private static void RefuseExtraCells(RowReader reader)
    {
        for (int index = reader.HeaderWidth; index < reader.Count; index++)
        {
            var extra = new Column(index);
            if (!reader[extra].IsEmpty)
            {
                throw new SojournException(
                    ErrorCode.MalformedRow,
                    $"the row has {reader.Count} cells, and the header {reader.HeaderWidth}; "
                        + $"{Words.Quote(reader.Text(extra))} is left over. "
                        + $"Put a cell that holds the delimiter in quotes, or name the delimiter with {Option.Delimiter}."
                );
            }
        }
    }

    private bool EmitRows(RowReader reader, RowSink sink, int tableIndex, CancellationToken cancellation)
    {
        byte[] firstName = Encoding.UTF8.GetBytes(header.NameOf(Column.First));
        var skipped = new SkippedRows();
        bool toleratesFaults = sink.BadRows.Policy != BadRows.Stop;
        RowSieve? sieve = Sieve.IsEmpty ? null : Sieve;
        for (uint rows = 0; reader.Next(); rows++)
        {
            if (rows % RowsPerCancellationCheck == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            // For nearly every row, its first cell is enough to rule out both kinds that are not data.
            ReadOnlySpan<byte> first = reader.Glance(Column.First);
            if ((first.IsEmpty || reader.Count == 1) && reader.IsBlank)
            {
                skipped.AddBlank(reader.Line);
                continue;
            }

            if (first.SequenceEqual(firstName) && mayRepeatHeader && header.IsRepeatedBy(reader))
            {
                skipped.RepeatedHeaders++;
                continue;
            }

            // A row with cells left over may have the filter's cell in the wrong place, so it goes on to be refused.
            if (sieve is not null && !sieve.Keeps(reader) && !HasExtraCells(reader))
            {
                skipped.Filtered++;
                continue;
            }

            skipped.LastDataLine = reader.Line;
            var place = new RowPlace(tableIndex, reader.Line);
            if (!(toleratesFaults ? TryEmit(reader, sink, place) : Emit(reader, sink, place)))
            {
                return false;
            }
        }

        FilteredRows = skipped.Filtered;
        passNotes = [.. NotesOnSkippedRows(skipped), .. NotesOnText(reader)];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Emit(RowReader reader, RowSink sink, RowPlace place)
    {
        if (reader.Count > reader.HeaderWidth)
        {
            RefuseExtraCells(reader);
        }

        return Layout.Emit(reader, sink, place);
    }

    private bool TryEmit(RowReader reader, RowSink sink, RowPlace place)
    {
        try
        {
            return Emit(reader, sink, place);
        }
        catch (SojournException error) when (!error.IsPlaced && sink.BadRows.Tolerates(error))
        {
            sink.BadRows.AddFault(error.At(Layout.Describe(reader)), place);
            return true;
        }
    }

    private IEnumerable<Note> NotesOnSkippedRows(SkippedRows skipped)
    {
        if (skipped.RepeatedHeaders > 0)
        {
            yield return new Note(
                NoteCode.RepeatedHeader,
                $"Passed over {Words.Count(skipped.RepeatedHeaders, "row")} of {Table.Place} in which the header is repeated."
            );
        }

        // In a table with one column, a blank row looks just like an empty cell.
        if (header.Names.Count == 1 && skipped.FirstBlankLine is long line && line < skipped.LastDataLine)
        {
            Message finding = $"is empty and was passed over. If it is a step whose state is missing, write NA there.";
            yield return NoteOnLine(line, NoteCode.BlankRow, finding, isWarning: true);
        }
    }

    private IEnumerable<Note> NotesOnText(RowReader reader)
    {
        if (reader.FirstWesternLine is long westernLine)
        {
            Message finding = $"is not UTF-8, and was read as Windows-1252. If names look wrong, give {Option.Encoding}.";
            yield return NoteOnLine(westernLine, NoteCode.Encoding, finding, isWarning: false);
        }

        if (reader.FirstQuotedRowsLine is long quotedLine)
        {
            Message finding = $"opens a quoted cell whose lines look like rows. It was read as one cell. If they are rows, remove that quote.";
            yield return NoteOnLine(quotedLine, NoteCode.QuotedRows, finding, isWarning: true);
        }

        if (reader.FirstStrayQuoteLine is long quoteLine)
        {
            Message finding = $"opens a quote that would swallow whole rows. It was read as an ordinary character.";
            yield return NoteOnLine(quoteLine, NoteCode.StrayQuote, finding, isWarning: true);
        }
    }

    /// <summary>A note whose sentence has a line of the table as its subject.</summary>
    private Note NoteOnLine(long line, NoteCode code, Message finding, bool isWarning)
    {
        InputPlace place = Table.Describe(line);
        return new Note(code, $"{place} {finding}", isWarning) { Place = place };
    }

    /// <summary>The rows of one pass that were not data.</summary>
    private struct SkippedRows
    {
        public long RepeatedHeaders;
        public long Filtered;
        public long? FirstBlankLine;

        /// <summary>Blank rows after this line only trail the table.</summary>
        public long LastDataLine;

        public void AddBlank(long line) => FirstBlankLine ??= line;
    }
}
