namespace Sojourn.Validation;

/// <summary>Runs a study's replicates on all cores. Each replicate therefore fits and draws on one thread.</summary>
internal static class Replication
{
    public static readonly FitOptions FitOnOneThread = new() { Threads = 1 };
    public static readonly DrawOptions DrawOnOneThread = new() { Threads = 1 };

    /// <summary>The results of the replicates 0 … count − 1.</summary>
    public static T[] Run<T>(int count, Func<int, T> replicate) => [.. ParallelEnumerable.Range(0, count).AsOrdered().Select(replicate)];

    /// <summary>The share of the items that meet a condition.</summary>
    public static double Share<T>(this T[] items, Func<T, bool> condition) => (double)items.Count(condition) / items.Length;

    public static bool IsWithin(this double value, double lower, double upper) => lower <= value && value <= upper;
}
