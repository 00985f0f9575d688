using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Reads columns of numbers strictly. Whether a comma or a point is the decimal mark is settled from all their rows.</summary>
/// <param name="header">The table's header.</param>
/// <param name="options">May say which the decimal mark is.</param>
/// <param name="option">The option that names these columns, which an error suggests; or null if there is none.</param>
/// <param name="columns">The columns that share one decimal mark.</param>
internal sealed class NumberColumn(Header header, ReadOptions options, Option? option, params Column[] columns)
{
    /// <summary>A whole number of up to this many digits fits a long.</summary>
    private const int MaxQuickDigits = 18;

    /// <summary>The shortest dates, such as 1/2/24, have this many characters.</summary>
    private const int MinDateLength = 6;

    /// <summary>Whether the decimal mark is a comma. Unless the options say, it is null until a number with a mark is met.</summary>
    public bool? DecimalComma { get; private set; } = options.DecimalComma;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(RowReader row, Column column)
    {
        if (!TryRead(row[column], out double value))
        {
            throw NotANumber(row, column);
        }

        return value;
    }

    /// <summary>A length or a count, which cannot be negative; or null where the cell gives none.</summary>
    public double? ReadSize(RowReader row, Column column)
    {
        if (MissingCells.IsMissing(row[column]))
        {
            return null;
        }

        double size = Read(row, column);
        if (size < 0)
        {
            throw Negative(row, column);
        }

        return size;
    }

    /// <summary>Keeps a decimal comma for later rows, in which every marked number may be like 1,250.</summary>
    public ReadOptions Remember(ReadOptions settled) => DecimalComma == true ? settled with { DecimalComma = true } : settled;

    /// <summary>Reads a number. Most cells are only digits, and those need no parser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(ReadOnlySpan<byte> cell, out double value)
    {
        long whole = 0;
        foreach (byte code in cell)
        {
            uint digit = (uint)(code - '0');
            if (digit > 9)
            {
                return TryParse(cell, out value);
            }

            whole = (whole * 10) + digit;
        }

        value = whole;
        return cell.Length is > 0 and <= MaxQuickDigits || TryParse(cell, out value);
    }

    private bool TryParse(ReadOnlySpan<byte> cell, out double value)
    {
        if (DecimalComma is null && cell.ContainsAny((byte)',', (byte)'.'))
        {
            DecimalComma = FindDecimalComma();
        }

        bool decimalComma = DecimalComma == true;
        if (!decimalComma && double.TryParse(cell, NumberText.Plain, CultureInfo.InvariantCulture, out value))
        {
            return NumberText.IsInRange(value);
        }

        double? parsed = NumberText.Parse(Encoding.UTF8.GetString(cell), decimalComma);
        value = parsed ?? double.NaN;
        return parsed is not null;
    }

    /// <summary>Reads ahead to the first number that only one convention allows.</summary>
    private bool FindDecimalComma()
    {
        ColumnCell? firstDoubtful = null;
        bool anyUnmarked = false;
        foreach (ColumnCell cell in header.Scan(columns))
        {
            double? withPoint = NumberText.Parse(cell.Text, decimalComma: false);
            double? withComma = NumberText.Parse(cell.Text, decimalComma: true);
            if (withPoint.HasValue != withComma.HasValue)
            {
                return withComma.HasValue;
            }

            if (withPoint == withComma)
            {
                anyUnmarked = true;
            }
            else
            {
                firstDoubtful ??= cell;
            }
        }

        // Every marked number is like 1,250 or 1.250. A point is taken as the decimal mark, unless both the delimiter and the
        // unmarked numbers beside it suggest thousands.
        bool pointMayBeThousands = header.Table.Delimiter == ';' && anyUnmarked;
        if (firstDoubtful is ColumnCell doubtful && (doubtful.Text.Contains(',', StringComparison.Ordinal) || pointMayBeThousands))
        {
            throw Ambiguous(doubtful);
        }

        return false;
    }

    private SojournException Ambiguous(ColumnCell cell) =>
        new SojournException(
            ErrorCode.AmbiguousValue,
            $"the number {Words.Quote(cell.Text)} may have a decimal mark or a thousands separator, "
                + $"and the rest of the column does not tell. "
                + $"Say which is the decimal mark: {Option.DecimalComma.Set(true)} or {Option.DecimalComma.Set(false)}."
        ).At(header.Table.Describe(cell.Line));

    private SojournException Negative(RowReader row, Column column) =>
        new(
            ErrorCode.InvalidValue,
            $"{Words.Quote(row.Text(column))} in column {header.Quoted(column)} is negative. Mend or remove the row."
        );

    public SojournException NotANumber(RowReader row, Column column)
    {
        string expected = DecimalComma == true ? "a number with a decimal comma, as the others are" : "a number";
        string finding = row[column].IsEmpty ? "empty" : $"{Words.Quote(row.Text(column))}, which is not {expected}";

        Message cure = $"Mend or remove the row.";
        if (option is Option named)
        {
            Option naming = named == Option.Start && column != columns[0] ? Option.End : named;
            cure = $"Mend or remove the row, or name another column with {naming}.";
        }

        if (option is Option.Time or Option.Start && row[column].Length >= MinDateLength)
        {
            cure = $"{cure} If it is a date, describe it with {Option.DateFormat}.";
        }

        return new SojournException(ErrorCode.InvalidValue, $"the value in column {header.Quoted(column)} is {finding}. {cure}");
    }
}
