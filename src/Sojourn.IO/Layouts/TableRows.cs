using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>The rows of several tables as one source. Each table may have its own header and layout.</summary>
internal sealed class TableRows : IRowSource
{
    private readonly TableReader[] readers;
    private readonly ReadOptions options;
    private readonly CancellationToken cancellation;
    private readonly SharedReading shared;
    private readonly Note[] idNotes;

    public TableRows(IEnumerable<Table> tables, ReadOptions options, CancellationToken cancellation, Histories[]? earlier = null)
    {
        this.options = options;
        this.cancellation = cancellation;
        shared = new SharedReading(earlier ?? []);
        ColumnFinder[] headers = [.. tables.Select(FindHeader)];
        RefuseFiltersThatKeepNothing(headers);
        IdChoice choice = ChooseId(headers);
        idNotes = choice.Note is null ? [] : [choice.Note];
        this.options = options with { Id = options.Id ?? choice.Id };
        readers = Array.ConvertAll(headers, header => TableReader.Of(header.With(this.options)));
        Times = CommonTimes(Array.FindAll(readers, reader => reader.HasRows));
    }

    public TimeKind Times { get; }

    /// <summary>With several tables, this names them all and gives no one file.</summary>
    public InputPlace Place =>
        readers is [TableReader only] ? only.Table.Place : new InputPlace(string.Join(", ", readers.Select(reader => reader.Table.Place)));

    public Profiles Profiles => ProfileColumns.Of(options);

    /// <summary>A note that several tables share is given once, with the first of them as its place.</summary>
    public IEnumerable<Note> Notes => readers.SelectMany(reader => reader.Notes()).Distinct().Concat(idNotes).Concat(NotesOnFilters());

    public InputPlace Describe(RowPlace place) => readers[place.Table].Table.Describe(place.Line);

    public Dictionary<RowPlace, KeyValuePair<string, string>[]> CellsAt(HashSet<RowPlace> places)
    {
        var cells = new Dictionary<RowPlace, KeyValuePair<string, string>[]>();
        foreach (IGrouping<int, long> lines in places.GroupBy(place => place.Table, place => place.Line))
        {
            foreach ((long line, KeyValuePair<string, string>[] row) in readers[lines.Key].CellsAt([.. lines]))
            {
                cells[new RowPlace(lines.Key, line)] = row;
            }
        }

        return cells;
    }

    public HistoryOptions Remember(HistoryOptions given)
    {
        bool areNumbered = readers.All(reader => reader.Layout.NumbersSubjects);
        ReadOptions settled = options with { Progress = null, HasNumberedSubjects = areNumbered };
        foreach (TableReader reader in readers)
        {
            settled = reader.Layout.Remember(settled);
        }

        return settled;
    }

    public void Read(RowSink sink)
    {
        shared.BeginPass();
        for (int index = 0; index < readers.Length; index++)
        {
            if (!readers[index].Read(sink, index, options.Progress, cancellation))
            {
                return;
            }
        }
    }

    /// <summary>The kind of time of the first table that has any. Steps may go with plain numbers, but neither with dates.</summary>
    private static TimeKind CommonTimes(TableReader[] readers)
    {
        if (Array.Find(readers, reader => reader.Layout.Times != TimeKind.None) is not TableReader firstTimed)
        {
            return TimeKind.None;
        }

        if (Array.Find(readers, reader => IsDated(reader) != IsDated(firstTimed)) is TableReader odd)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"{firstTimed.Table.Place} and {odd.Table.Place} do not give times in the same way: "
                    + $"one has dates and the other does not. Make them alike."
            )
            {
                Place = odd.Table.Place,
            };
        }

        if (readers.Any(reader => reader.Layout.Times == TimeKind.Length) && readers.Any(reader => reader.Layout.Times == TimeKind.Number))
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"Some tables give lengths with their units, such as 02:30:00, and others give plain numbers. Make them alike."
            );
        }

        return firstTimed.Layout.Times;
    }

    private static IdChoice ChooseId(ColumnFinder[] headers)
    {
        var all = new InputPlace(string.Join(", ", headers.Select(finder => finder.Header.Table.Place)));
        return ReadErrors.Placed(headers is [ColumnFinder only] ? only.Header.Table.Place : all, () => IdChoice.Among(headers));
    }

    private static bool IsDated(TableReader reader) => reader.Layout.Times == TimeKind.Date;

    private ColumnFinder FindHeader(Table table) => table.Examine(() => HeaderFinder.Find(table, options, shared));

    /// <summary>New rows for a saved model may well have none that its filters keep.</summary>
    private void RefuseFiltersThatKeepNothing(ColumnFinder[] headers)
    {
        if (options.Where.Count == 0 || shared.Earlier.Count > 0 || Array.Exists(headers, finder => finder.Header.Sample.Count > 0))
        {
            return;
        }

        IEnumerable<Message> unmatched = RowSieve.UnmatchedValues(options.Where, Array.ConvertAll(headers, finder => finder.Sieve));
        Message finding = $"{Option.Where} leaves no rows: check its columns and values.";
        throw new SojournException(ErrorCode.NoData, Message.Join(" ", unmatched.Prepend(finding)));
    }

    private IEnumerable<Note> NotesOnFilters()
    {
        if (options.Where.Count == 0)
        {
            return [];
        }

        string rows = Words.Count(readers.Sum(reader => reader.FilteredRows), "row");
        var count = new Note(NoteCode.RowsFiltered, $"{Option.Where} left out {rows}.");
        IEnumerable<Message> unmatched = RowSieve.UnmatchedValues(options.Where, Array.ConvertAll(readers, reader => reader.Sieve));
        return [count, .. unmatched.Select(text => new Note(NoteCode.RowsFiltered, $"{Option.Where}: {text}", isWarning: true))];
    }
}
