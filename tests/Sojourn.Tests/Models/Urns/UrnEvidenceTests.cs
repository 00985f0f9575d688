using MathNet.Numerics;
using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Models.Urns;
using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class UrnEvidenceTests
{
    // The spacings of a grid over the standard scores of log λ, log k and log κ, and how far it reaches.
    private const double ScaleSpacing = 0.1;
    private const double ShapeSpacing = 0.3;
    private const double KappaSpacing = 0.45;
    private const double MaxScore = 4.2;

    /// <summary>Expected: the model of docs/methods.md, written again with MathNet's log beta and summed over a grid of θ.</summary>
    [Theory]
    [InlineData(new[] { 4, 5, 6, 7, 8, 9, 10, 11, 13, 15 }, 12)]
    [InlineData(new[] { 1, 1, 1, 1, 1, 1, 9, 9, 9, 9, 9, 9, 30 }, 3)]
    [InlineData(new[] { 70, 160 }, 110)]
    public void Evidence_and_survival_equal_a_plain_grid_integral(int[] ended, int open)
    {
        int step = ended[ended.Length / 2];
        double evidence = 0;
        double weightedSurvival = 0;
        foreach (GridPoint point in GridAround(meanStay: (ended.Sum() + open) / (double)ended.Length))
        {
            (double logLikelihood, double survival) = GivenTheta(point, ended, open, step);
            double weight = point.Probability * Math.Exp(logLikelihood);
            evidence += weight;
            weightedSurvival += weight * survival;
        }

        SemiMarkovModel model = Fit([.. ended.Select(steps => new Stay("a", steps, "b")), new Stay("a", open)]);

        Near(Math.Log(evidence), model.LogMarginalLikelihood, 0.03);
        Near(weightedSurvival / evidence, model.Holding(step, new DrawOptions { Draws = 2 })[^1].Survival, 0.004);
    }

    /// <summary>Expected: central differences of the evidence itself.</summary>
    [Theory]
    [InlineData(false, false, 1)]
    [InlineData(false, false, 2)]
    [InlineData(true, false, 2)]
    [InlineData(false, true, 2)]
    [InlineData(false, false, 2, 40.0)]
    public void The_gradient_equals_differences_of_the_value(bool fixedCentre, bool fixedPrecision, int colours, double? knot = null)
    {
        const double Nudge = 1e-5;
        var prior = new UrnPrior(
            centre: fixedCentre ? HoldingLaw.Geometric(0.02) : null,
            precision: fixedPrecision ? 3.0 : null,
            split: colours == 1 ? [1] : [0.3, 0.7],
            meanStay: 60,
            knot
        );
        var evidence = new UrnEvidence<Lanes256>(prior, StaysWithTwoExits());
        double[] point = [.. prior.Means.Select((mean, d) => mean + (0.1 * d) - 0.25)];
        double[][] gradients = new double[1][];

        evidence.Evaluate([point], gradients);

        for (int d = 0; d < point.Length; d++)
        {
            double[] above = [.. point];
            double[] below = [.. point];
            above[d] += Nudge;
            below[d] -= Nudge;
            double[] values = evidence.Evaluate([above, below]);
            Near((values[0] - values[1]) / (2 * Nudge), gradients[0][d], 1e-5);
        }
    }

    /// <summary>Weighted stays of 16 to 225 steps, some of them censored.</summary>
    private static RiskTable StaysWithTwoExits()
    {
        int[] roots = [4, 5, 6, 7, 8, 9, 10, 11, 13, 15];
        static Tally StayOf(int root)
        {
            int next = root % 3 == 0 ? StayKey.None : 1 + (root % 2);
            return new Tally(new StayKey(0, 0, root * root, next), 2.5);
        }

        return new RiskTable(Array.ConvertAll(roots, StayOf), [1, 2]);
    }

    private static IEnumerable<GridPoint> GridAround(double meanStay)
    {
        double cell = ScaleSpacing * ShapeSpacing * KappaSpacing / Math.Pow(Math.Tau, 1.5);
        foreach (double zScale in Scores(ScaleSpacing))
        {
            foreach (double zShape in Scores(ShapeSpacing))
            {
                foreach (double zKappa in Scores(KappaSpacing))
                {
                    double squares = (zScale * zScale) + (zShape * zShape) + (zKappa * zKappa);
                    yield return new GridPoint(
                        Scale: meanStay * Math.Exp(2 * zScale),
                        Shape: Math.Exp(0.75 * zShape),
                        Kappa: Math.Exp(4 + (2 * zKappa)),
                        Probability: cell * Math.Exp(-squares / 2)
                    );
                }
            }
        }
    }

    private static IEnumerable<double> Scores(double spacing)
    {
        int eachSide = (int)(MaxScore / spacing);
        return Enumerable.Range(-eachSide, (2 * eachSide) + 1).Select(i => i * spacing);
    }

    /// <summary>The likelihood of the stays, and the posterior mean probability of outlasting a step, from beta hazards.</summary>
    private static (double LogLikelihood, double Survival) GivenTheta(GridPoint theta, int[] ended, int open, int lastStep)
    {
        double Cumulative(int step) => Math.Pow(step / theta.Scale, theta.Shape);

        double logLikelihood = 0;
        double survival = 1;
        int longest = Math.Max(ended.Max(), open);
        for (int step = 1; step <= longest; step++)
        {
            double white = Math.Max(1e-300, theta.Kappa * Math.Exp(Cumulative(step - 1) - Cumulative(step)));
            double black = Math.Max(1e-300, theta.Kappa - white);
            int ending = ended.Count(steps => steps == step);
            int surviving = ended.Count(steps => steps > step) + (open >= step ? 1 : 0);
            logLikelihood += SpecialFunctions.BetaLn(black + ending, white + surviving) - SpecialFunctions.BetaLn(black, white);
            if (step <= lastStep)
            {
                survival *= (white + surviving) / (theta.Kappa + ending + surviving);
            }
        }

        return (logLikelihood, survival);
    }

    /// <summary>A value of θ, and the prior probability of its cell of the grid.</summary>
    private sealed record GridPoint(double Scale, double Shape, double Kappa, double Probability);
}
