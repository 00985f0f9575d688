namespace Sojourn.Solvers;

/// <summary>One thread's means of simulating paths. A path depends only on the seed and its number.</summary>
internal interface IPathSampler
{
    /// <summary>The stays of one path. Valid until the next call.</summary>
    ReadOnlySpan<PathEntry> Sample(int number);
}
