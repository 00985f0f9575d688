using System.Runtime.CompilerServices;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Context;

/// <summary>A drawn hazard ratio at each whole index, worked out a page at a time when it is first asked for.</summary>
/// <param name="logRatioAt">The log ratio at an index, in the present batch of draws.</param>
/// <param name="memory">The memory that keeps the curve, if any does.</param>
internal sealed class PagedCurve<V>(Func<int, V> logRatioAt, DrawMemory? memory)
    where V : unmanaged, ILanes<V>
{
    private const int PageBits = 4;
    private const int PageLength = 1 << PageBits;

    /// <summary>Pages are found through a small table first, so that a run of steps seldom needs the dictionary.</summary>
    private const int RecentPages = 64;

    /// <summary>Keeps the product of a few ratios finite.</summary>
    private const double MaxLogRatio = 60;

    private readonly Dictionary<int, Page> pages = [];
    private readonly Page?[] recent = new Page?[RecentPages];
    private int batchNumber;

    /// <summary>Says that the draws have changed.</summary>
    public void Clear() => batchNumber++;

    /// <summary>The ratios from an index to the end of its page.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<V> From(int index)
    {
        int number = index >> PageBits;
        Page? page = recent[number & (RecentPages - 1)];
        if (page is null || page.Number != number || page.BatchNumber != batchNumber)
        {
            page = Load(number);
        }

        return page.Ratios.AsSpan(index & (PageLength - 1));
    }

    private Page Load(int number)
    {
        if (!pages.TryGetValue(number, out Page? page))
        {
            page = new Page(number);
            pages[number] = page;
            memory?.Charge(PageLength * V.Count * sizeof(double));
        }

        if (page.BatchNumber != batchNumber)
        {
            page.BatchNumber = batchNumber;
            for (int i = 0; i < PageLength; i++)
            {
                page.Ratios[i] = V.Exp(V.Min(V.Max(logRatioAt((number << PageBits) + i), -MaxLogRatio), MaxLogRatio));
            }
        }

        recent[number & (RecentPages - 1)] = page;
        return page;
    }

    private sealed class Page(int number)
    {
        public int Number => number;

        /// <summary>The batch that the ratios belong to, if they have been worked out.</summary>
        public int BatchNumber { get; set; } = -1;

        public V[] Ratios { get; } = new V[PageLength];
    }
}
