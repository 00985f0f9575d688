using MathNet.Numerics.Distributions;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class HoldingLawTests
{
    [Fact]
    public void Geometric_probabilities_equal_MathNets() =>
        AssertDistribution(HoldingLaw.Geometric(0.3), steps => Geometric.PMF(0.3, steps), mean: 1 / 0.3);

    [Fact]
    public void Poisson_probabilities_equal_MathNets_shifted_by_one_step() =>
        AssertDistribution(HoldingLaw.Poisson(4.5), steps => Poisson.PMF(4.5, steps - 1), mean: 1 + 4.5);

    [Fact]
    public void Negative_binomial_probabilities_equal_MathNets_shifted_by_one_step()
    {
        // The mean is 1 + r·(1 − p)/p.
        AssertDistribution(HoldingLaw.NegativeBinomial(2.5, 0.2), steps => NegativeBinomial.PMF(2.5, 0.2, steps - 1), mean: 11);
    }

    [Fact]
    public void A_uniform_distribution_includes_both_of_its_ends() =>
        AssertDistribution(HoldingLaw.Uniform(3, 6), steps => steps is >= 3 and <= 6 ? 0.25 : 0, mean: (3 + 6) / 2.0);

    [Fact]
    public void A_table_gives_back_its_probabilities() =>
        AssertDistribution(HoldingLaw.Table(0.5, 0, 0.5), steps => steps is 1 or 3 ? 0.5 : 0, mean: (1 + 3) / 2.0);

    [Fact]
    public void Weibull_probabilities_follow_the_definition()
    {
        static double Survival(int steps) => Math.Pow(0.3, Math.Sqrt(steps));

        // The mean is the R package smmR's, for the second state of the paper's factory.
        AssertDistribution(HoldingLaw.DiscreteWeibull(0.3, 0.5), steps => Survival(steps - 1) - Survival(steps), mean: 2.07689486192);
    }

    [Theory]
    [InlineData(0.9, 0.4)]
    [InlineData(0.9999, 1)]
    [InlineData(0.999999999999, 2.5)]
    public void The_mean_of_a_slow_Weibull_tail_equals_the_plain_sum_of_its_survival(double q, double k)
    {
        // The smallest terms come first, so that round-off does not lose them.
        double sum = 0;
        for (int steps = 4_000_000; steps >= 0; steps--)
        {
            sum += Math.Exp(Math.Log(q) * Math.Pow(steps, k));
        }

        Near(1, HoldingLaw.DiscreteWeibull(q, k).Mean / sum, 1e-9);
    }

    [Fact]
    public void Hazards_are_accurate_where_survival_has_underflowed()
    {
        Near(0.3, HoldingLaw.Geometric(0.3).Hazard(9000), 1e-15);

        // Far out, a Poisson stay continues with a probability of about λ/t, and a negative binomial one with about 1 − p.
        Near(1 - (2.0 / 9000), HoldingLaw.Poisson(2).Hazard(9000), 1e-7);
        Near(0.2, HoldingLaw.NegativeBinomial(2.5, 0.2).Hazard(900_000), 1e-5);
    }

    [Fact]
    public void The_hazard_is_1_beyond_the_support() => Assert.Equal(1, HoldingLaw.Uniform(1, 4).Hazard(9000));

    [Fact]
    public void Impossible_parameters_are_refused()
    {
        AssertRefused(() => HoldingLaw.Geometric(0));
        AssertRefused(() => HoldingLaw.Geometric(double.NaN));
        AssertRefused(() => HoldingLaw.DiscreteWeibull(1, 1));
        AssertRefused(() => HoldingLaw.Poisson(-1));
        AssertRefused(() => HoldingLaw.Uniform(4, 3));
        AssertRefused(() => HoldingLaw.Table(0.5, 0.4));
        AssertRefused(() => HoldingLaw.NegativeBinomial(0, 0.5));
    }

    private static void AssertDistribution(HoldingLaw distribution, Func<int, double> probability, double mean)
    {
        for (int steps = 1; steps <= 60; steps++)
        {
            Near(probability(steps), distribution.Probability(steps), 1e-13, $"Step {steps}:");
        }

        Near(mean, distribution.Mean, 1e-10);
    }

    private static void AssertRefused(Func<HoldingLaw> make) => Assert.Equal("invalid-prior", Assert.Throws<SojournException>(make).Code);
}
