using Sojourn.Data;

namespace Sojourn.Models.Context;

/// <summary>A run of a stay's steps over which its covariates do not change.</summary>
internal readonly record struct StayPiece
{
    /// <summary>The number of its subject.</summary>
    public required int Subject { get; init; }

    public required int State { get; init; }

    /// <summary>The age after which it is at risk.</summary>
    public required int Entry { get; init; }

    /// <summary>The last step at which it is at risk.</summary>
    public required int Last { get; init; }

    /// <summary>The state that it enters at that step, or null if the stay survives it.</summary>
    public required int? Next { get; init; }

    /// <summary>Whether its ages count only from the stay's first sighting.</summary>
    public required bool UnknownStart { get; init; }

    public required Past Past { get; init; }

    /// <summary>The cell of the stay's age 0.</summary>
    public required int Date { get; init; }

    /// <summary>Its group and all its covariates, in the form of <see cref="Profiles.Texts"/>.</summary>
    public required string Profile { get; init; }

    public required double Weight { get; init; }

    /// <summary>The last step that it survives.</summary>
    public int LastSurvived => Next is null ? Last : Last - 1;

    /// <summary>The part up to an age, which is empty if that is before its entry.</summary>
    public StayPiece UpTo(int age) => age >= Last ? this : this with { Last = Math.Max(Entry, age), Next = null };

    /// <summary>The part after an age within it.</summary>
    public StayPiece After(int age) => this with { Entry = age };
}
