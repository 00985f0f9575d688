using System.Collections.Concurrent;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>The terms that go by one measure of time: the time in state, the subject's clock or the date.</summary>
internal abstract class TimeAxis
{
    /// <summary>Bounds the memory, whatever dates and ages a service is asked about.</summary>
    private const int MaxRowsKept = 50_000;

    private readonly ConcurrentDictionary<int, Entry[]> rows = [];
    private int rowsKept;

    /// <summary>The terms' entries at a step of this measure.</summary>
    public Entry[] RowAt(int index)
    {
        if (rows.TryGetValue(index, out Entry[]? kept))
        {
            return kept;
        }

        var row = new List<Entry>();
        Encode(index, row);
        Entry[] entries = [.. row];
        if (rowsKept < MaxRowsKept && rows.TryAdd(index, entries))
        {
            Interlocked.Increment(ref rowsKept);
        }

        return entries;
    }

    /// <summary>A step within the data, no earlier than the given one, up to which the row is sure to stay the same.</summary>
    public abstract int LastAlike(int index);

    protected abstract void Encode(int index, List<Entry> row);
}
