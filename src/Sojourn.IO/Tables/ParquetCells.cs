namespace Sojourn.IO.Tables;

/// <summary>The cells of one column in one Parquet file.</summary>
internal abstract class ParquetCells : IDisposable
{
    /// <summary>A cell as UTF-8, which holds until the next is asked for. Rows count from 0, and are asked for in rising order.</summary>
    public abstract ReadOnlySpan<byte> At(long row);

    public virtual void Dispose() { }
}
