using Sojourn.Distributions;

namespace Sojourn;

/// <summary>A semi-Markov beta-Stacy prior over named states, whole or in part.</summary>
public sealed class SemiMarkovPrior
{
    // The range of shapes in which Dirichlet draws and rising factorials are accurate.
    internal const double MinExitMass = 1e-300;
    internal const double MaxExitMass = 1e30;

    /// <summary>Makes a prior from those of its states.</summary>
    /// <exception cref="SojournException">A state's prior contradicts itself.</exception>
    public SemiMarkovPrior(IEnumerable<KeyValuePair<string, StatePrior>> states)
    {
        var priors = new Dictionary<string, StatePrior>();
        foreach ((string state, StatePrior given) in states)
        {
            StatePrior prior = WithOwnExits(given);
            if (!priors.TryAdd(state, prior))
            {
                throw StateErrors.Invalid(state, "is given twice.");
            }

            Check(state, prior);
        }

        States = priors.AsReadOnly();
    }

    /// <summary>The prior of each state that has one.</summary>
    public IReadOnlyDictionary<string, StatePrior> States { get; }

    /// <summary>A copy that later changes to the caller's dictionary of exits do not affect.</summary>
    private static StatePrior WithOwnExits(StatePrior prior) =>
        prior with { Next = prior.Next is null ? null : new Dictionary<string, double>(prior.Next).AsReadOnly() };

    private static void Check(string state, StatePrior prior)
    {
        bool describesStays = prior.Next is not null || prior.Holding is not null || prior.Precision is not null;
        if (prior.Absorbing && describesStays)
        {
            throw StateErrors.Invalid(state, "is absorbing, so it takes no next, holding or precision.");
        }

        if (prior.Next is null)
        {
            return;
        }

        if (prior.Next.GetValueOrDefault(state) != 0)
        {
            throw StateErrors.ExitToItself(state);
        }

        if (!prior.Next.Values.All(mass => mass is 0 or (>= MinExitMass and <= MaxExitMass)))
        {
            throw StateErrors.Invalid(state, "has an exit whose mass is negative or out of range.");
        }

        if (!prior.Next.Values.Any(mass => mass > 0))
        {
            throw StateErrors.Invalid(state, "has no exit with a mass above 0. If it is never left, mark it as absorbing.");
        }
    }
}
