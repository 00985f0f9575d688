namespace Sojourn.Ingestion;

/// <summary>Takes the rows of one pass, after their subjects have been numbered.</summary>
internal abstract class RowConsumer
{
    /// <summary>Says that these rows come next, so that what they need can be fetched from memory together.</summary>
    public virtual void Prefetch(ReadOnlySpan<HistoryRow> rows) { }

    /// <returns>False if the pass is of no further use.</returns>
    public abstract bool Add(in HistoryRow row);
}
