using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Files;
using Sojourn.IO.Layouts;
using Sojourn.IO.Tables;

namespace Sojourn.IO;

/// <summary>Reads histories from tables as people hold them. docs/data.md gives the layouts and the rules.</summary>
public static class HistoryReader
{
    /// <summary>Reads one file. The path "-" is standard input.</summary>
    /// <exception cref="SojournException">The file cannot be read; the message names the line and the cure.</exception>
    public static Histories FromFile(string path, ReadOptions? options = null, CancellationToken cancellation = default) =>
        FromFiles([path], options, continuing: null, cancellation);

    /// <summary>Reads several files as one table.</summary>
    /// <param name="paths">The files. A subject's rows may lie in more than one.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="continuing">Histories that the rows continue, and whose way of reading is the default.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">A file cannot be read; the message names the line and the cure.</exception>
    public static Histories FromFiles(
        IEnumerable<string> paths,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    )
    {
        using var inputs = new Inputs(paths);
        return Read(inputs.All, options, AsArray(continuing), cancellation);
    }

    /// <summary>Reads a stream that holds what a file would, to its end, and leaves it open.</summary>
    /// <exception cref="SojournException">The stream cannot be read; the message names the line and the cure.</exception>
    public static Histories FromStream(
        Stream stream,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    )
    {
        using var input = Input.Of(stream, Input.StreamName, ByteStore.UsualMemoryLimit, cancellation);
        return Read([input], options, AsArray(continuing), cancellation);
    }

    /// <summary>Does what <see cref="FromStream"/> does, and uses the stream by asynchronous calls alone.</summary>
    /// <exception cref="SojournException">The stream cannot be read; the message names the line and the cure.</exception>
    public static Task<Histories> FromStreamAsync(
        Stream stream,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    )
    {
        Histories ReadCopy(Input input) => Read([input], options, AsArray(continuing), cancellation);
        return Input.ReadAsync(stream, ByteStore.UsualMemoryLimit, ReadCopy, cancellation);
    }

    /// <summary>Reads the result of a query, to its end.</summary>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Histories FromDataReader(
        DbDataReader reader,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(reader);
        return FromCells(ObjectRows.Of(reader), ByteStore.UsualMemoryLimit, options, continuing, cancellation);
    }

    /// <summary>
    /// Reads objects whose public properties are the columns, dictionaries, data rows, or arrays of which the first is the header.
    /// They are enumerated once. In a trimmed program the properties are those of <typeparamref name="TRow"/> itself.
    /// </summary>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Histories FromRows<[DynamicallyAccessedMembers(ObjectRows.Columns)] TRow>(
        IEnumerable<TRow> rows,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    ) => FromCells(ObjectRows.Of(rows), ObjectRows.MemoryLimitFor(rows), options, continuing, cancellation);

    /// <summary>Reads objects of any type through named functions, with no reflection and no temporary file.</summary>
    /// <param name="rows">The objects. They are enumerated once, and their cells are held in memory as text while they are read.</param>
    /// <param name="columns">Each column's name, and the function that gives its value.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="continuing">Histories that the rows continue, and whose way of reading is the default.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Histories FromObjects<TRow>(
        IEnumerable<TRow> rows,
        IEnumerable<(string Name, Func<TRow, object?> Value)> columns,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    ) => FromCells(ObjectRows.Of(rows, columns), ByteStore.NoMemoryLimit, options, continuing, cancellation);

    /// <summary>Reads inputs that are already open, and continues any number of earlier histories with their rows.</summary>
    internal static Histories Read(IEnumerable<Input> inputs, ReadOptions? options, Histories[] earlier, CancellationToken cancellation) =>
        ReadAsGiven(inputs, WithDefaultsFrom(earlier, options), earlier, cancellation);

    /// <summary>The same under options that take nothing from the earlier histories.</summary>
    internal static Histories ReadAsGiven(
        IEnumerable<Input> inputs,
        ReadOptions settled,
        Histories[] earlier,
        CancellationToken cancellation
    )
    {
        using var tables = new OpenTables(inputs, settled, cancellation);
        return Assemble(tables.All, settled, earlier, cancellation);
    }

    private static Histories FromCells(
        IEnumerable<IEnumerable<object?>> rows,
        long memoryLimit,
        ReadOptions? options,
        Histories? continuing,
        CancellationToken cancellation
    )
    {
        using var table = Table.Of(rows, memoryLimit, cancellation);
        Histories[] earlier = AsArray(continuing);
        return Assemble([table], WithDefaultsFrom(earlier, options), earlier, cancellation);
    }

    private static Histories[] AsArray(Histories? continuing) => continuing is null ? [] : [continuing];

    /// <summary>The options, with what they leave open taken from how the earlier histories were read.</summary>
    private static ReadOptions WithDefaultsFrom(Histories[] earlier, ReadOptions? options)
    {
        Histories? first = earlier.FirstOrDefault();
        ReadOptions settled = SavedReading.Under(options ?? new ReadOptions(), first?.Options);

        // Lengths in new rows are in the unit of the step that the earlier ones took.
        return settled with { Step = settled.Step ?? first?.Step };
    }

    private static Histories Assemble(List<Table> tables, ReadOptions options, Histories[] earlier, CancellationToken cancellation)
    {
        if (options.Observe.Count > 0 || options.Interval is not null)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"Observed columns and censoring intervals make a series, not histories. Read them with SeriesReader."
            );
        }

        var rows = new TableRows(tables, options, cancellation, earlier);
        Histories data = HistoryAssembler.Assemble(rows, options, earlier, cancellation);
        OriginCells.Normalise(data);
        return data;
    }
}
