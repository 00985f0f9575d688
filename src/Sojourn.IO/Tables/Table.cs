using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>A table that can be read from its top any number of times. Unless it is Parquet, it is held as delimited text.</summary>
internal sealed class Table : IDisposable
{
    /// <summary>How many rows are looked at to find the header and the kinds of the columns.</summary>
    public const int SampleRows = 200;

    // The sample of a very wide table stops at so many cells, once it has so many rows.
    private const int SampleCells = 50_000;
    private const int MinSampleRows = 5;

    private readonly Input text;

    /// <summary>Whether the text is a copy that <see cref="CellSpool"/> made, and that this table owns.</summary>
    private readonly bool isSpooled;

    private Table(Input text, byte delimiter, bool isSpooled)
    {
        this.text = text;
        this.isSpooled = isSpooled;
        Delimiter = delimiter;
    }

    /// <summary>The table as a whole, for an error or a note.</summary>
    public InputPlace Place => text.Place;

    public byte Delimiter { get; }

    /// <summary>What was assumed in reading the file's format.</summary>
    public IReadOnlyList<Note> Notes { get; private init; } = [];

    /// <summary>What a row is called, where the file has keyed records and so no header of its own.</summary>
    private string? RecordNoun { get; init; }

    /// <summary>The columns of a JSON file that hold objects or lists.</summary>
    private string[] NestedColumns { get; init; } = [];

    /// <summary>The rows, where they are read in place and are not held as text.</summary>
    private ParquetTable? Parquet { get; init; }

    /// <summary>The table in an input, which must stay open as long as the table is used.</summary>
    public static Table Of(Input input, ReadOptions options, CancellationToken cancellation)
    {
        input.UseEncoding(options.Encoding);
        if (input.Format is ITableFormat format)
        {
            return OfFormat(input, format, options, cancellation);
        }

        if (options.Encoding is null)
        {
            input.DetectJapanese();
        }

        return input.Kind switch
        {
            InputKind.JsonRecords => OfRecords(input, new JsonRecords(input), options, cancellation),
            InputKind.Xes => OfRecords(input, new XesRecords(input), options, cancellation),
            InputKind.Json => throw new SojournException(
                ErrorCode.NotATable,
                $"this is JSON, not a table. A model, a prior or a known process is opened with ModelFile.Load. "
                    + $"If it is meant as rows, its first object is not valid JSON."
            ),
            _ => new Table(input, Delimiters.Of(input, options.Delimiter), isSpooled: false) { Notes = input.Notes },
        };
    }

    /// <summary>The table in a Parquet file or a folder of them.</summary>
    public static Table OfParquet(Input input, CancellationToken cancellation)
    {
        var rows = ParquetTable.Of(input, cancellation);
        return new Table(input, CellSpool.Delimiter, isSpooled: false) { Parquet = rows, Notes = [.. input.Notes, .. rows.Notes] };
    }

    /// <summary>A caller's rows as a table. They are enumerated once.</summary>
    public static Table Of(IEnumerable<IEnumerable<object?>> rows, long memoryLimit, CancellationToken cancellation)
    {
        Input copy = CellSpool.Of("the rows", rows, memoryLimit, cancellation);
        return new Table(copy, CellSpool.Delimiter, isSpooled: true);
    }

    public RowReader Open(IProgress<double>? progress = null) =>
        Parquet?.Open(progress) ?? new DelimitedReader(text.OpenText(progress), Delimiter) { IsWellFormed = isSpooled };

    /// <summary>The place of a line of a text file, of a record of JSON or XES, or of a row of any other table.</summary>
    public InputPlace Describe(long line)
    {
        if (Parquet is not null)
        {
            return Parquet.Describe(line);
        }

        if (RecordNoun is not null && line > 1)
        {
            return new InputPlace($"{Place}, {RecordNoun} {Words.Number(line - 1)}") { File = Place.File, Line = line - 1 };
        }

        string noun = isSpooled ? "row" : "line";
        return new InputPlace($"{Place}, {noun} {Words.Number(line)}") { File = Place.File, Line = line };
    }

    /// <summary>Refuses the use of a column that holds objects or lists.</summary>
    public void RequireFlat(string column)
    {
        if (NestedColumns.Contains(column))
        {
            throw new SojournException(
                ErrorCode.NotATable,
                $"the column {Words.Quote(column)} does not hold plain values. {JsonRecords.NestedAdvice([column])}"
            );
        }
    }

    /// <summary>Works out what the columns are. If one is not found, the error says that it may lie in nested JSON.</summary>
    public T Examine<T>(Func<T> findColumns)
    {
        try
        {
            return ReadErrors.Placed(Place, findColumns);
        }
        catch (SojournException error) when (NestedColumns.Length > 0 && error.Kind is ErrorCode.MissingColumn or ErrorCode.UnknownColumn)
        {
            throw error.FollowedBy(JsonRecords.NestedAdvice(NestedColumns));
        }
    }

    /// <summary>Whether a column only repeats part of another, so that it is used only if the user names it.</summary>
    public bool IsDerived(string column) => Parquet is not null && Parquet.Derived.Contains(column);

    /// <summary>Whether a column may take much memory to decode, so that it is not looked into on the chance of a use.</summary>
    public bool IsBulky(Column column) => Parquet is not null && Parquet.IsBulky(column);

    /// <summary>The first rows that are not blank.</summary>
    public List<SampleRow> Sample()
    {
        using RowReader reader = Open();
        var sampler = new RowSampler(this);
        var rows = new List<SampleRow>();
        long cells = 0;
        while (!IsEnoughForSample(rows.Count, cells) && reader.Next())
        {
            RequireUsualWidth(reader);
            cells += reader.Count;
            if (!reader.IsBlank)
            {
                rows.Add(sampler.Take(reader));
            }
        }

        return rows;
    }

    public void Dispose()
    {
        if (isSpooled)
        {
            text.Dispose();
        }
    }

    private static Table OfFormat(Input input, ITableFormat format, ReadOptions options, CancellationToken cancellation)
    {
        using Stream file = input.OpenBytes(options.Progress);
        try
        {
            List<Note> notes = [.. input.Notes];
            Input copy = CellSpool.Of(input.GivenName, format.Rows(file, options, notes), cancellation);
            return new Table(copy, CellSpool.Delimiter, isSpooled: true) { Notes = notes };
        }
        catch (Exception error) when (error is not (SojournException or OperationCanceledException))
        {
            // The libraries meet a damaged file with exceptions of many kinds.
            throw new SojournException(
                ErrorCode.UnreadableFile,
                $"this looks like {format.Description}, but cannot be read as a table ({Words.Quote(error.Message)}). "
                    + $"Save it again, without a password, or as CSV.",
                error
            );
        }
    }

    private static Table OfRecords(Input input, IRecordFormat format, ReadOptions options, CancellationToken cancellation)
    {
        var records = new RecordRows(format);
        Input copy = CellSpool.Of(input.GivenName, records.Rows(options.Progress, cancellation), cancellation);
        return new Table(copy, CellSpool.Delimiter, isSpooled: true)
        {
            Notes = [.. input.Notes, .. records.Notes()],
            RecordNoun = format.Noun,
            NestedColumns = records.NestedColumns,
        };
    }

    private static bool IsEnoughForSample(int rows, long cells) => rows >= SampleRows || (cells >= SampleCells && rows >= MinSampleRows);

    private void RequireUsualWidth(RowReader reader)
    {
        if (reader.Count > Limits.MaxColumns)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"the row has {Words.Count(reader.Count, "cell")}, and the limit is {Words.Rounded(Limits.MaxColumns)}. "
                    + $"Are the line ends missing?"
            ).At(Describe(reader.Line));
        }
    }
}
