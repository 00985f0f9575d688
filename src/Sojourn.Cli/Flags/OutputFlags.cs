using Sojourn.Cli.Output;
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

    /// <summary>Standard output must be written through its own handle, whose place in a file the shell shares.</summary>
    public static bool IsStandardOutput(string path) => path is StandardStream or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1";

    /// <summary>Call this before any work is done, so that a mistake in these flags costs no time.</summary>
    /// <param name="call">The run.</param>
    /// <param name="offScreenFormat">The format for a pipe, or for a file without an extension, where no flag names one.</param>
    public Destination Read(Call call, OutputFormat offScreenFormat = OutputFormat.Table)
    {
        string? path = call.Text(output);
        if (path is null || IsStandardOutput(path))
        {
            OutputFormat usual = call.Terminal.OutputIsScreen ? OutputFormat.Table : offScreenFormat;
            return new Destination(call.Terminal, path: null, call.Choice<OutputFormat>(format) ?? usual);
        }

        model.RequireSafeOutput(call, path);
        call.WritesToFile = true;
        return new Destination(call.Terminal, path, call.Choice<OutputFormat>(format) ?? FormatOfFile(path) ?? offScreenFormat);
    }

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
