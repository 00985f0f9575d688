using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class BinomialTests
{
    [Theory]
    [InlineData(7, 0.3)]
    [InlineData(400, 0.9)]
    [InlineData(1e9, 0.4)]
    public void Binomial_draws_have_the_binomial_mean_and_variance(double trials, double p)
    {
        double mean = trials * p;
        double variance = trials * p * (1 - p);
        var random = new SeededRandom(1);

        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => Binomials.Draw(trials, p, random))];

        double standardError = Math.Sqrt(variance / draws.Length);
        Near(mean, draws.Average(), 4 * standardError);
        Near(1, draws.Variance() / variance, 0.04);
    }
}
