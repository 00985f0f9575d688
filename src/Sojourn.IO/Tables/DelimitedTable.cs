namespace Sojourn.IO;

/// <summary>A text file of delimited cells.</summary>
internal sealed class DelimitedTable : Table
{
    private readonly Input input;
    private readonly byte delimiter;

    public DelimitedTable(Input input, char? given)
        : base(input.Name)
    {
        this.input = input;
        delimiter = given is null ? Detect()
            : given is (>= ' ' or '\t') and < '\x7F' and not '"' ? (byte)given
            : throw new SojournException($"--delimiter {Words.Quote($"{given}")} must be a tab or a plain character other than a quote.");
    }

    public override bool MayUseDecimalComma => true;

    public override bool SuggestsDecimalComma => delimiter == ';';

    protected override string RowWord => "line";

    public override RowReader Open(IProgress<double>? progress = null) => new DelimitedReader(input.OpenText(progress), delimiter);

    /// <summary>The delimiter under which most rows agree on a number of cells above one.</summary>
    private byte Detect()
    {
        byte[] head = new byte[1 << 14];
        using (Stream text = input.OpenText())
        {
            Array.Resize(ref head, text.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        }

        if (head.AsSpan().Count((byte)0) > Math.Max(4, head.Length / 4) || head is [(byte)'B', (byte)'Z', (byte)'h', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, (byte)'7', ..])
        {
            throw new SojournException("this is not a table that Sojourn reads. Save it as CSV (gzipped if you like), xlsx or Parquet.");
        }

        (byte best, int mostRows, int mostCells) = ((byte)',', 0, 0);
        foreach (byte candidate in "\t;,|"u8)
        {
            int[] rowsByCells = new int[head.Length + 2];
            int rows = 0;
            using var reader = new DelimitedReader(new MemoryStream(head), candidate, head.Length + 1);
            while (head.Contains(candidate) && rows < SampleRows && reader.Next())
            {
                rows += reader.IsBlank ? 0 : 1;
                int agreeing = reader.IsBlank ? 0 : ++rowsByCells[reader.Count];
                if (reader.Count > 1 && (agreeing > mostRows || (agreeing == mostRows && reader.Count > mostCells)))
                {
                    (best, mostRows, mostCells) = (candidate, agreeing, reader.Count);
                }
            }
        }

        return best;
    }
}
