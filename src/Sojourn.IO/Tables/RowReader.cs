using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace Sojourn.IO.Tables;

/// <summary>Steps through the rows of a table of any kind, giving each cell as UTF-8 text.</summary>
internal abstract class RowReader : IDisposable
{
    private protected byte[] buffer = [];
    private protected (int Start, int End)[] cells = new (int, int)[64];

    /// <summary>The number of cells in this row.</summary>
    public int Count { get; private protected set; }

    /// <summary>The line or row on which this row starts, from 1.</summary>
    public long Line { get; private protected set; }

    /// <summary>The number of columns in the header, once that is known.</summary>
    public int Columns { get; set; }

    /// <summary>The first line on which a cell was taken as Windows-1252, or 0.</summary>
    public long FirstWesternLine { get; private set; }

    /// <summary>The first line on which an opening quote was taken as an ordinary character, or 0.</summary>
    public long FirstStrayQuoteLine { get; private protected set; }

    /// <summary>Some bytes near this row are not UTF-8.</summary>
    private protected bool HasForeignBytes { get; set; }

    /// <summary>A cell without the blanks around it; empty beyond the end of the row and for column −1.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)column >= (uint)Count)
            {
                return default;
            }

            ReadOnlySpan<byte> cell = buffer.AsSpan(cells[column].Start, cells[column].End - cells[column].Start);
            return cell.IsEmpty || ((sbyte)cell[0] > ' ' && (sbyte)cell[^1] > ' ') ? cell : Trim(cell);
        }
    }

    public bool IsBlank
    {
        get
        {
            for (int column = 0; column < Count; column++)
            {
                if (!this[column].IsEmpty)
                {
                    return Count == 1 && this[0].StartsWith("```"u8);
                }
            }

            return true;
        }
    }

    public abstract bool Next();

    /// <summary>A cell that names something: valid UTF-8, and without the apostrophe that kept a spreadsheet from running it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Name(int column)
    {
        ReadOnlySpan<byte> cell = this[column];
        return HasForeignBytes || cell is [(byte)'\'', ..] ? CleanName(cell) : cell;
    }

    /// <summary>A cell for a message or a first look, whatever its bytes.</summary>
    public string Text(int column) =>
        (Utf8.IsValid(this[column]) ? null : TextEncodings.AsWestern(this[column])) ?? Encoding.UTF8.GetString(this[column]);

    public abstract void Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected void AddCell(int start, int end)
    {
        if (Count == cells.Length)
        {
            Array.Resize(ref cells, 2 * Count);
        }

        cells[Count++] = (start, end);
    }

    /// <summary>Drops spaces, tabs, line ends, NULs and no-break spaces from both ends.</summary>
    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        for (int length = -1; length != cell.Length;)
        {
            length = cell.Length;
            cell = cell.Trim(" \t\r\n\0"u8);
            cell =
                cell is [0xC2, 0xA0, .. var tail] ? tail
                : cell is [.. var head, 0xC2, 0xA0] ? head
                : cell is [0xEF, 0xBB, 0xBF, .. var marked] ? marked
                : cell;
        }

        return cell;
    }

    private ReadOnlySpan<byte> CleanName(ReadOnlySpan<byte> cell)
    {
        if (!Utf8.IsValid(cell))
        {
            FirstWesternLine = FirstWesternLine > 0 ? FirstWesternLine : Line;
            cell = Encoding.UTF8.GetBytes(
                TextEncodings.AsWestern(cell)?.Trim()
                    ?? throw new SojournException(
                        "the text is not UTF-8, and its code page cannot be told. Name it with --encoding (windows-1251, gbk, shift_jis, …) or save the file as UTF-8."
                    )
            );
        }

        return cell is [(byte)'\'', .. var rest] && FormulaGuard.Needs(Encoding.UTF8.GetString(rest)) ? rest : cell;
    }
}
