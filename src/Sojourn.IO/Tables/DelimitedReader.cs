using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.Unicode;
using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>
/// Splits CSV and its kin. A row that is valid by RFC 4180 is read as that says. In any other, a quote counts only at the start of a
/// cell and only if something properly closes it, so that a stray one does not swallow the rows after it.
/// </summary>
internal sealed class DelimitedReader : RowReader
{
    private const byte Quote = QuoteScanner.Quote;
    private const byte Return = QuoteScanner.Return;
    private const byte Feed = QuoteScanner.Feed;

    /// <summary>The bytes searched at once, as two vectors of 16.</summary>
    private const int BlockBytes = 32;

    /// <summary>Room after the text, so that a block may reach past its end and a last line feed may be added.</summary>
    private const int Padding = 2 * BlockBytes;

    /// <summary>A closing quote is sought no further than this from the start of its row.</summary>
    private const int MaxQuotedBytes = Limits.MaxLineBytes / 2;

    private readonly Stream stream;
    private readonly byte delimiter;

    /// <summary>The cells of this row that have quotes between their outer ones.</summary>
    private readonly List<int> escapedCells = [];

    // In the buffer, the next row starts at rowStart, whole lines run to linesEnd, and the text read so far to textEnd.
    private int rowStart;
    private int linesEnd;
    private int textEnd;
    private long nextLine = 1;
    private bool isExhausted;

    // For the row being split: whether quotes with whole rows between them count as stray, and whether it has any such.
    private bool distrustsQuotedRows;
    private bool hasQuotedRows;

    public DelimitedReader(Stream stream, byte delimiter, int bufferBytes = 1 << 16)
    {
        this.stream = stream;
        this.delimiter = delimiter;

        // One byte more than a short text lets the first read find its end.
        long needed = stream.CanSeek ? stream.Length + 1 : bufferBytes;
        buffer = new byte[Math.Min(needed, bufferBytes) + Padding];
    }

    /// <summary>Whether Sojourn wrote the text itself, so that every quote is meant, and a row counts as one line.</summary>
    public bool IsWellFormed { get; init; }

    public override bool Next()
    {
        Line = nextLine;
        if (rowStart >= linesEnd && !Refill())
        {
            return false;
        }

        // The buffer holds a whole line, so the search meets a line end before it runs out of text.
        Count = 0;
        byte[] text = buffer;
        int cellStart = rowStart;
        for (int block = rowStart; ; block += BlockBytes)
        {
            for (uint marks = MarksInBlock(text, block); marks != 0; marks = WithoutLowestBit(marks))
            {
                int position = block + BitOperations.TrailingZeroCount(marks);
                byte mark = text[position];
                if (mark == Quote)
                {
                    SplitQuotedRow();
                    return true;
                }

                AddCell(cellStart, position);
                cellStart = position + 1;
                if (mark != delimiter)
                {
                    EndRow(position, lines: 1);
                    return true;
                }
            }
        }
    }

    public override void Dispose() => stream.Dispose();

    private static uint WithoutLowestBit(uint bits) => bits & (bits - 1);

    /// <summary>A bit for each byte of a block, which is set where that is a delimiter, a quote or a line end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint MarksInBlock(byte[] text, int start)
    {
        const int Half = BlockBytes / 2;
        uint low = MarksIn(Vector128.Create(text, start));
        uint high = MarksIn(Vector128.Create(text, start + Half));
        return low | (high << Half);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint MarksIn(Vector128<byte> bytes)
    {
        Vector128<byte> matches =
            Vector128.Equals(bytes, Vector128.Create(delimiter))
            | Vector128.Equals(bytes, Vector128.Create(Quote))
            | Vector128.Equals(bytes, Vector128.Create(Feed))
            | Vector128.Equals(bytes, Vector128.Create(Return));
        return matches.ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRow(int lineEnd, int lines)
    {
        bool isPair = buffer[lineEnd] == Return && lineEnd + 1 < linesEnd && buffer[lineEnd + 1] == Feed;
        rowStart = isPair ? lineEnd + 2 : lineEnd + 1;
        nextLine += lines;
    }

    private void SplitQuotedRow()
    {
        int lineEnd = FindCells(distrust: false, out int lines);
        if (hasQuotedRows && Count == HeaderWidth)
        {
            FirstQuotedRowsLine ??= Line;
        }
        else if (hasQuotedRows)
        {
            // Taken at their word, the quotes give a row of the wrong width, which RFC 4180 does not allow.
            FirstStrayQuoteLine ??= Line;
            lineEnd = FindCells(distrust: true, out lines);
        }

        EndRow(lineEnd, lines);

        // Unescaping changes the buffer, so it waits until the row need not be split again.
        foreach (int index in escapedCells)
        {
            (int start, int end) = cells[index];
            int length = QuoteScanner.Unescape(buffer.AsSpan(start..end));
            cells[index] = new CellBounds(start, start + length);
        }
    }

    /// <returns>The position of the row's line end.</returns>
    private int FindCells(bool distrust, out int lines)
    {
        distrustsQuotedRows = distrust;
        int lineEnd;
        while (!TryFindCells(out lineEnd, out lines))
        {
            Refill();
        }

        return lineEnd;
    }

    /// <returns>False if more text is needed to find where a cell closes.</returns>
    private bool TryFindCells(out int lineEnd, out int lines)
    {
        lineEnd = 0;
        lines = 1;
        hasQuotedRows = false;
        Count = 0;
        escapedCells.Clear();
        var quotes = new QuoteScanner(buffer.AsSpan(0, linesEnd), delimiter);
        bool mayReadOn = !isExhausted && textEnd - rowStart < MaxQuotedBytes;
        int cellStart = rowStart;
        while (true)
        {
            int opening = quotes.SkipSpaces(cellStart);
            QuoteMatch match = quotes.FindClosing(opening, out int closing);
            if (match == QuoteMatch.Undecided && mayReadOn)
            {
                return false;
            }

            int cellEnd;
            if (match == QuoteMatch.Closed && TryAddQuotedCell(quotes, opening, closing, out int lineBreaks))
            {
                cellEnd = quotes.SkipSpaces(closing + 1);
                lines += lineBreaks;
            }
            else
            {
                cellEnd = quotes.EndOfPlainCell(cellStart);
                AddCell(cellStart, cellEnd);
            }

            if (buffer[cellEnd] != delimiter)
            {
                lineEnd = cellEnd;
                return true;
            }

            cellStart = cellEnd + 1;
        }
    }

    /// <returns>False if the two quotes are stray ones, between which lie whole rows.</returns>
    private bool TryAddQuotedCell(in QuoteScanner quotes, int opening, int closing, out int lineBreaks)
    {
        lineBreaks = IsWellFormed ? 0 : quotes.CountLineBreaks(opening, closing);
        if (lineBreaks > 0 && quotes.SpansWholeRows(rowStart, closing, HeaderWidth))
        {
            hasQuotedRows = true;
            if (distrustsQuotedRows)
            {
                return false;
            }
        }

        if (buffer.AsSpan((opening + 1)..closing).Contains(Quote))
        {
            escapedCells.Add(Count);
        }

        AddCell(opening + 1, closing);
        return true;
    }

    /// <summary>Drops the rows that have been read, and reads on until the buffer holds another whole line or the text ends.</summary>
    /// <returns>Whether the buffer holds any line.</returns>
    private bool Refill()
    {
        buffer.AsSpan(rowStart..textEnd).CopyTo(buffer);
        textEnd -= rowStart;
        linesEnd -= rowStart;
        rowStart = 0;

        int oldLinesEnd = linesEnd;
        while (linesEnd == oldLinesEnd && !isExhausted)
        {
            ReadMoreText();
            RequireLineEndAfter(oldLinesEnd);
            linesEnd = Math.Max(linesEnd, EndOfLastLine());
        }

        HasForeignBytes = !Utf8.IsValid(buffer.AsSpan(0, linesEnd));
        return linesEnd > 0;
    }

    private void ReadMoreText()
    {
        int capacity = buffer.Length - Padding;
        if (2 * textEnd > capacity)
        {
            Array.Resize(ref buffer, (2 * capacity) + Padding);
        }

        Span<byte> free = buffer.AsSpan(textEnd..^Padding);
        int read = stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
        textEnd += read;
        isExhausted = read < free.Length;

        bool lacksLastLineEnd = isExhausted && textEnd > 0 && buffer[textEnd - 1] is not (Feed or Return);
        if (lacksLastLineEnd)
        {
            buffer[textEnd] = Feed;
            textEnd++;
        }
    }

    private void RequireLineEndAfter(int lineStart)
    {
        if (textEnd - lineStart <= Limits.MaxLineBytes || buffer.AsSpan(lineStart, Limits.MaxLineBytes).ContainsAny(Feed, Return))
        {
            return;
        }

        // The cells of the last row no longer lie where they did, so none of them may be quoted with the error.
        Count = 0;
        throw new SojournException(
            ErrorCode.LimitExceeded,
            $"the line is longer than {Limits.MaxLineBytes >> 20} MiB. Is this a table with one row per line?"
        );
    }

    private int EndOfLastLine()
    {
        // A return at the very end may yet be followed by a feed.
        bool mayLackFeed = !isExhausted && buffer[textEnd - 1] == Return;
        int searched = mayLackFeed ? textEnd - 1 : textEnd;
        return buffer.AsSpan(0, searched).LastIndexOfAny(Feed, Return) + 1;
    }
}
