using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>One possible move of a <see cref="KnownProcess"/>.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Probability">The probability that a stay in <paramref name="From"/> ends this way.</param>
/// <param name="Holding">The length of such a stay. Moves out of one state may share a law or each have their own.</param>
public sealed record Move(string From, string To, double Probability, HoldingLaw Holding);

/// <summary>A semi-Markov process whose laws are given, not learned: the paper's characteristic couple (P, F).</summary>
public sealed class KnownProcess
{
    /// <summary>Makes a process from its moves. A state that no move leaves is absorbing.</summary>
    /// <exception cref="SojournException">A move is repeated or leads to its own state, or probabilities do not add up to 1.</exception>
    public KnownProcess(params IEnumerable<Move> moves)
        : this(moves, []) { }

    internal KnownProcess(IEnumerable<Move> moves, IEnumerable<string> states)
    {
        Move[] all = [.. moves];
        Moves = Array.AsReadOnly(all);
        States = Array.AsReadOnly(
            NameOrder.Sort(states.Concat(all.Select(move => move.From)).Concat(all.Select(move => move.To)).Distinct())
        );
        if (States.Count is 0 or > Limits.MaxStates)
        {
            throw new SojournException(
                $"A known process needs between 1 and {Words.Count(Limits.MaxStates, "state")}, not {Words.Rounded(States.Count)}."
            );
        }

        foreach (IGrouping<string, Move> exits in all.GroupBy(move => move.From))
        {
            double sum = exits.Sum(move => move.Probability);
            string? problem =
                exits.Any(move => move.To == move.From) ? "lists itself as an exit. A stay ends only by moving to another state."
                : exits.DistinctBy(move => move.To).Count() < exits.Count() ? "lists an exit twice."
                : exits.Any(move => !(move.Probability >= 0)) ? "has a negative probability."
                : !(Math.Abs(sum - 1) <= 1e-6) ? $"has exit probabilities that add up to {Words.Number(sum)}, not 1."
                : null;
            if (problem is not null)
            {
                throw new SojournException($"State {Words.Quote(exits.Key)} {problem}");
            }
        }
    }

    /// <summary>The states, sorted, with numeric codes as numbers.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The possible moves.</summary>
    public IReadOnlyList<Move> Moves { get; }
}
