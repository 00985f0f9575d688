using Sojourn.Storage;

namespace Sojourn.Cli.Output;

/// <summary>Writes rows as a JSON list, with one object to a line and every digit.</summary>
internal static class JsonWriter
{
    public static void Write(string[] columns, IEnumerable<Cell[]> rows, TextWriter writer)
    {
        string[] beforeValue = [.. columns.Select((name, column) => $"{(column == 0 ? "{" : ", ")}{JsonText.Of(name)}: ")];
        string separator = "\n  ";
        writer.Write('[');
        foreach (Cell[] row in rows)
        {
            writer.Write(separator);
            for (int column = 0; column < row.Length; column++)
            {
                writer.Write(beforeValue[column]);
                WriteValue(row[column], writer);
            }

            writer.Write('}');
            separator = ",\n  ";
        }

        writer.Write("\n]\n");
    }

    private static void WriteValue(in Cell cell, TextWriter writer)
    {
        if (cell.Number is double number)
        {
            // JSON has no number for infinity.
            ExactNumber.Write(writer, number, infinity: "\"Infinity\"");
        }
        else
        {
            writer.Write(JsonText.Of(cell.Text));
        }
    }
}
