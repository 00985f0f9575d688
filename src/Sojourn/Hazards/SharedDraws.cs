using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// A part of the posterior draws that many subjects share, such as a baseline. On the fast path it outlives the question.
/// </summary>
/// <param name="owner">Tells this part from all others in a memory.</param>
/// <param name="memory">The memory of the fast path, or null.</param>
/// <param name="create">Makes the part for the memory that will keep it, or for none.</param>
internal sealed class SharedDraws<T>(object owner, DrawMemory? memory, Func<DrawMemory?, T> create)
    where T : class
{
    private readonly Func<T> createKept = () => create(memory);

    /// <summary>Serves one batch after another, where no memory keeps them.</summary>
    private T? passing;

    /// <summary>The part that is to serve a batch. It has yet to be told to begin that batch.</summary>
    public T For(DrawBatch batch)
    {
        if (memory?.GetOrCreate(owner, batch, createKept) is T kept)
        {
            return kept;
        }

        passing ??= create(null);
        return passing;
    }
}
