using MathNet.Numerics;

namespace Sojourn.Distributions;

/// <summary>One step plus a Poisson count with the mean λ.</summary>
internal sealed class PoissonDistribution(double lambda) : ShiftedCountDistribution
{
    private protected override double LogMass(int count) => (count * Math.Log(lambda)) - lambda - SpecialFunctions.GammaLn(count + 1.0);

    private protected override double NextMassRatio(double count) => lambda / (count + 1);

    private protected override double AtLeast(int count) => SpecialFunctions.GammaLowerRegularized(count, lambda);
}
