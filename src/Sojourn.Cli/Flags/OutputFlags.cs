using Sojourn.Cli.Output;
using Sojourn.IO.Files;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
    Svg,
}

/// <summary>The flags that say where a result goes and in what form.</summary>
internal sealed class OutputFlags(ModelFlags model, bool hasChart)
{
    private readonly Flag format = new(
        "--format",
        "table|csv|json",
        "Table, the default, is rounded for reading. CSV and JSON keep every digit."
    );
    private readonly Flag output = new(
        "--output",
        "FILE",
        "Write to a file, whose extension picks the format." + (hasChart ? " With .svg it is a chart." : ""),
        alias: "-o"
    );

    public FlagGroup Group => new("Output", format, output);

    /// <summary>Refuses an output file that is also an input.</summary>
    public static void Protect(IEnumerable<string> inputs, string? path, Func<string, bool>? mayReplace = null)
    {
        if (
            path is { Length: > 0 }
            && inputs.Any(input => input.Length > 0 && AtomicFile.Resolve(input) == AtomicFile.Resolve(path))
            && mayReplace?.Invoke(path) != true
        )
        {
            throw new UsageException($"-o {Words.Quote(path)} would overwrite an input. Choose another name.");
        }
    }

    /// <summary>Checks the flags before any work is done, and gives the means to write the result.</summary>
    public Action<Sheet> Writer(Call call, OutputFormat unlessOnScreen = OutputFormat.Table)
    {
        string? path = call.Text(output) is "-" ? null : call.Text(output);
        Protect(model.Paths(call), path);
        OutputFormat chosen = call.Choice<OutputFormat>(format)
            ?? Path.GetExtension(path)?.ToLowerInvariant() switch
            {
                ".csv" => OutputFormat.Csv,
                ".json" => OutputFormat.Json,
                ".svg" => OutputFormat.Svg,
                ".txt" => OutputFormat.Table,
                null or "" => path is null && call.Terminal.OutputIsScreen ? OutputFormat.Table : unlessOnScreen,
                string other => throw new UsageException(
                    $"-o: the format of {Words.Quote(other)} files is not known. Use .csv, .json, .txt or .svg, or give --format."
                ),
            };
        return sheet =>
        {
            if (chosen == OutputFormat.Svg && sheet.Chart is null)
            {
                throw new UsageException(
                    "This result has no chart; forecast, reach and census have, for one start. Write it as .csv, or see 'sojourn report'."
                );
            }

            call.Terminal.Hold([.. sheet.Notes, .. chosen == OutputFormat.Table ? [] : sheet.Afterword.Select(text => new Note(text))]);
            if (path is null)
            {
                call.Terminal.SayNotes();
                SheetWriter.Write(sheet, chosen, call.Terminal.Output, call.Terminal.OutputIsScreen, call.Cancellation);
            }
            else
            {
                AtomicFile.Write(path, writer => SheetWriter.Write(sheet, chosen, writer, toScreen: false, call.Cancellation));
            }
        };
    }
}
