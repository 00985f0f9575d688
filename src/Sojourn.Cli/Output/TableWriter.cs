using System.Globalization;
using Sojourn.Wording;

namespace Sojourn.Cli.Output;

/// <summary>Writes rows as a table for reading: rounded, with words to the left of their columns and numbers to the right.</summary>
internal sealed class TableWriter
{
    /// <summary>The columns are sized on this many rows, so that a very long table need not be held in memory.</summary>
    private const int RowsMeasured = 20_000;

    private readonly TextWriter writer;
    private readonly int[] widths;
    private readonly bool[] isNumeric;

    private TableWriter(TextWriter writer, int columnCount)
    {
        this.writer = writer;
        widths = new int[columnCount];
        isNumeric = new bool[columnCount];
    }

    public static void Write(string[] columns, IEnumerable<Cell[]> rows, TextWriter writer)
    {
        var table = new TableWriter(writer, columns.Length);
        using IEnumerator<Cell[]> remaining = rows.GetEnumerator();
        List<string[]> measured = [table.Measure(Array.ConvertAll(columns, name => (Cell)name))];
        while (measured.Count <= RowsMeasured && remaining.MoveNext())
        {
            measured.Add(table.Measure(remaining.Current));
        }

        foreach (string[] row in measured)
        {
            table.WriteRow(row);
        }

        while (remaining.MoveNext())
        {
            table.WriteRow(Array.ConvertAll(remaining.Current, TextOf));
        }
    }

    private static string TextOf(Cell cell)
    {
        if (cell.Number is not double number)
        {
            return Words.Printable(cell.Text ?? "");
        }

        if (double.IsPositiveInfinity(number))
        {
            return "infinite";
        }

        string format = cell.Rounding switch
        {
            Rounding.None => "G10",
            Rounding.Probability => "F4",
            Rounding.StandardError => StandardErrorFormat(Math.Abs(number)),
            _ => AmountFormat(Math.Abs(number)),
        };

        // Adding zero turns −0 into 0.
        return (number + 0.0).ToString(format, CultureInfo.InvariantCulture);
    }

    private static string AmountFormat(double size) =>
        size switch
        {
            0 => "0",
            _ when NeedsExponent(size) => "0.000e0",
            _ => FixedPointFormat(size, significantDigits: 4),
        };

    private static string StandardErrorFormat(double size) =>
        size switch
        {
            0 => "0",
            _ when NeedsExponent(size) => "0.0e0",
            < 0.01 => "F5",
            _ => FixedPointFormat(size, significantDigits: 2),
        };

    private static bool NeedsExponent(double size) => size is < 1e-5 or >= 1e9;

    private static string FixedPointFormat(double size, int significantDigits)
    {
        int exponent = (int)Math.Floor(Math.Log10(size));
        return "F" + Math.Max(0, significantDigits - 1 - exponent);
    }

    /// <summary>Gives a row's texts, and widens the columns to hold them.</summary>
    private string[] Measure(Cell[] row)
    {
        string[] texts = new string[row.Length];
        for (int column = 0; column < row.Length; column++)
        {
            texts[column] = TextOf(row[column]);
            widths[column] = Math.Max(widths[column], ScreenWidth.Of(texts[column]));
            isNumeric[column] |= row[column].Number is not null;
        }

        return texts;
    }

    private void WriteRow(string[] texts)
    {
        string[] padded = new string[texts.Length];
        for (int column = 0; column < texts.Length; column++)
        {
            string text = texts[column];
            string padding = new(' ', Math.Max(0, widths[column] - ScreenWidth.Of(text)));
            padded[column] = isNumeric[column] ? padding + text : text + padding;
        }

        writer.Write(string.Join("  ", padded).TrimEnd() + "\n");
    }
}
