using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>A semi-Markov process whose distributions are given, not learned: the paper's characteristic couple (P, F).</summary>
public sealed class KnownProcess
{
    /// <summary>Makes a process from its transitions. A state that no transition leaves is absorbing.</summary>
    /// <exception cref="SojournException">
    /// A transition is repeated or leads to its own state, or a state's probabilities do not add up to 1.
    /// </exception>
    public KnownProcess(params IEnumerable<Move> moves)
        : this(moves, []) { }

    /// <summary>Makes a process that also has these states, whether or not a transition names them.</summary>
    internal KnownProcess(IEnumerable<Move> moves, IEnumerable<string> states)
    {
        Move[] transitions = [.. moves];
        IEnumerable<string> sources = transitions.Select(transition => transition.From);
        IEnumerable<string> targets = transitions.Select(transition => transition.To);
        string[] names = NameOrder.Sort(states.Concat(sources).Concat(targets).Distinct());
        if (names.Length is 0 or > Limits.MaxStates)
        {
            throw new SojournException(
                ErrorCode.InvalidPrior,
                $"A known process needs between 1 and {Words.Count(Limits.MaxStates, "state")}, not {Words.Rounded(names.Length)}."
            );
        }

        foreach (IGrouping<string, Move> exits in transitions.GroupBy(transition => transition.From))
        {
            CheckExits(exits.Key, [.. exits]);
        }

        States = Array.AsReadOnly(names);
        Moves = Array.AsReadOnly(transitions);
    }

    /// <summary>The states, sorted, with numeric codes as numbers.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The possible transitions.</summary>
    public IReadOnlyList<Move> Moves { get; }

    private static void CheckExits(string state, Move[] exits)
    {
        if (exits.Any(exit => exit.To == state))
        {
            throw StateErrors.ExitToItself(state);
        }

        if (exits.DistinctBy(exit => exit.To).Count() < exits.Length)
        {
            throw StateErrors.Invalid(state, "lists an exit twice.");
        }

        if (exits.Any(exit => exit.Probability is < 0 or double.NaN))
        {
            throw StateErrors.Invalid(state, "has a negative probability.");
        }

        double sum = exits.Sum(exit => exit.Probability);
        if (Math.Abs(sum - 1) > HoldingLaw.SumTolerance)
        {
            throw StateErrors.Invalid(state, $"has exit probabilities that add up to {Words.Number(sum)}, not 1.");
        }
    }
}
