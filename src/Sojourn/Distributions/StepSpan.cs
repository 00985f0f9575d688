namespace Sojourn.Distributions;

/// <summary>A run of consecutive steps, with all that its urns need that does not depend on θ. See <see cref="UrnPrior.Span"/>.</summary>
/// <param name="Last">The last of the steps.</param>
/// <param name="Count">How many steps there are.</param>
/// <param name="LogLast">log Last.</param>
/// <param name="LogRatio">log((Last − Count)/Last).</param>
/// <param name="LogBentLast">log(knot + Last).</param>
/// <param name="LogBentRatio">log((knot + Last − Count)/(knot + Last)).</param>
/// <param name="FixedIntensity">−log of the probability of outlasting these steps under a given centre; zero if it is learned.</param>
/// <param name="LogFixedBalls">The logarithm of the given factors of c(s)·F₀([s,∞)), the number of balls at the first step s.</param>
/// <param name="IsSpike">Whether it is a single step that is one of <see cref="UrnPrior.Spikes"/>.</param>
internal readonly record struct StepSpan(
    int Last,
    int Count,
    double LogLast,
    double LogRatio,
    double LogBentLast,
    double LogBentRatio,
    double FixedIntensity,
    double LogFixedBalls,
    bool IsSpike
);
