using Sojourn.Ingestion;
using Sojourn.IO.Layouts;
using Sojourn.IO.Tables;

namespace Sojourn.IO;

/// <summary>Reads the columns in <see cref="ReadOptions.Observe"/> or, with none, the state at visits. docs/hidden.md has the rules.</summary>
public static class SeriesReader
{
    /// <summary>Reads one file. The path "-" is standard input.</summary>
    /// <exception cref="SojournException">The file cannot be read; the message names the line and the cure.</exception>
    public static Series FromFile(string path, ReadOptions? options = null, CancellationToken cancellation = default) =>
        FromFiles([path], options, cancellation);

    /// <summary>Reads several files as one table.</summary>
    /// <exception cref="SojournException">A file cannot be read; the message names the line and the cure.</exception>
    public static Series FromFiles(IEnumerable<string> paths, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using var inputs = new Inputs(paths);
        return Read(inputs.All, options ?? new(), cancellation);
    }

    /// <summary>Reads objects as <see cref="HistoryReader.FromRows"/> does.</summary>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Series FromRows<TRow>(IEnumerable<TRow> rows, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using var table = Table.Of("the rows", ObjectRows.Of(rows), cancellation);
        return Gather([table], options ?? new(), cancellation);
    }

    private static Series Read(IEnumerable<Input> inputs, ReadOptions options, CancellationToken cancellation) =>
        inputs.FirstOrDefault(input => input.Kind == InputKind.Json) is Input model
            ? throw new SojournException(
                $"{model.Name} is not a table. Hidden states and visits are fitted to all the rows at once; to ask of a saved model, leave out --observe and --panel."
            )
            : HistoryReader.WithTables(inputs, options, tables => Gather(tables, options, cancellation), cancellation);

    private static Series Gather(List<Table> tables, ReadOptions options, CancellationToken cancellation) =>
        options is { By: not null } or { Covariates.Count: > 0 } or { Weight: not null }
            ? throw new SojournException(
                "--by, --covariates and --weight need stays that were seen, so they do not go with --observe or --panel. Fit each group alone."
            )
            : SeriesAssembler.Gather(
                new TableRows([.. tables.Select(table => LaidTable.Of(table, options))], options, cancellation),
                options,
                options.Observe.Count > 0 ? [.. options.Observe] : ["state"],
                ObservationLayout.HoldsNames(options)
            );
}
