using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Data;

/// <summary>Where one history stands: its open stay, and what is needed to continue it with later rows. Times are raw.</summary>
internal sealed record Subject
{
    /// <summary>Stands in <see cref="Ties"/> for a row whose state was missing.</summary>
    public const int MissingState = -1;

    /// <summary>Empty for data without ids; null in a model saved without them.</summary>
    public required string? Id { get; init; }

    public required int State { get; init; }

    /// <summary>When the open stay began or, if that is unknown, was first seen.</summary>
    public required double Start { get; init; }

    /// <summary>When the state was last seen.</summary>
    public required double Seen { get; init; }

    /// <summary>The time of the last row, which is later than <see cref="Seen"/> if its state was missing.</summary>
    public required double Clock { get; init; }

    /// <summary>The open stay's age in steps when it was first seen.</summary>
    public int Entry { get; init; }

    /// <summary>The open stay's group and covariates, as an index into <see cref="Profiles"/>.</summary>
    public int Profile { get; init; }

    /// <summary>Whether the open stay began at an unknown time.</summary>
    public bool UnknownStart { get; init; }

    /// <summary>Whether the state has been missing since it was last seen.</summary>
    public bool Interrupted { get; init; }

    /// <summary>Whether a row said that observation ended, so that <see cref="HistoryOptions.Until"/> does not prolong the stay.</summary>
    public bool Censored { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>
    /// The states that rows showed at <see cref="Clock"/> before the last one, by which rows sent again are recognised. Each is
    /// the index of a state, or <see cref="MissingState"/>.
    /// </summary>
    public int[] Ties { get; init; } = [];

    /// <summary>Where the state or its age is not known, each possible position with its probability, the likeliest first.</summary>
    public Position[]? PossiblePositions { get; init; }

    /// <summary>Where its position is inferred, its rows. A name is a place among the model's levels. Null in a file of format 1.</summary>
    public Track? Rows { get; init; }

    /// <summary>The changes in its tracked columns, in time order.</summary>
    public Reading[] Readings { get; init; } = [];

    /// <summary>The steps that the open stay has been seen to outlast.</summary>
    public int StepsSeen(TimeGrid grid)
    {
        double steps = TimeGrid.RoundHalfUp(grid.Between(Start, Seen));
        return Math.Max(Entry, (int)Math.Min(Limits.MaxStaySteps, steps));
    }

    /// <summary>The same subject with other indices for the states.</summary>
    /// <param name="states">The new index of each state, by its old one.</param>
    public Subject Renumber(int[] states) =>
        this with
        {
            State = states[State],
            Ties = Array.ConvertAll(Ties, tie => tie == MissingState ? tie : states[tie]),
        };

    /// <summary>The open stay as a censored one.</summary>
    public StayKey Key(TimeGrid grid)
    {
        int steps = UnknownStart ? StayKey.None : StepsSeen(grid);
        return new StayKey(State, Entry, steps, Next: StayKey.None, Profile);
    }
}
