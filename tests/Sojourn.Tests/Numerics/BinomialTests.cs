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
        var random = new Numerics.SeededRandom(1);
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => Numerics.Binomials.Draw(trials, p, random))];
        Near(trials * p, draws.Average(), 4 * Math.Sqrt(trials * p * (1 - p) / draws.Length));
        Near(1, draws.Variance() / (trials * p * (1 - p)), 0.04);
    }
}
