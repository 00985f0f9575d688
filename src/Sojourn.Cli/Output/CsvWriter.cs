using System.Buffers;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.Cli.Output;

/// <summary>Writes rows as CSV, with every digit.</summary>
internal static class CsvWriter
{
    /// <summary>Besides the comma, these include the other delimiters that a reader might detect.</summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t|");

    public static void Write(string[] columns, IEnumerable<Cell[]> rows, TextWriter writer, bool toScreen)
    {
        WriteRow(Array.ConvertAll(columns, name => (Cell)name), writer, toScreen);
        foreach (Cell[] row in rows)
        {
            WriteRow(row, writer, toScreen);
        }
    }

    private static void WriteRow(Cell[] row, TextWriter writer, bool toScreen)
    {
        for (int column = 0; column < row.Length; column++)
        {
            if (column > 0)
            {
                writer.Write(',');
            }

            if (row[column].Number is double number)
            {
                ExactNumber.Write(writer, number, infinity: "Infinity");
            }
            else if (row[column].Text is string text)
            {
                WriteText(toScreen ? Words.Printable(text) : text, writer);
            }
        }

        writer.Write('\n');
    }

    private static void WriteText(string text, TextWriter writer)
    {
        string guarded = FormulaGuard.Apply(text);
        bool needsQuotes = guarded.AsSpan().ContainsAny(NeedQuotes);
        writer.Write(needsQuotes ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : guarded);
    }
}
