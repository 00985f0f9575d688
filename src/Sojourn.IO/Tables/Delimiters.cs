using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Tells what splits the cells of a text file.</summary>
internal static class Delimiters
{
    private const int HeadBytes = 1 << 14;

    /// <summary>Text may have this many NUL bytes, or a quarter of its length if that is more.</summary>
    private const int ToleratedNuls = 4;

    /// <summary>The delimiters that are detected. Where two fit equally well, the earlier is taken.</summary>
    private static ReadOnlySpan<byte> Candidates => "\t;,|"u8;

    /// <summary>The delimiter that the user gave, or else the one that fits the start of the text.</summary>
    public static byte Of(Input input, char? given)
    {
        if (given is not char delimiter)
        {
            return Detect(Input.ReadHead(input.OpenText(), HeadBytes));
        }

        bool isPlain = delimiter is '\t' or (>= ' ' and <= '~');
        if (!isPlain || delimiter == '"')
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Delimiter} {Words.Quote(delimiter.ToString())} must be a tab or a plain character other than a quote."
            );
        }

        return (byte)delimiter;
    }

    /// <summary>The delimiter under which most rows agree on a number of cells above one.</summary>
    private static byte Detect(byte[] head)
    {
        if (IsMostlyNuls(head))
        {
            throw new SojournException(
                ErrorCode.NotATable,
                $"this is not a table that Sojourn reads. Save it as CSV (gzipped if you like), xlsx or Parquet."
            );
        }

        if (Declared(head) is byte declared)
        {
            return declared;
        }

        byte best = (byte)',';
        Agreement bestAgreement = default;
        foreach (byte candidate in Candidates)
        {
            Agreement agreement = head.Contains(candidate) ? AgreementUnder(candidate, head) : default;
            if (agreement.IsBetterThan(bestAgreement))
            {
                best = candidate;
                bestAgreement = agreement;
            }
        }

        // Names often hold spaces, so a space splits only where nothing else does and the header shows that it should.
        return bestAgreement.Rows == 0 && IsSplitBySpaces(head) ? (byte)' ' : best;
    }

    private static bool IsMostlyNuls(ReadOnlySpan<byte> head) => head.Count((byte)0) > Math.Max(ToleratedNuls, head.Length / 4);

    private static Agreement AgreementUnder(byte delimiter, byte[] head)
    {
        using var reader = new DelimitedReader(new MemoryStream(head), delimiter);
        int[] rowsByCells = new int[head.Length + 2];
        Agreement best = default;
        int rows = 0;
        while (rows < Table.SampleRows && reader.Next())
        {
            if (reader.IsBlank)
            {
                continue;
            }

            rows++;
            rowsByCells[reader.Count]++;
            var agreement = new Agreement(Rows: rowsByCells[reader.Count], Cells: reader.Count);
            if (agreement.Cells > 1 && agreement.IsBetterThan(best))
            {
                best = agreement;
            }
        }

        return best;
    }

    /// <summary>The delimiter that a first line such as "sep=;" declares, as files for Excel do.</summary>
    private static byte? Declared(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> line = head.IndexOfAny("\r\n"u8) is >= 0 and int end ? head[..end].Trim((byte)'"') : [];
        return line is [.. var key, (byte)'\t' or (>= (byte)' ' and <= (byte)'~')] && Ascii.EqualsIgnoreCase(key, "sep="u8) ? line[^1] : null;
    }

    /// <summary>
    /// Whether the header names a state and a time, or else is too like a table's to be one name with spaces in it. Rows may have one
    /// more cell, for R writes their names without a heading.
    /// </summary>
    private static bool IsSplitBySpaces(byte[] head)
    {
        const int WordsOfLongName = 3;
        using var reader = new DelimitedReader(new MemoryStream(head), (byte)' ');
        if (!reader.Next())
        {
            return false;
        }

        string[] names = reader.Texts();
        if (names.Contains("state", StringComparer.OrdinalIgnoreCase) && names.Contains("time", StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        bool couldBeHeader = names.Length >= WordsOfLongName || (names.Length > 1 && head[0] == '"');
        int headerEnd = head.AsSpan().IndexOfAny("\r\n"u8);
        Agreement rows = headerEnd < 0 ? default : AgreementUnder((byte)' ', head[headerEnd..]);
        int lines = Math.Min(Table.SampleRows, head.AsSpan().Trim("\r\n"u8).Count((byte)'\n'));

        // The last line of the head may be cut short.
        return couldBeHeader && rows.Cells - names.Length is 0 or 1 && rows.Rows >= Math.Max(1, lines - 1);
    }

    /// <summary>So many rows split into the same number of cells.</summary>
    private readonly record struct Agreement(int Rows, int Cells)
    {
        public bool IsBetterThan(Agreement other) => Rows > other.Rows || (Rows == other.Rows && Cells > other.Cells);
    }
}
