namespace Sojourn;

/// <summary>The prior of one state. What is left out is learned from the data.</summary>
public sealed record StatePrior
{
    /// <summary>The Dirichlet mass of each exit, where a mass of 1 weighs as much as one transition. No other exit is possible.</summary>
    public IReadOnlyDictionary<string, double>? Next { get; init; }

    /// <summary>The centring distribution F₀: the prior mean of the distribution of a stay's length.</summary>
    public HoldingLaw? Holding { get; init; }

    /// <summary>The precision c(t), where a precision of 1 weighs as much as one stay.</summary>
    public Precision? Precision { get; init; }

    /// <summary>Whether the state is never left.</summary>
    public bool Absorbing { get; init; }
}
