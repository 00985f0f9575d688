using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.IO.Layouts;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Reads columns of numbers strictly. Whether a comma or a point is the decimal mark is settled from all their rows.</summary>
internal sealed class NumberColumn(Header header, string what, params int[] columns)
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const double Largest = 1e200;

    /// <summary>Null until a number with a mark in it has been met.</summary>
    public bool? DecimalComma { get; private set; } = header.Options.DecimalComma;

    public static bool LooksLikeNumber(string text) =>
        Parse(text, decimalComma: false) is not null || Parse(text, decimalComma: true) is not null;

    /// <summary>The number under one convention, with thousands grouped properly or not at all.</summary>
    public static double? Parse(string text, bool decimalComma)
    {
        text = text.Replace('\u2212', '-');
        int mark = text.IndexOf(decimalComma ? ',' : '.', StringComparison.Ordinal);
        string[] groups = (mark < 0 ? text : text[..mark]).Split(decimalComma ? '.' : ',', ' ', '\u00A0', '\u202F', '\'');
        bool grouped =
            groups.Length == 1
            || (
                groups[0].TrimStart('-', '+') is { Length: >= 1 and <= 3 } first
                && first[0] != '0'
                && groups.Skip(1).All(group => group.Length == 3)
            );
        string plain = string.Concat(groups) + (mark < 0 ? "" : "." + text[(mark + 1)..]);
        return grouped && double.TryParse(plain, Plain, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) < Largest
            ? value
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(RowReader row, int column) => TryRead(row[column], out double value) ? value : throw Refusal(row, column);

    /// <summary>A length or a count, which cannot be negative, or NaN where there is none.</summary>
    public double ReadSize(RowReader row, int column) =>
        TimeColumns.IsNothing(row[column]) ? double.NaN
        : Read(row, column) is >= 0 and double size ? size
        : throw new SojournException(
            $"{Words.Quote(row.Text(column))} in column {Words.Quote(header.Names[column])} is negative. Mend or remove the row."
        );

    /// <summary>Later rows of a file with decimal commas may all be like 1,250.</summary>
    public ReadOptions Remember(ReadOptions options) => DecimalComma == true ? options with { DecimalComma = true } : options;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(ReadOnlySpan<byte> cell, out double value)
    {
        long whole = 0;
        foreach (byte b in cell)
        {
            if ((uint)(b - '0') > 9)
            {
                return TryReadMarked(cell, out value);
            }

            whole = (whole * 10) + (b - '0');
        }

        value = whole;
        return cell.Length is > 0 and <= 18 || TryReadMarked(cell, out value);
    }

    private bool TryReadMarked(ReadOnlySpan<byte> cell, out double value)
    {
        if (DecimalComma is null && cell.ContainsAny((byte)',', (byte)'.'))
        {
            DecimalComma = Settle();
        }

        if (DecimalComma != true && double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out value))
        {
            return Math.Abs(value) < Largest;
        }

        value = Parse(Encoding.UTF8.GetString(cell), DecimalComma == true) ?? double.NaN;
        return !double.IsNaN(value);
    }

    private bool Settle()
    {
        (long Line, string Text)? doubtful = null;
        bool anyUnmarked = false;
        foreach ((long line, string text) in header.Scan(columns))
        {
            (double? withPoint, double? withComma) = (Parse(text, decimalComma: false), Parse(text, decimalComma: true));
            if (withPoint.HasValue != withComma.HasValue)
            {
                return withComma.HasValue;
            }

            anyUnmarked |= withPoint == withComma;
            doubtful ??= withPoint != withComma ? (line, text) : null;
        }

        // Every marked number is like 1,250. A point is a decimal mark unless both the delimiter and the other numbers suggest thousands.
        return
            doubtful is (long at, string number)
            && (number.Contains(',', StringComparison.Ordinal) || (header.Table.Delimiter == ';' && anyUnmarked))
            ? throw new SojournException(
                $"the number {Words.Quote(number)} may have a decimal mark or a thousands separator, and the rest of the column does not tell. "
                    + "Say which is the decimal mark: --decimal comma or --decimal point."
            ).At(header.Table.Describe(at))
            : false;
    }

    private SojournException Refusal(RowReader row, int column) =>
        new(
            $"the value in column {Words.Quote(header.Names[column])} is "
                + (
                    row[column].IsEmpty
                        ? "empty"
                        : $"{Words.Quote(row.Text(column))}, which is not a number{(DecimalComma == true ? " with a decimal comma, as the others are" : "")}"
                )
                + $". Mend or remove the row{(what.Contains(' ', StringComparison.Ordinal) ? "" : $", or name another column with --{what}")}."
                + (what is "time" or "start" && row[column].Length > 5 ? " If it is a date, describe it with --date-format." : "")
        );
}
