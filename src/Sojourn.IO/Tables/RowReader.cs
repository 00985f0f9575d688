using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>Steps through the rows of a table, giving each cell as UTF-8 text. A cell's bytes hold until the next row.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>A cell of this one byte is yet to be decoded. It is not visible, so the test for blanks also finds such a cell.</summary>
    private protected const byte Pending = 0;

    private const byte Apostrophe = (byte)'\'';

    /// <summary>Holds the text of the row at hand.</summary>
    private protected byte[] buffer = [];

    /// <summary>Where each of the row's cells lies in <see cref="buffer"/>.</summary>
    private protected CellBounds[] cells = new CellBounds[64];

    /// <summary>The number of cells in this row.</summary>
    public int Count { get; private protected set; }

    /// <summary>The line or row on which this row starts, from 1.</summary>
    public long Line { get; private protected set; }

    /// <summary>The number of columns in the header, or 0 until that is known.</summary>
    public int HeaderWidth { get; set; }

    /// <summary>The first line on which a name was read as Windows-1252, if any was.</summary>
    public long? FirstWesternLine { get; private set; }

    /// <summary>The first line on which an opening quote that would swallow rows was taken as an ordinary character, if any was.</summary>
    public long? FirstStrayQuoteLine { get; private protected set; }

    /// <summary>The first line on which a quoted cell begins whose own lines look like rows, if any does.</summary>
    public long? FirstQuotedRowsLine { get; private protected set; }

    /// <summary>Whether the row has nothing in it, or only a Markdown code fence or a database client's count of rows.</summary>
    public bool IsBlank
    {
        get
        {
            for (int index = 0; index < Count; index++)
            {
                ReadOnlySpan<byte> cell = Glance(new Column(index));
                if (!cell.IsEmpty)
                {
                    return Count == 1 && (cell.StartsWith("```"u8) || IsCountOfRows(cell));
                }
            }

            return !HasFilledBulkyCell();
        }
    }

    /// <summary>Whether some bytes near this row are not UTF-8. If none are, its cells need no check of their own.</summary>
    private protected bool HasForeignBytes { get; set; }

    private static ReadOnlySpan<byte> NoBreakSpace => [0xC2, 0xA0];

    private static ReadOnlySpan<byte> ByteOrderMark => [0xEF, 0xBB, 0xBF];

    /// <summary>A cell without the blanks around it. It is empty beyond the end of the row, and in <see cref="Column.None"/>.</summary>
    public ReadOnlySpan<byte> this[Column column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Cell(column, mayFail: true);
    }

    /// <summary>Moves to the next row.</summary>
    /// <returns>False at the end of the table.</returns>
    public abstract bool Next();

    /// <summary>Moves on to the row that starts on a line, or to the end of the table.</summary>
    public void SkipTo(long line)
    {
        bool hasRows = true;
        while (hasRows && Line < line)
        {
            hasRows = Next();
        }
    }

    /// <summary>A cell that may have no use, so that it is no error if it cannot be decoded. In a bulky column it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Glance(Column column) => Cell(column, mayFail: false);

    /// <summary>A cell that names something: valid UTF-8, and without the apostrophe of a <see cref="FormulaGuard"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Name(Column column)
    {
        ReadOnlySpan<byte> cell = this[column];
        return HasForeignBytes || cell is [Apostrophe or CellFaults.Mark, ..] ? CleanName(cell) : cell;
    }

    /// <summary>A cell for a message or a first look, whatever its bytes.</summary>
    public string Text(Column column, bool mayFail = true)
    {
        ReadOnlySpan<byte> cell = Cell(column, mayFail);
        string? western = Utf8.IsValid(cell) ? null : TextEncodings.AsWestern(cell);
        return western ?? Encoding.UTF8.GetString(cell);
    }

    /// <summary>The text of a cell in any column. It is no error if it cannot be decoded.</summary>
    public virtual string TextEvenIfBulky(Column column) => Text(column, mayFail: false);

    /// <summary>The text of a <see cref="Glance"/> at every cell in this row.</summary>
    public string[] Texts()
    {
        string[] texts = new string[Count];
        for (int index = 0; index < texts.Length; index++)
        {
            texts[index] = Text(new Column(index), mayFail: false);
        }

        return texts;
    }

    public abstract void Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected void AddCell(int start, int end)
    {
        int index = Count;
        if (index == cells.Length)
        {
            Array.Resize(ref cells, 2 * index);
        }

        cells[index] = new CellBounds(start, end);
        Count = index + 1;
    }

    /// <summary>Gives a cell that is <see cref="Pending"/>. In a reader that leaves none so, the cell is a NUL, which is blank.</summary>
    private protected virtual ReadOnlySpan<byte> Decode(Column column, bool mayFail) => [];

    /// <summary>Whether any of the cells that a <see cref="Glance"/> passes over holds something.</summary>
    private protected virtual bool HasFilledBulkyCell() => false;

    /// <summary>Whether a cell is such as "(2 rows)" or "(1 row affected)", with which psql and sqlcmd end their output.</summary>
    private static bool IsCountOfRows(ReadOnlySpan<byte> cell)
    {
        if (cell is not [(byte)'(', >= (byte)'0' and <= (byte)'9', .., (byte)')'])
        {
            return false;
        }

        ReadOnlySpan<byte> words = cell[1..].TrimStart("0123456789"u8);
        return words.StartsWith(" row"u8);
    }

    /// <summary>With a sign, the bytes beyond ASCII are negative, so one comparison rules out both them and the blanks.</summary>
    private static bool IsVisibleAscii(byte code) => (sbyte)code > ' ';

    /// <summary>Drops spaces, tabs, line ends, NULs and no-break spaces from both ends, and byte-order marks from the start.</summary>
    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        while (true)
        {
            cell = cell.Trim(" \t\r\n\0"u8);
            if (cell.StartsWith(NoBreakSpace))
            {
                cell = cell[NoBreakSpace.Length..];
            }
            else if (cell.EndsWith(NoBreakSpace))
            {
                cell = cell[..^NoBreakSpace.Length];
            }
            else if (cell.StartsWith(ByteOrderMark))
            {
                cell = cell[ByteOrderMark.Length..];
            }
            else
            {
                return cell;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Cell(Column column, bool mayFail)
    {
        if ((uint)column.Index >= (uint)Count)
        {
            return default;
        }

        CellBounds bounds = cells[column.Index];
        ReadOnlySpan<byte> cell = buffer.AsSpan(bounds.Start, bounds.End - bounds.Start);
        return cell.IsEmpty || (IsVisibleAscii(cell[0]) && IsVisibleAscii(cell[^1])) ? cell : Settle(cell, column, mayFail);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ReadOnlySpan<byte> Settle(ReadOnlySpan<byte> cell, Column column, bool mayFail) =>
        Trim(cell is [Pending] ? Decode(column, mayFail) : cell);

    private ReadOnlySpan<byte> CleanName(ReadOnlySpan<byte> cell)
    {
        CellFaults.Refuse(cell);
        ReadOnlySpan<byte> name = Utf8.IsValid(cell) ? cell : FromWestern(cell);
        bool isGuarded = name is [Apostrophe, ..] && FormulaGuard.Needs(Encoding.UTF8.GetString(name[1..]));
        return isGuarded ? name[1..] : name;
    }

    private byte[] FromWestern(ReadOnlySpan<byte> cell)
    {
        FirstWesternLine ??= Line;
        if (TextEncodings.AsWestern(cell) is not string text)
        {
            throw new SojournException(
                ErrorCode.UnknownEncoding,
                $"the text is not UTF-8, and its code page cannot be told. "
                    + $"Name it with {Option.Encoding} (windows-1251, gbk, shift_jis, …) or save the file as UTF-8."
            );
        }

        return Encoding.UTF8.GetBytes(text.Trim());
    }

    private protected readonly record struct CellBounds(int Start, int End);
}
