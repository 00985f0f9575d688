using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The Dirichlet process alone, against its definition. Both priors have a total mass of 2, with 1 of it on the value 0.</summary>
public class DirichletProcessTests
{
    private static readonly DirichletProcess<int> Finite = new(
        new Dictionary<int, double>
        {
            [0] = 1,
            [1] = 0.5,
            [2] = 0.5,
        }
    );

    private static readonly DirichletProcess<int> Infinite = new(
        totalMass: 2,
        mass: value => Math.Pow(0.5, value),
        sampler: random => (int)-Math.Log2(random.NextDouble())
    );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Draws_have_Beta_marginals(bool finiteSupport)
    {
        DirichletProcess<int> posterior = (finiteSupport ? Finite : Infinite).Update(0, 2);

        double[] draws = [.. Enumerable.Range(0, 10_000).Select(seed => posterior.Draw(seed)[0])];

        // The value 0 now has 2 of the total mass of 4, so its probability is Beta(2, 2), with mean 1/2 and variance 1/20.
        Near(0.5, draws.Average(), 4 * Math.Sqrt(0.05 / draws.Length));
        Near(0.05, draws.Variance(), 0.002);
    }

    [Theory]
    [InlineData(true, 0.5)]
    [InlineData(false, 0.25)]
    public void The_marginal_likelihood_is_the_product_of_the_predictive_probabilities(bool finiteSupport, double priorMassOf2)
    {
        DirichletProcess<int> posterior = (finiteSupport ? Finite : Infinite).Update(0, 2);
        Assert.Equal(priorMassOf2 + 1, posterior.Mass(2));

        // The value 0 had 1 of 2 balls. When the value 2 came, the urn held 3.
        Near(Math.Log(0.5 * priorMassOf2 / 3), posterior.LogMarginalLikelihood, 1e-13);
    }

    [Fact]
    public void A_value_without_prior_mass_is_refused() =>
        Assert.Equal("forbidden-transition", Assert.Throws<SojournException>(() => Finite.Update(7)).Code);
}
