namespace Sojourn.Numerics;

/// <summary>Remembers a costly function of the step, a page at a time. Threads may share it: a race only repeats work.</summary>
internal sealed class StepCache<T>(Func<int, T> compute)
{
    private const int PageBits = 6;
    private T[]?[] pages = [];

    public T this[int step]
    {
        get
        {
            T[]?[] known = pages;
            int index = (step - 1) >> PageBits;
            T[] page = (index < known.Length ? known[index] : null) ?? Fill(index);
            return page[(step - 1) & ((1 << PageBits) - 1)];
        }
    }

    private T[] Fill(int index)
    {
        var page = new T[1 << PageBits];
        for (int i = 0; i < page.Length; i++)
        {
            page[i] = compute((index << PageBits) + i + 1);
        }

        T[]?[] known = pages;
        if (index >= known.Length)
        {
            Array.Resize(ref known, (2 * index) + 1);
        }

        Volatile.Write(ref known[index], page);
        Volatile.Write(ref pages, known);
        return page;
    }
}
