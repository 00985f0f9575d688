using Sojourn.Questions;

namespace Sojourn;

// Totals over subjects, and the questions that lead to a decision.
public sealed partial class SemiMarkovModel
{
    /// <summary>
    /// A <see cref="Census"/> with all its options: sums of states, amounts, entries, arrivals and the chance of a limit.
    /// </summary>
    /// <param name="census">What to count.</param>
    /// <param name="options">The interval's level, the draws and the seed.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">A state is unknown, nobody is left to count, or a subject has no amount.</exception>
    public Answer<CensusRow> Totals(CensusOptions census, DrawOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(census);
        return CensusQuestion.Answer(Model, census, options, cancellation);
    }
}
