using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>How an answer and its band are computed from posterior draws.</summary>
public sealed record DrawOptions
{
    private const int DefaultDraws = 2000;

    private readonly int? draws;

    /// <summary>The probability that each band holds.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>
    /// How many draws to take, by default 2,000. Four times as many halve the Monte Carlo error. Unless this is set, each of many
    /// subjects with covariates gets only as many as its answer needs.
    /// </summary>
    public int Draws
    {
        get => draws ?? DefaultDraws;
        init => draws = value;
    }

    /// <summary>On one machine the same seed gives the same answer, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use. By default, one per core.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether the answer keeps its draws, for <see cref="Answer{TRow}.DrawsOf"/>.</summary>
    public bool KeepDraws { get; init; }

    /// <summary>Told the share of the work that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The vector width, which only tests and benchmarks narrow.</summary>
    internal LaneWidth Width { get; init; }

    /// <summary>The most memory for holding draws; beyond it they are taken again for each part of the answer.</summary>
    internal long? StoreBytes { get; init; }

    /// <summary>Whether the number of draws is left to the fast path, where a question has one.</summary>
    internal bool LeavesDrawsOpen => draws is null && !KeepDraws;

    /// <summary>The probability that lies beyond each end of a band.</summary>
    internal double Tail => (1 - Level) / 2;

    /// <summary>The given options or the defaults, once they are known to be valid.</summary>
    internal static DrawOptions Checked(DrawOptions? options)
    {
        options ??= new DrawOptions();
        if (options.Level is not (> 0 and < 1))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Level} must lie between 0 and 1, such as 0.95, not {Words.Number(options.Level)}."
            );
        }

        if (options.Draws is < 2 or > Limits.MaxDraws)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Draws} must be between 2 and {Words.Rounded(Limits.MaxDraws)}, not {Words.Rounded(options.Draws)}."
            );
        }

        RequireValidThreads(options.Threads);
        return options;
    }

    internal static void RequireValidThreads(int? threads)
    {
        if (threads < 1)
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{Option.Threads} must be at least 1.");
        }
    }

    /// <summary>How many batches of so many lanes hold all the draws.</summary>
    internal int BatchCount(int lanes) => (Draws + lanes - 1) / lanes;
}
