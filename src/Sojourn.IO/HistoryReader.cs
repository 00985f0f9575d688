using System.Data.Common;
using Sojourn.Ingestion;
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
        FromFiles([path], options, null, cancellation);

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
        return Read(inputs.All, options, continuing is null ? [] : [continuing], cancellation);
    }

    /// <summary>Reads a stream that holds what a file would, to its end.</summary>
    /// <exception cref="SojournException">The stream cannot be read; the message names the line and the cure.</exception>
    public static Histories FromStream(
        Stream stream,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    )
    {
        using var input = Input.Of(stream ?? throw new ArgumentNullException(nameof(stream)), "the stream");
        return Read([input], options, continuing is null ? [] : [continuing], cancellation);
    }

    /// <summary>Reads the result of a query, to its end.</summary>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Histories FromDataReader(
        DbDataReader reader,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    ) => FromCells(ObjectRows.Of(reader ?? throw new ArgumentNullException(nameof(reader))), options, continuing, cancellation);

    /// <summary>
    /// Reads objects whose public properties are the columns, dictionaries, data rows, or arrays of which the first is the header.
    /// They are enumerated once.
    /// </summary>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Histories FromRows<TRow>(
        IEnumerable<TRow> rows,
        ReadOptions? options = null,
        Histories? continuing = null,
        CancellationToken cancellation = default
    ) => FromCells(ObjectRows.Of(rows), options, continuing, cancellation);

    internal static Histories Read(IEnumerable<Input> inputs, ReadOptions? options, Histories[] earlier, CancellationToken cancellation)
    {
        ReadOptions settled = SavedReading.Under(options ?? new(), earlier.FirstOrDefault()?.Options);
        return WithTables(inputs, settled, tables => Assemble(tables, settled, earlier, cancellation), cancellation);
    }

    internal static T WithTables<T>(
        IEnumerable<Input> inputs,
        ReadOptions options,
        Func<List<Table>, T> read,
        CancellationToken cancellation
    )
    {
        var tables = new List<Table>();
        try
        {
            foreach (Input input in inputs)
            {
                tables.Add(LaidTable.Placed(input.Name, () => Table.Of(input.With(options.Encoding), options, cancellation)));
            }

            return read(tables);
        }
        finally
        {
            tables.ForEach(table => table.Dispose());
        }
    }

    private static Histories FromCells(
        IEnumerable<IEnumerable<object?>> rows,
        ReadOptions? options,
        Histories? continuing,
        CancellationToken cancellation
    )
    {
        using var table = Table.Of("the rows", rows, cancellation);
        return Assemble(
            [table],
            SavedReading.Under(options ?? new(), continuing?.Options),
            continuing is null ? [] : [continuing],
            cancellation
        );
    }

    private static Histories Assemble(List<Table> tables, ReadOptions options, Histories[] earlier, CancellationToken cancellation)
    {
        if (options.Observe.Count > 0)
        {
            throw new SojournException("Observed columns make a series, not histories. Read them with SeriesReader.");
        }

        // Lengths in new rows are in the unit of the step that the earlier ones took.
        options = options with { Step = options.Step ?? earlier.FirstOrDefault()?.Step };
        return HistoryAssembler.Assemble(
            new TableRows([.. tables.Select(table => LaidTable.Of(table, options))], options, cancellation),
            options,
            earlier,
            cancellation
        );
    }
}
