using MathNet.Numerics.Distributions;
using Sojourn.Models.Hidden;

namespace Sojourn.Tests;

/// <summary>
/// Geweke's test: sweeps that alternate with new data must keep the prior. The prior is simulated here on its own, from
/// docs/methods.md, for two states with Poisson counts. Both give the number of stays, the length of the last, a θ and a rate.
/// </summary>
public class JointDistributionTests
{
    private const int Steps = 8;
    private const int Batches = 40;
    private const int DrawsPerBatch = 600;

    /// <summary>The mean of the series 0, 1, 2, 3, 0, 1, 2, 3, from which the sampler takes the prior of a rate.</summary>
    private const double PriorMeanRate = 1.5;

    [Fact]
    public void Sweeps_keep_the_joint_distribution()
    {
        double[] scores = ZScores(dropOpenStay: false);

        Assert.True(scores.Max() < 3.5, $"z: {string.Join(", ", scores)}");
    }

    [Fact]
    public void The_test_fails_if_the_open_stay_is_dropped()
    {
        double[] scores = ZScores(dropOpenStay: true);

        Assert.True(scores.Max() > 8, $"z: {string.Join(", ", scores)}");
    }

    /// <summary>For each quantity, the difference of its means under the sampler and under the prior, in standard errors.</summary>
    private static double[] ZScores(bool dropOpenStay)
    {
        var random = new Random(1);
        Series series = Series.FromValues(Enumerable.Range(0, Steps).Select(step => step % 4.0));
        HiddenProblem problem = HiddenProblem.Of(series, new() { States = 2, Emission = Emission.Poisson });
        var chain = new StateChain(problem, random);
        double[][] swept = BatchMeans(() => SweepWithNewData(chain, problem.Data.Values, dropOpenStay, random));
        double[][] simulated = BatchMeans(() => SimulatePrior(random));

        double ZScore(int quantity)
        {
            double[] ofSampler = Array.ConvertAll(swept, batch => batch[quantity]);
            double[] ofPrior = Array.ConvertAll(simulated, batch => batch[quantity]);
            double standardError = Math.Sqrt((ofSampler.Variance() + ofPrior.Variance()) / Batches);
            return Math.Abs(ofSampler.Average() - ofPrior.Average()) / standardError;
        }

        return [.. Enumerable.Range(0, swept[0].Length).Select(ZScore)];
    }

    /// <summary>Successive sweeps are correlated, but the means of long batches of them hardly are.</summary>
    private static double[][] BatchMeans(Func<double[]> draw)
    {
        double[][] means = new double[Batches][];
        for (int batch = 0; batch < Batches; batch++)
        {
            double[][] draws = [.. Enumerable.Range(0, DrawsPerBatch).Select(_ => draw())];
            means[batch] = [.. draws[0].Select((_, quantity) => draws.Average(row => row[quantity]))];
        }

        return means;
    }

    private static double[] SweepWithNewData(StateChain chain, double[] counts, bool dropOpenStay, Random random)
    {
        chain.DrawPaths();
        List<Segment> path = chain.Paths[0];
        foreach (Segment stay in path)
        {
            for (int step = stay.Start; step < stay.End; step++)
            {
                counts[step] = Poisson.Sample(random, chain.Parameters[stay.State][0]);
            }
        }

        chain.Learn(Array.FindAll(chain.Stays(), stay => !(dropOpenStay && stay.Key.IsCensored)));
        return [path.Count, path[^1].Steps, .. chain.Distributions[0].Theta, chain.Parameters[0][0]];
    }

    private static double[] SimulatePrior(Random random)
    {
        double[][] thetas = [DrawTheta(random), DrawTheta(random)];

        // The balls that the path has added so far, by state and age.
        double[,] ended = new double[2, Steps];
        double[,] reached = new double[2, Steps];
        int state = 0;
        int age = 0;
        int stays = 1;
        for (int step = 1; step < Steps; step++)
        {
            double kappa = Math.Exp(thetas[state][2]);
            double hazard = ((kappa * WeibullHazard(thetas[state], age)) + ended[state, age]) / (kappa + reached[state, age]);
            reached[state, age]++;
            if (random.NextDouble() < hazard)
            {
                ended[state, age]++;
                state = 1 - state;
                age = 0;
                stays++;
            }
            else
            {
                age++;
            }
        }

        return [stays, age + 1, .. thetas[random.Next(2)], Exponential.Sample(random, 1 / PriorMeanRate)];
    }

    /// <summary>log λ, log k and log κ.</summary>
    private static double[] DrawTheta(Random random) =>
        [Normal.Sample(random, Math.Log(Math.Sqrt(Steps)), 2), Normal.Sample(random, 0, 0.75), Normal.Sample(random, 4, 2)];

    private static double WeibullHazard(double[] theta, int age)
    {
        double Cumulative(int steps) => Math.Pow(steps / Math.Exp(theta[0]), Math.Exp(theta[1]));
        return Cumulative(age) > 1e100 ? 1 : 1 - Math.Exp(Cumulative(age) - Cumulative(age + 1));
    }
}
