using MathNet.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>One step plus the failures before success number r, where each trial succeeds with probability p.</summary>
internal sealed class NegativeBinomialDistribution(double r, double p) : ShiftedCountDistribution
{
    private protected override double LogMass(int count)
    {
        // P(X = x) = Γ(r + x)/(Γ(r)·x!)·p^r·(1 − p)^x.
        double logCoefficient = RisingFactorial.Log(r, count) - SpecialFunctions.GammaLn(count + 1.0);
        return logCoefficient + (r * Math.Log(p)) + (count * LaneMath.Log1P(-p));
    }

    private protected override double NextMassRatio(double count) => (1 - p) * (r + count) / (count + 1);

    private protected override double AtLeast(int count) => SpecialFunctions.BetaRegularized(count, r, 1 - p);
}
