namespace Sojourn.Ingestion;

/// <summary>Where a row came from. Every row carries one, so it is packed into a single number until a message needs it.</summary>
internal readonly record struct RowPlace
{
    /// <summary>The line takes the low bits, and the table the rest.</summary>
    private const int LineBits = 40;

    private readonly long packed;

    /// <param name="table">The index of the row's table among those of its source.</param>
    /// <param name="line">The row's line in that table, from 1.</param>
    public RowPlace(int table, long line) => packed = ((long)table << LineBits) | line;

    /// <summary>The place of something that no one row says, such as the end of observation. It has no line.</summary>
    public static RowPlace None => default;

    public bool IsNone => packed == 0;

    public int Table => (int)(packed >> LineBits);

    public long Line => packed & ((1L << LineBits) - 1);
}
