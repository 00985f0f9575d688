namespace Sojourn;

/// <summary>The sizes beyond which input is refused as a likely mistake. docs/limits.md states them.</summary>
internal static class Limits
{
    public const int States = 1_000;
    public const int StaySteps = 1_000_000;
    public const int HorizonSteps = 1_000_000;
    public const int Draws = 10_000_000;
    public const int Columns = 100_000;
    public const int LineBytes = 16 << 20;
    public const double Weight = 1e15;

    public static long MemoryBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Refuses work before it starts where it would take more than half of the machine's memory.</summary>
    public static void RequireMemory(double bytes, string work, string cure)
    {
        if (bytes > 64 << 20 && bytes > MemoryBytes / 2.0)
        {
            throw new SojournException(
                $"{work} needs about {Words.Rounded(bytes / (1 << 30))} GiB of memory, and this machine has "
                    + $"{Words.Rounded((double)MemoryBytes / (1 << 30))} GiB. {cure}"
            );
        }
    }
}
