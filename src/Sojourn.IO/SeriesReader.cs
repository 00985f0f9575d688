using System.Diagnostics.CodeAnalysis;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Layouts;
using Sojourn.IO.Tables;
using Sojourn.Models;

namespace Sojourn.IO;

/// <summary>
/// Reads the columns in <see cref="ReadOptions.Observe"/> or, if there are none, the state at visits. docs/hidden.md has the rules.
/// </summary>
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
        return Read(inputs.All, options, cancellation);
    }

    /// <summary>Reads a stream that holds what a file would, to its end, and leaves it open.</summary>
    /// <exception cref="SojournException">The stream cannot be read; the message names the line and the cure.</exception>
    public static Series FromStream(Stream stream, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using var input = Input.Of(stream, Input.StreamName, ByteStore.UsualMemoryLimit, cancellation);
        return Read([input], options, cancellation);
    }

    /// <summary>Does what <see cref="FromStream"/> does, and uses the stream by asynchronous calls alone.</summary>
    /// <exception cref="SojournException">The stream cannot be read; the message names the line and the cure.</exception>
    public static Task<Series> FromStreamAsync(Stream stream, ReadOptions? options = null, CancellationToken cancellation = default) =>
        Input.ReadAsync(stream, ByteStore.UsualMemoryLimit, input => Read([input], options, cancellation), cancellation);

    /// <summary>Reads objects as <see cref="HistoryReader.FromRows"/> does.</summary>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Series FromRows<[DynamicallyAccessedMembers(ObjectRows.Columns)] TRow>(
        IEnumerable<TRow> rows,
        ReadOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        using var table = Table.Of(ObjectRows.Of(rows), ObjectRows.MemoryLimitFor(rows), cancellation);
        return Assemble([table], options ?? new ReadOptions(), cancellation);
    }

    /// <summary>Reads objects as <see cref="HistoryReader.FromObjects"/> does.</summary>
    /// <exception cref="SojournException">The rows cannot be read; the message names the row, counting the header as the first.</exception>
    public static Series FromObjects<TRow>(
        IEnumerable<TRow> rows,
        IEnumerable<(string Name, Func<TRow, object?> Value)> columns,
        ReadOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        using var table = Table.Of(ObjectRows.Of(rows, columns), ByteStore.NoMemoryLimit, cancellation);
        return Assemble([table], options ?? new ReadOptions(), cancellation);
    }

    internal static Series Read(List<Input> inputs, ReadOptions? options, CancellationToken cancellation)
    {
        if (inputs.Find(input => input.Kind == InputKind.Json) is Input model)
        {
            throw NotATable(model);
        }

        options ??= new ReadOptions();
        using var tables = new OpenTables(inputs, options, cancellation);
        return Assemble(tables.All, options, cancellation);
    }

    private static Series Assemble(List<Table> tables, ReadOptions options, CancellationToken cancellation)
    {
        // Every row's covariates are kept, so those that vary are read like the others.
        string[] varying = [.. options.Varying];
        options = options with { Covariates = [.. options.Covariates.Union(varying)], Varying = [] };
        var rows = new TableRows(tables, options, cancellation);
        string[] columns = options.Observe.Count > 0 ? [.. options.Observe] : [NewSeries.StateColumn];
        return SeriesAssembler.Assemble(rows, options, columns, ObservationLayout.HoldsNames(options), varying);
    }

    private static SojournException NotATable(Input model) =>
        new(
            ErrorCode.NotATable,
            $"{model.Name} is not a table. Hidden states and visits are fitted to all the rows at once; "
                + $"to ask of a saved model, leave out {Option.Observe} and {Option.Panel}."
        )
        {
            Place = model.Place,
        };
}
