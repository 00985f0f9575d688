namespace Sojourn.Models;

/// <summary>The properties of a model that decide what can be done with it.</summary>
internal sealed record ModelTraits
{
    /// <summary>Whether its saved stays are all that a new fit needs, so that it can be merged, continued or refitted.</summary>
    public required bool IsMergeable { get; init; }

    /// <summary>Whether its stays were seen. If not, its counts are posterior means, and a subject may have several positions.</summary>
    public required bool StaysAreObserved { get; init; }

    /// <summary>Whether its hazards go by the state, the time in it and fixed covariates alone. If not, there is no long run.</summary>
    public bool IsStationary { get; init; } = true;

    /// <summary>Whether its states have a lasting meaning. If not, they are regimes in a line, and there is no long run.</summary>
    public required bool HasFixedStates { get; init; }
}
