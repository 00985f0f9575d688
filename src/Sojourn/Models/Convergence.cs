namespace Sojourn;

/// <summary>How well the chains of a sampler agree, going by the worst of the quantities that were traced.</summary>
/// <param name="RHat">The largest split R-hat. Above 1.05, the chains have not mixed.</param>
/// <param name="EffectiveSamples">The smallest effective sample size. Below 100, the bands are rough.</param>
public sealed record Convergence(double RHat, double EffectiveSamples)
{
    private const double MaxGoodRHat = 1.05;
    private const double MinGoodEffectiveSamples = 100;

    internal bool IsPoor => RHat > MaxGoodRHat || EffectiveSamples < MinGoodEffectiveSamples;
}
