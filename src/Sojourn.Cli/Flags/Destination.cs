using Sojourn.Cli.Output;
using Sojourn.IO.Files;

namespace Sojourn.Cli.Flags;

/// <summary>Where the flags send a command's result.</summary>
/// <param name="terminal">Takes the notes, and the result too where there is no file.</param>
/// <param name="path">The file to write, or null for standard output.</param>
/// <param name="format">The form of the result.</param>
internal sealed class Destination(Terminal terminal, string? path, OutputFormat format)
{
    public void Write(Sheet sheet)
    {
        if (format == OutputFormat.Svg && sheet is { DrawCharts: null, DrawPicture: null })
        {
            throw new UsageException(
                "This result has no chart; forecast, reach and census have, for one start. Write it as .csv, or see 'sojourn report'."
            );
        }

        terminal.Hold(sheet.Notes);
        if (format != OutputFormat.Table)
        {
            terminal.Hold(sheet.Afterword);
        }

        if (path is null)
        {
            terminal.SayNotes();
            SheetWriter.Write(sheet, format, terminal.Output, terminal.OutputIsScreen, terminal.Cancellation);
        }
        else
        {
            AtomicFile.Write(path, writer => SheetWriter.Write(sheet, format, writer, toScreen: false, terminal.Cancellation));
        }
    }
}
