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
    public static Histories FromFiles(IEnumerable<string> paths, ReadOptions? options = null, Histories? continuing = null, CancellationToken cancellation = default)
    {
        using var inputs = new Inputs(paths, options?.Encoding);
        return Read(inputs.All, options, continuing is null ? [] : [continuing], cancellation);
    }

    /// <summary>Reads a stream that holds what a file would, to its end.</summary>
    /// <exception cref="SojournException">The stream cannot be read; the message names the line and the cure.</exception>
    public static Histories FromStream(Stream stream, ReadOptions? options = null, Histories? continuing = null, CancellationToken cancellation = default)
    {
        using var input = Input.Of(stream ?? throw new ArgumentNullException(nameof(stream)), "the stream", options?.Encoding);
        return Read([input], options, continuing is null ? [] : [continuing], cancellation);
    }

    internal static Histories Read(IEnumerable<Input> inputs, ReadOptions? options, Histories[] earlier, CancellationToken cancellation)
    {
        ReadOptions settled = SavedReading.Under(options ?? new(), earlier.FirstOrDefault()?.Options);
        return HistoryAssembler.Assemble(new TableRows([.. inputs.Select(input => LaidTable.Open(input, settled))], settled, cancellation), settled, earlier, cancellation);
    }
}
