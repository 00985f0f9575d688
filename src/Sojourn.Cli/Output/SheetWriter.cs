using Sojourn.Reporting.Figures;
using Sojourn.Wording;

namespace Sojourn.Cli.Output;

/// <summary>Writes a sheet in any format. Rows are written as they are computed.</summary>
internal static class SheetWriter
{
    private const int AfterwordIndent = 2;

    public static void Write(Sheet sheet, OutputFormat format, TextWriter writer, bool toScreen, CancellationToken cancellation)
    {
        switch (format)
        {
            case OutputFormat.Csv:
                CsvWriter.Write(sheet.Columns, RowsUntilCancelled(sheet, cancellation), writer, toScreen);
                break;
            case OutputFormat.Json:
                JsonWriter.Write(sheet.Columns, RowsUntilCancelled(sheet, cancellation), writer);
                break;
            case OutputFormat.Svg:
                writer.Write(sheet.DrawPicture?.Invoke() ?? AnswerCharts.ToSvg(sheet.DrawCharts!()));
                break;
            default:
                WriteForReading(sheet.ForReading ?? sheet, writer, cancellation);
                break;
        }
    }

    private static void WriteForReading(Sheet sheet, TextWriter writer, CancellationToken cancellation)
    {
        TableWriter.Write(sheet.Columns, RowsUntilCancelled(sheet, cancellation), writer);
        foreach (Note sentence in sheet.Afterword)
        {
            string text = Words.Printable(sentence.Template.Render(FlagNames.Of));
            writer.Write('\n');
            writer.Write(Paragraph.Wrap(lead: "", text, AfterwordIndent));
        }
    }

    private static IEnumerable<Cell[]> RowsUntilCancelled(Sheet sheet, CancellationToken cancellation) =>
        sheet.Rows.Select(row =>
        {
            cancellation.ThrowIfCancellationRequested();
            return row;
        });
}
