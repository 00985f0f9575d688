namespace Sojourn.IO.Tables;

/// <summary>Decides what the quotes in delimited text mean.</summary>
/// <param name="lines">Whole lines, so that the text ends with a line end.</param>
/// <param name="delimiter">What splits the cells.</param>
internal readonly ref struct QuoteScanner(ReadOnlySpan<byte> lines, byte delimiter)
{
    public const byte Quote = (byte)'"';
    public const byte Return = (byte)'\r';
    public const byte Feed = (byte)'\n';
    private const byte Space = (byte)' ';

    private readonly ReadOnlySpan<byte> text = lines;

    /// <summary>Makes each pair of quotes in a cell a single one, in place.</summary>
    /// <returns>The cell's new length.</returns>
    public static int Unescape(Span<byte> cell)
    {
        int length = 0;
        int next = 0;
        while (next < cell.Length)
        {
            bool isPair = cell[next..] is [Quote, Quote, ..];
            cell[length] = cell[next];
            length++;
            next += isPair ? 2 : 1;
        }

        return length;
    }

    /// <summary>Passes the spaces that may stand outside a cell's quotes, unless they are the delimiter.</summary>
    public int SkipSpaces(int position)
    {
        while (text[position] == Space && delimiter != Space)
        {
            position++;
        }

        return position;
    }

    /// <summary>The end of a cell in which quotes mean nothing.</summary>
    public int EndOfPlainCell(int start) => start + text[start..].IndexOfAny(delimiter, Feed, Return);

    /// <summary>Looks for the quote that closes a cell: one that is not doubled, and that a delimiter or a line end follows.</summary>
    /// <param name="opening">The position of the cell's first character other than a space.</param>
    /// <param name="closing">The position of that quote, where there is one.</param>
    public QuoteMatch FindClosing(int opening, out int closing)
    {
        closing = opening;
        if (text[opening] != Quote)
        {
            return QuoteMatch.None;
        }

        bool hasLooseQuote = false;
        bool hasLineBreak = false;
        while (true)
        {
            ReadOnlySpan<byte> rest = text[(closing + 1)..];
            int distance = rest.IndexOf(Quote);
            if (distance < 0)
            {
                return hasLooseQuote ? QuoteMatch.None : QuoteMatch.Undecided;
            }

            hasLineBreak |= rest[..distance].ContainsAny(Feed, Return);
            closing += distance + 1;
            if (text[closing + 1] == Quote)
            {
                closing++;
                continue;
            }

            // Quotes inside a cell that were not doubled are forgiven, but only within one line.
            bool closes = EndsCell(text[SkipSpaces(closing + 1)]);
            hasLooseQuote |= !closes;
            if (hasLooseQuote && hasLineBreak)
            {
                return QuoteMatch.None;
            }

            if (closes)
            {
                return QuoteMatch.Closed;
            }
        }
    }

    /// <summary>The line ends between two positions. A return and a feed together are one.</summary>
    public int CountLineBreaks(int start, int end)
    {
        ReadOnlySpan<byte> between = text[start..end];
        if (!between.ContainsAny(Feed, Return))
        {
            return 0;
        }

        return between.Count(Feed) + between.Count(Return) - between.Count("\r\n"u8);
    }

    /// <summary>Whether every line from a row's start to a closing quote would be a whole row if the quotes meant nothing.</summary>
    public bool SpansWholeRows(int rowStart, int closing, int headerWidth)
    {
        // With one column, any line at all would be a whole row.
        if (headerWidth <= 1)
        {
            return false;
        }

        int lineStart = rowStart;
        while (lineStart <= closing)
        {
            ReadOnlySpan<byte> rest = text[lineStart..];
            ReadOnlySpan<byte> line = rest[..rest.IndexOfAny(Feed, Return)];
            if (!line.IsEmpty && line.Count(delimiter) != headerWidth - 1)
            {
                return false;
            }

            lineStart += line.Length + 1;
        }

        return true;
    }

    private bool EndsCell(byte code) => code == delimiter || code is Feed or Return;
}
