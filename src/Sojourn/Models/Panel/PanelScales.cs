namespace Sojourn.Models.Panel;

/// <summary>What the options and a first look at the visits settle, before any coefficient is learned.</summary>
/// <param name="LogRates">By transition, the logarithm of a crude intensity per step, around which its level is sought.</param>
/// <param name="Longest">The most steps that any subject was followed. Hazards are level beyond this age and this clock.</param>
/// <param name="ShortGap">In steps, a short time between two visits. Below half of it, a hazard does not bend.</param>
/// <param name="UsualGap">In steps, the median time between two visits.</param>
/// <param name="ExactStates">The states whose entry is timed exactly.</param>
/// <param name="FirstShares">Where states may be misread, the share of first visits that show each; otherwise null.</param>
/// <param name="Varying">The covariates that are read at every visit.</param>
/// <param name="HasClock">Whether hazards depend on the time since a subject's first visit.</param>
internal sealed record PanelScales(
    double[] LogRates,
    int Longest,
    double ShortGap,
    double UsualGap,
    int[] ExactStates,
    double[]? FirstShares,
    string[] Varying,
    bool HasClock
)
{
    /// <summary>The filter's work grows with the square of a subject's steps.</summary>
    public const int MaxLongest = 20_000;

    public bool MayBeMisread => FirstShares is not null;

    /// <summary>How hazards may change with the time in state. Only a check asks for less than a free curve.</summary>
    public StayShape Shape { get; init; } = StayShape.Free;
}
