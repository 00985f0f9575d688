using System.Buffers;
using System.Globalization;
using Sojourn.Cli.Flags;
using Sojourn.IO.Tables;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.Cli.Output;

/// <summary>Writes a sheet as a table for reading, as CSV or as JSON, a row at a time.</summary>
internal static class SheetWriter
{
    /// <summary>A table's columns are sized on this many rows.</summary>
    private const int RowsMeasured = 20_000;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t|");

    public static void Write(Sheet sheet, OutputFormat format, TextWriter writer, bool toScreen, CancellationToken cancellation)
    {
        sheet = format == OutputFormat.Table ? sheet.ForReading ?? sheet : sheet;
        IEnumerable<Cell[]> rows = sheet.Rows.Select(row =>
        {
            cancellation.ThrowIfCancellationRequested();
            return row;
        });
        switch (format)
        {
            case OutputFormat.Csv:
                WriteCsv(sheet.Columns, rows, writer, toScreen);
                break;
            case OutputFormat.Json:
                WriteJson(sheet.Columns, rows, writer);
                break;
            case OutputFormat.Svg:
                writer.Write(Reporting.Charts.Picture(sheet.Chart!()));
                break;
            default:
                WriteTable(sheet.Columns, rows, writer);
                writer.Write(string.Concat(sheet.Afterword.Select(text => $"\n{Help.Wrap("", Words.Printable(text), 2)}")));
                break;
        }
    }

    private static void WriteCsv(string[] columns, IEnumerable<Cell[]> rows, TextWriter writer, bool toScreen)
    {
        foreach (Cell[] row in rows.Prepend(Array.ConvertAll(columns, name => (Cell)name)))
        {
            for (int i = 0; i < row.Length; i++)
            {
                writer.Write(i > 0 ? "," : "");
                if (row[i].Number is double number)
                {
                    WriteExactly(writer, number, infinite: "Infinity");
                }
                else if (row[i].Text is string text)
                {
                    text = FormulaGuard.Apply(toScreen ? Words.Printable(text) : text);
                    writer.Write(
                        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text
                    );
                }
            }

            writer.Write('\n');
        }
    }

    private static void WriteJson(string[] columns, IEnumerable<Cell[]> rows, TextWriter writer)
    {
        string[] keys = [.. columns.Select((name, i) => $"{(i == 0 ? "{" : ", ")}{JsonText.Of(name)}: ")];
        string separator = "\n  ";
        writer.Write('[');
        foreach (Cell[] row in rows)
        {
            writer.Write(separator);
            for (int i = 0; i < row.Length; i++)
            {
                writer.Write(keys[i]);
                if (row[i].Number is double number)
                {
                    WriteExactly(writer, number, infinite: "\"Infinity\"");
                }
                else
                {
                    writer.Write(JsonText.Of(row[i].Text));
                }
            }

            writer.Write('}');
            separator = ",\n  ";
        }

        writer.Write("\n]\n");
    }

    private static void WriteExactly(TextWriter writer, double number, string infinite)
    {
        Span<char> digits = stackalloc char[32];
        (number + 0.0).TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture);
        writer.Write(double.IsPositiveInfinity(number) ? infinite : digits[..length]);
    }

    private static void WriteTable(string[] columns, IEnumerable<Cell[]> rows, TextWriter writer)
    {
        using IEnumerator<Cell[]> rest = rows.GetEnumerator();
        List<string[]> measured = [columns];
        bool[] numeric = new bool[columns.Length];
        while (measured.Count <= RowsMeasured && rest.MoveNext())
        {
            measured.Add(Array.ConvertAll(rest.Current, ForReading));
            for (int i = 0; i < numeric.Length; i++)
            {
                numeric[i] |= rest.Current[i].Number is not null;
            }
        }

        int[] widths = [.. columns.Select((_, i) => measured.Max(row => ScreenWidth(row[i])))];
        measured.ForEach(WriteRow);
        while (rest.MoveNext())
        {
            WriteRow(Array.ConvertAll(rest.Current, ForReading));
        }

        void WriteRow(string[] row)
        {
            IEnumerable<string> padded = row.Select(
                (text, i) =>
                    new string(' ', Math.Max(0, widths[i] - ScreenWidth(text))) is var padding && numeric[i]
                        ? padding + text
                        : text + padding
            );
            writer.Write(string.Join("  ", padded).TrimEnd() + "\n");
        }
    }

    private static string ForReading(Cell cell)
    {
        if (cell.Number is not double number)
        {
            return Words.Printable(cell.Text ?? "");
        }

        double size = Math.Abs(number);
        string format = cell.Rounding switch
        {
            Rounding.None => "G10",
            Rounding.Probability => "F4",
            _ when size == 0 => "0",
            _ when size is < 1e-5 or >= 1e9 => cell.Rounding == Rounding.Error ? "0.0e0" : "0.000e0",
            Rounding.Error when size < 0.01 => "F5",
            _ => "F" + Math.Max(0, (cell.Rounding == Rounding.Error ? 1 : 3) - (int)Math.Floor(Math.Log10(size))),
        };
        return double.IsPositiveInfinity(number) ? "infinite" : (number + 0.0).ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>East Asian letters take two columns, and combining marks none. An emoji's two halves take one each.</summary>
    private static int ScreenWidth(string text)
    {
        int width = 0;
        foreach (char c in text)
        {
            width +=
                c < '\u0300' ? 1
                : char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0
                : c
                    is (>= '\u1100' and <= '\u115F')
                        or (>= '\u2E80' and <= '\uD7A3')
                        or (>= '\uF900' and <= '\uFAFF')
                        or (>= '\uFF01' and <= '\uFF60')
                    ? 2
                : 1;
        }

        return width;
    }
}
