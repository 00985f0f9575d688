namespace Sojourn;

/// <summary>One possible transition of a <see cref="KnownProcess"/>.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Probability">The probability that a stay in <paramref name="From"/> ends this way.</param>
/// <param name="Holding">The length of such a stay. Transitions out of one state may share a distribution or each have their own.</param>
public sealed record Move(string From, string To, double Probability, HoldingLaw Holding);
