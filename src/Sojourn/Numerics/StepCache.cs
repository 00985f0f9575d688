namespace Sojourn.Numerics;

/// <summary>
/// Remembers a costly function of the steps 1, 2, 3, …, a page of steps at a time. Threads may share it: a race only repeats work.
/// </summary>
internal sealed class StepCache<T>(Func<int, T> compute)
{
    private const int PageBits = 6;
    private const int PageLength = 1 << PageBits;

    /// <summary>A page is null until one of its steps is asked for.</summary>
    private T[]?[] pages = [];

    public T this[int step]
    {
        get
        {
            // Another thread may replace the array of pages, so the field is read once.
            T[]?[] known = pages;
            int pageNumber = (step - 1) >> PageBits;
            T[]? page = pageNumber < known.Length ? known[pageNumber] : null;
            page ??= AddPage(pageNumber);
            return page[(step - 1) & (PageLength - 1)];
        }
    }

    private T[] AddPage(int pageNumber)
    {
        int firstStep = (pageNumber << PageBits) + 1;
        var page = new T[PageLength];
        for (int i = 0; i < page.Length; i++)
        {
            page[i] = compute(firstStep + i);
        }

        T[]?[] known = pages;
        if (pageNumber >= known.Length)
        {
            Array.Resize(ref known, (2 * pageNumber) + 1);
        }

        // The volatile writes ensure that a thread that sees the page also sees its contents.
        Volatile.Write(ref known[pageNumber], page);
        Volatile.Write(ref pages, known);
        return page;
    }
}
