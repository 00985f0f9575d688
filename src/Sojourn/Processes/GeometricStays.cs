using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Processes;

/// <summary>
/// The parametric model of the paper's Section 7.5 for one state: geometric stays whose hazard p has a uniform prior. Immutable.
/// </summary>
public sealed class GeometricStays
{
    /// <summary>The model before any data.</summary>
    public GeometricStays() { }

    /// <summary>The first shape of the Beta distribution of p: one more than the number of stays that ended.</summary>
    public double Alpha { get; private init; } = 1;

    /// <summary>The second shape of the Beta distribution of p: one more than the number of steps that stays outlasted.</summary>
    public double Beta { get; private init; } = 1;

    /// <summary>The exact posterior mean of the holding-time distribution, which is not the geometric one at the mean of p.</summary>
    public HoldingLaw Centre => new BetaGeometricDistribution(Alpha, Beta);

    /// <inheritdoc cref="BetaStacyProcess.Update"/>
    public GeometricStays Update(IEnumerable<int> ended, IEnumerable<int>? open = null)
    {
        Tally[] stays = StayLengths.Count(ended, open);
        double endedStays = stays.Where(stay => !stay.Key.IsCensored).Sum(stay => stay.Count);
        double stepsAtRisk = stays.Sum(stay => stay.Count * stay.Key.Steps);
        return new GeometricStays { Alpha = Alpha + endedStays, Beta = Beta + stepsAtRisk - endedStays };
    }

    /// <summary>The survival E[(1 − p)^t] for p ~ Beta(α, β), which is β⁽ᵗ⁾/(α + β)⁽ᵗ⁾ in rising factorials.</summary>
    private sealed class BetaGeometricDistribution(double alpha, double beta) : HoldingLaw
    {
        // Once a stay has outlasted an age, p is Beta(α, β + age). The odds of ending and the mean of 1/p follow from that.
        internal override double LogSurvive(int step) => -LaneMath.Log1P(alpha / (beta + step - 1));

        internal override double MeanRemaining(int age) => alpha > 1 ? (alpha + beta + age - 1) / (alpha - 1) : double.PositiveInfinity;

        private protected override double LogSurvivalAt(int steps) =>
            RisingFactorial.Log(beta, steps) - RisingFactorial.Log(alpha + beta, steps);
    }
}
