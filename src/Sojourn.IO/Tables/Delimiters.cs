using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Tells what splits the cells of a text file.</summary>
internal static class Delimiters
{
    public static byte Of(Input input, char? given) =>
        given is null ? Detect(input)
        : given is (>= ' ' or '\t') and < '\x7F' and not '"' ? (byte)given
        : throw new SojournException($"--delimiter {Words.Quote($"{given}")} must be a tab or a plain character other than a quote.");

    /// <summary>The delimiter under which most rows agree on a number of cells above one.</summary>
    private static byte Detect(Input input)
    {
        byte[] head = new byte[1 << 14];
        using (Stream text = input.OpenText())
        {
            Array.Resize(ref head, text.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        }

        if (
            head.AsSpan().Count((byte)0) > Math.Max(4, head.Length / 4)
            || head is [(byte)'B', (byte)'Z', (byte)'h', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, (byte)'7', ..]
        )
        {
            throw new SojournException("this is not a table that Sojourn reads. Save it as CSV (gzipped if you like), xlsx or Parquet.");
        }

        (byte best, int mostRows, int mostCells) = ((byte)',', 0, 0);
        foreach (byte candidate in "\t;,|"u8)
        {
            int[] rowsByCells = new int[head.Length + 2];
            int rows = 0;
            using var reader = new DelimitedReader(new MemoryStream(head), candidate, head.Length + 1);
            while (head.Contains(candidate) && rows < Table.SampleRows && reader.Next())
            {
                rows += reader.IsBlank ? 0 : 1;
                int agreeing = reader.IsBlank ? 0 : ++rowsByCells[reader.Count];
                if (reader.Count > 1 && (agreeing > mostRows || (agreeing == mostRows && reader.Count > mostCells)))
                {
                    (best, mostRows, mostCells) = (candidate, agreeing, reader.Count);
                }
            }
        }

        // Names often hold spaces, so a space splits only where nothing else does and the header shows that it should.
        string[] words = System
            .Text.Encoding.UTF8.GetString(head)
            .Split('\n', '\r')[0]
            .ToLowerInvariant()
            .Split([' ', '"'], StringSplitOptions.RemoveEmptyEntries);
        return mostRows == 0 && words.Contains("state") && words.Contains("time") ? (byte)' ' : best;
    }
}
