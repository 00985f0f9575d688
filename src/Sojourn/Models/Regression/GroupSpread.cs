using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Regression;

/// <summary>
/// How the groups differ on one transition. Each multiplies the shared baseline by a gamma factor of mean 1 and shape α. It also has
/// gamma increments of its own around the shared ones, with a precision that all groups share. Both α and that precision have
/// posteriors on grids. See docs/methods.md, "Covariates and groups".
/// </summary>
internal sealed class GroupSpread
{
    // Both priors are log-normal. The factors' standard deviation is 1/√α, and its logarithm has a standard deviation of 1.
    private const double MedianFactorDeviation = 0.3;
    private const double LogPrecisionMean = 7;
    private const double LogPrecisionDeviation = 2;

    // The bisection for the logarithm of a level.
    private const double MaxLogLevel = 5;
    private const double LogLevelTolerance = 1e-6;

    /// <summary>Acts as the precision of a prior on a level's logarithm. It matters only where few transitions are expected.</summary>
    private const double LogLevelPriorPrecision = 0.25;

    // A group is large if it is among so many with the most transitions, and has more than this share of them all.
    private const int MaxLargeGroups = 8;
    private const double MinLargeShare = 0.05;

    // Floors below which an exposure is round-off, and that keep a gamma shape above zero.
    private const double MinExposure = 1e-9;
    private const double MinRelativeShape = 1e-12;
    private const double MinShape = 1e-300;

    /// <summary>Standard normal scores from −3 to 3 in steps of a quarter, at which each prior is evaluated.</summary>
    private static readonly double[] Scores = [.. Enumerable.Range(-12, 25).Select(quarters => quarters / 4.0)];

    private readonly TransitionFit fit;

    /// <summary>It is costly, and the rounds of learning do not need it.</summary>
    private readonly Lazy<Mixture> ownPrecision;

    public GroupSpread(RegressionData data, TransitionFit fit)
    {
        // Each exit has two doubles for each group and span.
        Limits.RequireMemory(
            2.0 * sizeof(double) * data.GroupCount * data.SpanCount * data.ExitCount,
            $"Fitting {Words.Count(data.GroupCount, "group")}",
            $"Use a larger {Option.Step} or fewer groups."
        );

        this.fit = fit;
        Exposure = ExposureByGroup(data, fit);
        Ended = EndedByGroup(data, fit.Exit);
        Observed = Array.ConvertAll(Ended, bySpan => bySpan.Sum());
        Expected = Array.ConvertAll(Exposure, ExpectedOf);

        double[] shapes = Array.ConvertAll(Scores, score => Math.Pow(MedianFactorDeviation * Math.Exp(score), -2));
        Levels = Array.ConvertAll(shapes, LevelGiven);
        FactorShape = PosteriorOnGrid(shapes, point => LogShapeLikelihood(shapes[point], Levels[point]));
        Factors = [.. Enumerable.Range(0, data.GroupCount).Select(MeanFactor)];
        LargeGroups = FindLargeGroups();
        Totals = new GroupTotals(data, fit, this);

        double[] precisions = Array.ConvertAll(Scores, score => Math.Exp(LogPrecisionMean + (LogPrecisionDeviation * score)));
        ownPrecision = new Lazy<Mixture>(() => PosteriorOnGrid(precisions, point => LogPrecisionLikelihood(precisions[point])));
    }

    /// <summary>By group and span, the stays at risk, weighted by their hazard ratios but not by the group's factor.</summary>
    public double[][] Exposure { get; }

    /// <summary>By group and span, the stays that made the transition.</summary>
    public double[][] Ended { get; }

    /// <summary>Each group's number of transitions.</summary>
    public double[] Observed { get; }

    /// <summary>The number that is expected of each group under the shared baseline.</summary>
    public double[] Expected { get; }

    /// <summary>The posterior of α.</summary>
    public Mixture FactorShape { get; }

    /// <summary>For each value of α, the level: the multiple of the shared baseline under which the factors average 1.</summary>
    public double[] Levels { get; }

    /// <summary>Each group's posterior mean factor.</summary>
    public double[] Factors { get; }

    /// <summary>The groups that are so large that the shared baseline moves with their factors.</summary>
    public int[] LargeGroups { get; }

    /// <summary>What the groups' numbers of transitions say of the coefficients.</summary>
    public GroupTotals Totals { get; }

    /// <summary>The posterior of the precision of a group's own increments.</summary>
    public Mixture OwnPrecision => ownPrecision.Value;

    private int GroupCount => Observed.Length;

    private static double[][] ExposureByGroup(RegressionData data, TransitionFit fit)
    {
        List<int>[] rowsByGroup = [.. Enumerable.Range(0, data.GroupCount).Select(_ => new List<int>())];
        for (int row = 0; row < data.Rows.Length; row++)
        {
            if (data.Rows[row].Profile.Group.Number is int group)
            {
                rowsByGroup[group].Add(row);
            }
        }

        // Round-off can leave an empty risk set just below zero.
        double[] ExposureOf(List<int> rows) => Array.ConvertAll(fit.SumOverRiskSets(rows, _ => 1), sum => Math.Max(0, sum));
        return Array.ConvertAll(rowsByGroup, ExposureOf);
    }

    private static double[][] EndedByGroup(RegressionData data, int exit)
    {
        double[][] ended = [.. Enumerable.Range(0, data.GroupCount).Select(_ => new double[data.SpanCount])];
        foreach (RegressionRow row in data.Rows)
        {
            if (row.Exit == exit && row.Profile.Group.Number is int group)
            {
                ended[group][data.SpanOf[row.Steps]] += row.Count;
            }
        }

        return ended;
    }

    /// <summary>The posterior of a quantity that has these values at the <see cref="Scores"/> of its prior.</summary>
    private static Mixture PosteriorOnGrid(double[] values, Func<int, double> logLikelihoodAt)
    {
        double[] logWeights = new double[Scores.Length];
        for (int point = 0; point < logWeights.Length; point++)
        {
            logWeights[point] = logLikelihoodAt(point) - (Scores[point] * Scores[point] / 2);
        }

        double logTotal = logWeights.Aggregate(LaneMath.LogAdd);
        double[][] points = Array.ConvertAll(values, value => new[] { value });
        return new Mixture(points, Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - logTotal)), logTotal);
    }

    /// <summary>The log probability, up to a constant, of a Poisson count whose mean is the exposure times a gamma variable.</summary>
    private static double LogNegativeBinomial(double shape, double rate, double exposure, double count)
    {
        double eventTerm = count > 0 ? RisingFactorial.Log(Math.Max(shape, MinShape), count) - (count * Math.Log(rate + exposure)) : 0;
        return eventTerm - (shape * LaneMath.Log1P(exposure / rate));
    }

    private double ExpectedOf(double[] exposure)
    {
        double expected = 0;
        for (int span = 0; span < exposure.Length; span++)
        {
            expected += exposure[span] * fit.Increments[span];
        }

        return expected;
    }

    /// <summary>The factors fall as the level rises, so the level at which they average 1 is found by bisection.</summary>
    private double LevelGiven(double shape)
    {
        if (Observed.Sum() == 0)
        {
            return 1;
        }

        double low = -MaxLogLevel;
        double high = MaxLogLevel;
        while (high - low > LogLevelTolerance)
        {
            double middle = (low + high) / 2;
            if (AverageFactor(shape, Math.Exp(middle)) > 1)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Exp(low);
    }

    /// <summary>Given α and the level, a group's factor is Gamma(α + observed, α + level·expected).</summary>
    private double AverageFactor(double shape, double level)
    {
        double sum = 0;
        for (int group = 0; group < GroupCount; group++)
        {
            sum += (shape + Observed[group]) / (shape + (level * Expected[group]));
        }

        return sum / GroupCount;
    }

    /// <summary>The mean of one group's factor over the posterior of α.</summary>
    private double MeanFactor(int group)
    {
        double mean = 0;
        for (int point = 0; point < Levels.Length; point++)
        {
            double shape = FactorShape.Points[point][0];
            mean += FactorShape.Weights[point] * (shape + Observed[group]) / (shape + (Levels[point] * Expected[group]));
        }

        return mean;
    }

    private int[] FindLargeGroups()
    {
        double minObserved = MinLargeShare * Observed.Sum();
        IEnumerable<int> largestFirst = Enumerable.Range(0, GroupCount).OrderByDescending(group => Observed[group]);
        return [.. largestFirst.Take(MaxLargeGroups).Where(group => Observed[group] > minObserved)];
    }

    /// <summary>The likelihood of α, with the factors integrated out.</summary>
    private double LogShapeLikelihood(double shape, double level)
    {
        double logLikelihood = 0;
        double levelInformation = 0;
        for (int group = 0; group < GroupCount; group++)
        {
            double expected = level * Expected[group];
            logLikelihood += LogNegativeBinomial(shape, shape, expected, Observed[group]) + (Observed[group] * Math.Log(level));
            levelInformation += expected * shape / (shape + expected);
        }

        // The level is integrated out too, by Laplace's method. Without that, two groups would always look alike.
        return logLikelihood - (Math.Log(LogLevelPriorPrecision + levelInformation) / 2);
    }

    /// <summary>Scores each group's transitions as the other groups predict them, allowing for how little those may know.</summary>
    private double LogPrecisionLikelihood(double precision)
    {
        double logLikelihood = 0;
        for (int group = 0; group < GroupCount; group++)
        {
            for (int span = 1; span < fit.Exposure.Length; span++)
            {
                double exposure = Exposure[group][span] * fit.Factors[group];
                if (exposure > MinExposure)
                {
                    logLikelihood += LogPredictive(precision, span, exposure, Ended[group][span]);
                }
            }
        }

        return logLikelihood;
    }

    private double LogPredictive(double precision, int span, double exposure, double ended)
    {
        // The shared increment's posterior without this group's data.
        double othersShape = Math.Max(MinRelativeShape * fit.Shapes[span], fit.Shapes[span] - ended);
        double othersRate = fit.Kappa + Math.Max(0, fit.Exposure[span] - exposure);

        // The group's own increment has the same mean, and the two variances add up.
        double rate = 1 / ((1 / precision) + (1 / othersRate));
        return LogNegativeBinomial(rate * othersShape / othersRate, rate, exposure, ended);
    }
}
