using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Processes;

/// <summary>The parametric model of the paper's Section 7.5 for one state: geometric stays whose p has a uniform prior. Immutable.</summary>
public sealed class GeometricStays
{
    /// <summary>The model before any data.</summary>
    public GeometricStays() { }

    /// <summary>The first shape of the Beta law of p: one more than the stays that ended.</summary>
    public double Alpha { get; private init; } = 1;

    /// <summary>Its second shape: one more than the steps that stays outlasted.</summary>
    public double Beta { get; private init; } = 1;

    /// <summary>The exact posterior mean of the law of a stay, which is not the geometric law at the mean of p.</summary>
    public HoldingLaw Centre => new BetaGeometricLaw(Alpha, Beta);

    /// <inheritdoc cref="BetaStacyProcess.Update"/>
    public GeometricStays Update(IEnumerable<int> ended, IEnumerable<int>? open = null)
    {
        Tally[] stays = BetaStacyProcess.Count(ended, open);
        double endings = stays.Sum(stay => stay.Key.IsCensored ? 0 : stay.Count);
        return new GeometricStays { Alpha = Alpha + endings, Beta = Beta + stays.Sum(stay => stay.Count * stay.Key.Steps) - endings };
    }

    /// <summary>Survival E[(1 − p)^t].</summary>
    private sealed class BetaGeometricLaw(double alpha, double beta) : HoldingLaw
    {
        internal override double LogSurvive(int step) => -LaneMath.Log1P(alpha / (beta + step - 1));

        internal override double MeanRemaining(int age) => alpha > 1 ? (alpha + beta + age - 1) / (alpha - 1) : double.PositiveInfinity;

        private protected override double LogSurvivalAt(int steps) =>
            RisingFactorial.Log(beta, steps) - RisingFactorial.Log(alpha + beta, steps);
    }
}
