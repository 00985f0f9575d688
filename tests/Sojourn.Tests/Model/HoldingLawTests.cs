using MathNet.Numerics.Distributions;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class HoldingLawTests
{
    [Fact]
    public void Masses_and_means_equal_MathNets_or_the_definitions()
    {
        (HoldingLaw Law, Func<int, double> Mass, double Mean)[] cases =
        [
            (HoldingLaw.Geometric(0.3), t => Geometric.PMF(0.3, t), 1 / 0.3),
            (HoldingLaw.Poisson(4.5), t => Poisson.PMF(4.5, t - 1), 5.5),
            (HoldingLaw.NegativeBinomial(2.5, 0.2), t => NegativeBinomial.PMF(2.5, 0.2, t - 1), 11),
            (HoldingLaw.Uniform(3, 6), t => t is >= 3 and <= 6 ? 0.25 : 0, 4.5),
            (HoldingLaw.Table(0.5, 0, 0.5), t => t is 1 or 3 ? 0.5 : 0, 2),
            // The mean is smmR's, from the factory's second state.
            (HoldingLaw.DiscreteWeibull(0.3, 0.5), t => Math.Pow(0.3, Math.Sqrt(t - 1)) - Math.Pow(0.3, Math.Sqrt(t)), 2.07689486192),
        ];
        foreach (var (law, mass, mean) in cases)
        {
            Assert.All(Enumerable.Range(1, 60), t => Near(mass(t), law.Probability(t), 1e-13));
            Near(mean, law.Mean, 1e-10);
        }
    }

    [Theory]
    [InlineData(0.9, 0.4)]
    [InlineData(0.9999, 1)]
    [InlineData(0.999999999999, 2.5)]
    public void A_slow_Weibull_tail_equals_its_plain_sum(double q, double k)
    {
        double sum = 0;
        for (int t = 4_000_000; t >= 0; t--)
        {
            sum += Math.Exp(Math.Log(q) * Math.Pow(t, k));
        }

        Near(1, HoldingLaw.DiscreteWeibull(q, k).Mean / sum, 1e-9);
    }

    [Fact]
    public void Hazards_hold_where_survival_has_underflowed()
    {
        Near(0.3, HoldingLaw.Geometric(0.3).Hazard(9000), 1e-15);

        // Far out, a Poisson stay goes on with about λ/t, and a negative binomial one with about 1 − p.
        Near(1 - (2.0 / 9000), HoldingLaw.Poisson(2).Hazard(9000), 1e-7);
        Near(0.2, HoldingLaw.NegativeBinomial(2.5, 0.2).Hazard(900_000), 1e-5);
        Assert.Equal(1, HoldingLaw.Uniform(1, 4).Hazard(9000));
    }

    [Fact]
    public void Impossible_parameters_are_refused()
    {
        Func<HoldingLaw>[] faulty =
        [
            () => HoldingLaw.Geometric(0),
            () => HoldingLaw.Geometric(double.NaN),
            () => HoldingLaw.DiscreteWeibull(1, 1),
            () => HoldingLaw.Poisson(-1),
            () => HoldingLaw.Uniform(4, 3),
            () => HoldingLaw.Table(0.5, 0.4),
            () => HoldingLaw.NegativeBinomial(0, 0.5),
        ];
        Assert.All(faulty, make => Assert.Throws<SojournException>(make));
    }
}
