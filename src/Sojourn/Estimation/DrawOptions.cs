using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>How an answer and its band are computed from posterior draws.</summary>
public sealed record DrawOptions
{
    /// <summary>The probability that each band holds.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>How many draws to take. Four times as many halve the Monte Carlo error.</summary>
    public int Draws { get; init; } = 2000;

    /// <summary>On one machine the same seed gives the same answer, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use. By default, one per core.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether the answer keeps its draws, for <see cref="Answer{TRow}.DrawsOf"/>.</summary>
    public bool KeepDraws { get; init; }

    /// <summary>Told the share of the work that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    internal LaneWidth Width { get; init; }

    /// <summary>The most memory for holding draws; beyond it they are taken again for each part of the answer.</summary>
    internal long? StoreBytes { get; init; }

    /// <summary>The probability that lies beyond each end of a band.</summary>
    internal double Tail => (1 - Level) / 2;

    internal static DrawOptions Checked(DrawOptions? options)
    {
        string? problem = options switch
        {
            null => null,
            { Level: not (> 0 and < 1) } => $"--level must lie between 0 and 1, such as 0.95, not {Words.Number(options.Level)}.",
            { Draws: < 2 or > Limits.MaxDraws } =>
                $"--draws must be between 2 and {Words.Rounded(Limits.MaxDraws)}, not {Words.Rounded(options.Draws)}.",
            { Threads: < 1 } => "--threads must be at least 1.",
            _ => null,
        };
        return problem is null ? options ?? new() : throw new SojournException(problem);
    }
}
