using Sojourn.Wording;

namespace Sojourn.Diagnostics;

/// <summary>The sizes beyond which input is refused as a likely mistake. docs/limits.md states them.</summary>
internal static class Limits
{
    public const int MaxStates = 1_000;
    public const int MaxStaySteps = 1_000_000;
    public const int MaxHorizonSteps = 1_000_000;
    public const int MaxDraws = 10_000_000;
    public const int MaxColumns = 100_000;
    public const int MaxLineBytes = 16 << 20;
    public const double MaxWeight = 1e15;

    public static long MemoryBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Refuses work before it starts where it would take more than half of the machine's memory.</summary>
    public static void RequireMemory(double bytes, string work, Message cure)
    {
        // Asking the runtime for the machine's memory is slow beside small work.
        const int AlwaysAffordable = 64 << 20;
        const double GiB = 1 << 30;
        if (bytes > AlwaysAffordable && bytes > MemoryBytes / 2.0)
        {
            string needed = Words.Rounded(bytes / GiB);
            string available = Words.Rounded(MemoryBytes / GiB);
            throw new SojournException(
                ErrorCode.NotEnoughMemory,
                $"{work} needs about {needed} GiB of memory, and this machine has {available} GiB. {cure}"
            );
        }
    }
}
