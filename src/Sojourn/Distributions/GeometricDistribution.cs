using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>The constant hazard p.</summary>
internal sealed class GeometricLaw(double p) : HoldingLaw
{
    private readonly double logStepSurvival = LaneMath.Log1P(-p);

    internal override double LogSurvive(int step) => logStepSurvival;

    internal override double MeanRemaining(int age) => 1 / p;

    private protected override double LogSurvivalAt(int steps) => steps * logStepSurvival;
}
