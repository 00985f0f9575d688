using Sojourn.Cli.Output;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The flags that say where a result goes and in what form.</summary>
internal sealed class OutputFlags(ModelFlags model, bool hasChart)
{
    /// <summary>The path that stands for standard input or standard output.</summary>
    public const string StandardStream = "-";

    private readonly Flag format = Flag.Value(
        "--format",
        "table|csv|json",
        "Table, the default, is rounded for reading. CSV and JSON keep every digit."
    );
    private readonly Flag output = Flag.OutputFile(
        "Write to a file, whose extension picks the format." + (hasChart ? " With .svg it is a chart." : "")
    );

    public FlagGroup Group => new("Output", format, output);

    /// <summary>Refuses an output file that is also an input, unless the given test says that it may be replaced.</summary>
    public static void ProtectInputs(string[] inputs, string path, Func<string, bool>? mayReplace = null)
    {
        bool isInput = Array.Exists(inputs, input => AreSameFile(input, path));
        if (isInput && mayReplace?.Invoke(path) != true)
        {
            throw new UsageException($"-o {Words.Quote(path)} would overwrite an input. Choose another name.");
        }
    }

    /// <summary>Call this before any work is done, so that a mistake in these flags costs no time.</summary>
    /// <param name="call">The run.</param>
    /// <param name="offScreenFormat">The format for a pipe, or for a file without an extension, where no flag names one.</param>
    public Destination Read(Call call, OutputFormat offScreenFormat = OutputFormat.Table)
    {
        string? path = call.Text(output);
        if (path is null or StandardStream)
        {
            OutputFormat usual = call.Terminal.OutputIsScreen ? OutputFormat.Table : offScreenFormat;
            return new Destination(call.Terminal, path: null, call.Choice<OutputFormat>(format) ?? usual);
        }

        ProtectInputs(model.Paths(call), path);
        return new Destination(call.Terminal, path, call.Choice<OutputFormat>(format) ?? FormatOfFile(path) ?? offScreenFormat);
    }

    /// <summary>An empty path has no file, and gets its own error when it is opened.</summary>
    private static bool AreSameFile(string path, string other) =>
        path.Length > 0 && other.Length > 0 && FilePaths.Resolve(path) == FilePaths.Resolve(other);

    private static OutputFormat? FormatOfFile(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => OutputFormat.Csv,
            ".json" => OutputFormat.Json,
            ".svg" => OutputFormat.Svg,
            ".txt" => OutputFormat.Table,
            "" => null,
            string other => throw new UsageException(
                $"-o: the format of {Words.Quote(other)} files is not known. Use .csv, .json, .txt or .svg, or give --format."
            ),
        };
}
