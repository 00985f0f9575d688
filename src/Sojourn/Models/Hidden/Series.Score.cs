using Sojourn.Models.Hidden;

namespace Sojourn;

public sealed partial class Series
{
    /// <summary>
    /// Helps to choose the number of hidden states. It fits each number without the last fifth of every series, and scores that fifth.
    /// </summary>
    /// <exception cref="SojournException">The options are faulty, or too little is left to score.</exception>
    public Answer<HiddenScoreRow> Score(IEnumerable<int> states, HiddenOptions? options = null, CancellationToken cancellation = default) =>
        HiddenScores.Of(this, [.. states], options ?? new(), cancellation);
}
