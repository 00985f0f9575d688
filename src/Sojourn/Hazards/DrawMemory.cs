using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// Keeps the parts of posterior draws that all subjects share, from one subject's question to the next. One thread uses it at a time.
/// Once it is full it takes no more. Draws are hashes of their place, so what it holds changes no answer.
/// </summary>
internal sealed class DrawMemory
{
    private const long MaxBytes = 24 << 20;

    /// <summary>A generous allowance for one item's own objects.</summary>
    private const int BytesPerItem = 4096;

    private readonly Dictionary<(object Owner, DrawBatch Batch), object> items = [];
    private long bytes;

    /// <summary>Whether its items have grown so far beyond the limit that it should be dropped.</summary>
    public bool IsOverfull => bytes > 2 * MaxBytes;

    /// <summary>Says that an item has grown by what it cannot do without.</summary>
    public void Charge(long moreBytes) => bytes += moreBytes;

    /// <summary>Says that more memory is about to be held, unless there is no room for it.</summary>
    public bool TryReserve(long moreBytes)
    {
        if (bytes + moreBytes > MaxBytes)
        {
            return false;
        }

        bytes += moreBytes;
        return true;
    }

    /// <summary>What an owner has drawn for a batch, which is made at its first use; or null if there is no room to keep it.</summary>
    public T? GetOrCreate<T>(object owner, DrawBatch batch, Func<T> create)
        where T : class
    {
        if (items.TryGetValue((owner, batch), out object? item))
        {
            // An item of another vector width is of no use.
            return item as T;
        }

        if (!TryReserve(BytesPerItem))
        {
            return null;
        }

        T created = create();
        items[(owner, batch)] = created;
        return created;
    }
}
