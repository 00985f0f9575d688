using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.Unicode;
using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>
/// Splits CSV and its kin. Well-formed files read as RFC 4180 says. Beyond that, a quote counts only at the start of a cell and
/// only if something properly closes it, so that a stray one never swallows the rows after it, as it does in the usual parsers.
/// </summary>
internal sealed class DelimitedReader : RowReader
{
    private const byte Quote = (byte)'"',
        Return = (byte)'\r',
        Feed = (byte)'\n',
        Space = (byte)' ';
    private const int Padding = 64;

    private readonly Stream stream;
    private readonly byte delimiter;
    private readonly List<int> escapedCells = [];

    // The buffer holds text up to filled, and whole lines up to complete.
    private int position,
        complete,
        filled;
    private long nextLine = 1;
    private bool exhausted;

    public DelimitedReader(Stream stream, byte delimiter, int bufferBytes = 1 << 16)
    {
        (this.stream, this.delimiter) = (stream, delimiter);
        buffer = new byte[bufferBytes + Padding];
    }

    /// <summary>Sojourn wrote the text itself, so every quote is meant, and a row counts as one line.</summary>
    public bool IsWellFormed { get; init; }

    public override bool Next()
    {
        Line = nextLine;
        if (position >= complete && !Refill())
        {
            return false;
        }

        Count = 0;
        byte[] text = buffer;
        for (int block = position, start = position; ; block += Vector256<byte>.Count)
        {
            for (uint marks = Marks(text, block); marks != 0; marks &= marks - 1)
            {
                int at = block + BitOperations.TrailingZeroCount(marks);
                byte found = text[at];
                if (found == Quote)
                {
                    return NextQuoted();
                }

                AddCell(start, at);
                start = at + 1;
                if (found != delimiter)
                {
                    position = AfterLineEnd(at);
                    nextLine++;
                    return true;
                }
            }
        }
    }

    public override void Dispose() => stream.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Marks(byte[] text, int at) => Marks(Vector128.Create(text, at)) | (Marks(Vector128.Create(text, at + 16)) << 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Marks(Vector128<byte> bytes) =>
        (
            Vector128.Equals(bytes, Vector128.Create(delimiter))
            | Vector128.Equals(bytes, Vector128.Create(Quote))
            | Vector128.Equals(bytes, Vector128.Create(Feed))
            | Vector128.Equals(bytes, Vector128.Create(Return))
        ).ExtractMostSignificantBits();

    private int AfterLineEnd(int at) => buffer[at] == Return && at + 1 < complete && buffer[at + 1] == Feed ? at + 2 : at + 1;

    private bool NextQuoted()
    {
        while (!TrySplitQuoted(mayWait: !exhausted && filled - position < Limits.MaxLineBytes / 2))
        {
            Refill();
        }

        foreach (int cell in escapedCells)
        {
            int to = cells[cell].Start;
            for (int from = to; from < cells[cell].End; from++)
            {
                buffer[to++] = buffer[from];
                from += buffer[from] == Quote && from + 1 < cells[cell].End && buffer[from + 1] == Quote ? 1 : 0;
            }

            cells[cell].End = to;
        }

        return true;
    }

    /// <summary>Splits a row that holds quotes. False means that more text is needed to find where a cell closes.</summary>
    private bool TrySplitQuoted(bool mayWait)
    {
        Count = 0;
        escapedCells.Clear();
        int lines = 1;
        for (int start = position; ;)
        {
            int opening = SkipSpaces(start),
                end;
            int closing = buffer[opening] == Quote ? Closing(opening) : -1;
            if (closing == complete && mayWait)
            {
                return false;
            }

            int breaks = closing > 0 && closing < complete && !IsWellFormed ? LineBreaks(opening, closing) : 0;
            if (closing > 0 && closing < complete && !(breaks > 0 && SpansWholeRows(closing)))
            {
                if (buffer.AsSpan((opening + 1)..closing).Contains(Quote))
                {
                    escapedCells.Add(Count);
                }

                AddCell(opening + 1, closing);
                (end, lines) = (SkipSpaces(closing + 1), lines + breaks);
            }
            else
            {
                FirstStrayQuoteLine = breaks > 0 && FirstStrayQuoteLine == 0 ? Line : FirstStrayQuoteLine;
                AddCell(start, end = start + buffer.AsSpan(start..complete).IndexOfAny(delimiter, Feed, Return));
            }

            if (buffer[end] != delimiter)
            {
                (position, nextLine) = (AfterLineEnd(end), nextLine + lines);
                return true;
            }

            start = end + 1;
        }
    }

    /// <summary>Where the quote that closes a cell is: −1 if the cell is not properly closed, or the end of the text at hand.</summary>
    private int Closing(int opening)
    {
        bool hasLooseQuote = false,
            hasBreak = false;
        for (int at = opening + 1; ; at++)
        {
            int next = buffer.AsSpan(at..complete).IndexOf(Quote);
            if (next < 0)
            {
                return hasLooseQuote ? -1 : complete;
            }

            hasBreak |= buffer.AsSpan(at, next).ContainsAny(Feed, Return);
            at += next;
            if (buffer[at + 1] == Quote)
            {
                at++;
                continue;
            }

            // Quotes inside a cell that were not doubled are forgiven, but only within one line.
            byte after = buffer[SkipSpaces(at + 1)];
            bool closes = after == delimiter || after is Feed or Return;
            hasLooseQuote |= !closes;
            if (hasLooseQuote && hasBreak)
            {
                return -1;
            }

            if (closes)
            {
                return at;
            }
        }
    }

    /// <summary>Whether every line up to that of a closing quote would be a whole row if the quotes meant nothing.</summary>
    private bool SpansWholeRows(int closing)
    {
        for (int start = position; Columns > 1 && start <= closing;)
        {
            int end = start + buffer.AsSpan(start..complete).IndexOfAny(Feed, Return);
            if (end > start && buffer.AsSpan(start..end).Count(delimiter) != Columns - 1)
            {
                return false;
            }

            start = end + 1;
        }

        return Columns > 1;
    }

    private int SkipSpaces(int at)
    {
        while (buffer[at] == Space && delimiter != Space)
        {
            at++;
        }

        return at;
    }

    private int LineBreaks(int from, int to)
    {
        ReadOnlySpan<byte> text = buffer.AsSpan(from..to);
        return text.ContainsAny(Feed, Return) ? text.Count(Feed) + text.Count(Return) - text.Count("\r\n"u8) : 0;
    }

    /// <summary>Reads on until the buffer holds another whole line. False at the end of the text.</summary>
    private bool Refill()
    {
        buffer.AsSpan(position..filled).CopyTo(buffer);
        (filled, complete, position) = (filled - position, complete - position, 0);
        for (int before = complete; complete == before && !exhausted;)
        {
            if (2 * filled > buffer.Length - Padding)
            {
                Array.Resize(ref buffer, (2 * buffer.Length) - Padding);
            }

            Span<byte> free = buffer.AsSpan(filled..^Padding);
            int read = stream.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
            filled += read;
            exhausted = read < free.Length;
            if (exhausted && filled > 0 && buffer[filled - 1] is not (Feed or Return))
            {
                buffer[filled++] = Feed;
            }

            if (filled - before > Limits.MaxLineBytes && !buffer.AsSpan(before, Limits.MaxLineBytes).ContainsAny(Feed, Return))
            {
                Count = 0;
                throw new SojournException($"the line is longer than {Limits.MaxLineBytes >> 20} MiB. Is this a table with one row per line?");
            }

            // A return at the very end may yet be followed by a feed.
            complete = Math.Max(
                complete,
                1 + buffer.AsSpan(0, !exhausted && buffer[filled - 1] == Return ? filled - 1 : filled).LastIndexOfAny(Feed, Return)
            );
        }

        HasForeignBytes = !Utf8.IsValid(buffer.AsSpan(0, complete));
        return complete > 0;
    }
}
