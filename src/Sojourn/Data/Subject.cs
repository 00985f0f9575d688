using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Data;

/// <summary>Where one history stands: its open stay, and what is needed to continue it with later rows. Times are raw.</summary>
internal sealed record Subject
{
    /// <summary>Empty for data without ids; null in a model saved without them.</summary>
    public required string? Id { get; init; }

    public required int State { get; init; }

    /// <summary>When the open stay began or, if that is unknown, was first seen.</summary>
    public required double Start { get; init; }

    /// <summary>When the state was last seen.</summary>
    public required double Seen { get; init; }

    /// <summary>The time of the last row, which is later than <see cref="Seen"/> if its state was missing.</summary>
    public required double Clock { get; init; }

    public int Entry { get; init; }

    public int Profile { get; init; }

    public bool UnknownStart { get; init; }

    /// <summary>The state has been missing since it was last seen.</summary>
    public bool Interrupted { get; init; }

    /// <summary>A row said outright that observation ended, so --until does not prolong the stay.</summary>
    public bool Censored { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>The states shown at <see cref="Clock"/> before the last one, by which rows sent again are recognised.</summary>
    public int[] Ties { get; init; } = [];

    /// <summary>Where the state or its age is not known, each that it may be with its probability, the likeliest first.</summary>
    public Position[]? PossiblePositions { get; init; }

    public int StepsSeen(TimeGrid grid) =>
        Math.Max(Entry, (int)Math.Min(Limits.MaxStaySteps, TimeGrid.RoundHalfUp(grid.Between(Start, Seen))));

    public StayKey Key(TimeGrid grid) => new(State, Entry, UnknownStart ? StayKey.None : StepsSeen(grid), StayKey.None, Profile);
}
