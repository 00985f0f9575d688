using Sojourn.Wording;

namespace Sojourn;

/// <summary>The prior of one state. What is left out is learned from the data.</summary>
public sealed record StatePrior
{
    /// <summary>The Dirichlet mass of each exit, in moves' worth. No other exit is possible.</summary>
    public IReadOnlyDictionary<string, double>? Next { get; init; }

    /// <summary>The centring law F₀: the prior mean of the law of a stay's length.</summary>
    public HoldingLaw? Holding { get; init; }

    /// <summary>The precision c(t), in stays' worth.</summary>
    public Precision? Precision { get; init; }

    /// <summary>Whether the state is never left.</summary>
    public bool Absorbing { get; init; }
}

/// <summary>A semi-Markov beta-Stacy prior over named states, whole or in part.</summary>
public sealed class SemiMarkovPrior
{
    /// <summary>Makes a prior from those of its states.</summary>
    /// <exception cref="SojournException">A state's prior contradicts itself.</exception>
    public SemiMarkovPrior(IEnumerable<KeyValuePair<string, StatePrior>> states)
    {
        var copy = new Dictionary<string, StatePrior>();
        foreach ((string name, StatePrior prior) in states)
        {
            IReadOnlyDictionary<string, double>? next = prior.Next is null ? null : new Dictionary<string, double>(prior.Next).AsReadOnly();
            string? problem =
                !copy.TryAdd(name, prior with { Next = next }) ? "is given twice."
                : prior.Absorbing && (next ?? prior.Holding ?? (object?)prior.Precision) is not null
                    ? "is absorbing, so it takes no next, holding or precision."
                : next is null ? null
                : next.GetValueOrDefault(name) != 0 ? "lists itself as an exit. A stay ends only by moving to another state."
                : next.Values.Any(mass => !(mass is 0 or (>= 1e-300 and <= 1e30))) ? "has an exit whose mass is negative or out of range."
                : !next.Values.Any(mass => mass > 0) ? "has no exit with a mass above 0. If it is never left, mark it as absorbing."
                : null;
            if (problem is not null)
            {
                throw new SojournException($"State {Words.Quote(name)} {problem}");
            }
        }

        States = copy.AsReadOnly();
    }

    /// <summary>The prior of each state that has one.</summary>
    public IReadOnlyDictionary<string, StatePrior> States { get; }
}
