using System.Collections.Concurrent;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// What the groups' numbers of transitions say of the coefficients, with the groups' factors integrated out. A covariate that
/// differs mostly between groups is known only as well as the number of groups allows, however many subjects they hold.
/// </summary>
/// <remarks>
/// Everything is relative to the coefficients of one fit. A change δ in them multiplies the transitions expected of a group by
/// exp(δ·x̄), where x̄ is the group's mean terms.
/// </remarks>
internal sealed class GroupTotals
{
    /// <summary>Values of α whose log weight is this far below the likeliest are dropped.</summary>
    private const double NegligibleLogRatio = 20;

    /// <summary>Values of α with no more weight than this are left out of the gradient.</summary>
    private const double NegligibleWeight = 1e-12;

    /// <summary>Keeps a weighted mean defined where no transition is expected.</summary>
    private const double MinWeight = 1e-200;

    private readonly GroupSpread spread;
    private readonly double[] fittedBeta;
    private readonly GridPoint[] grid;

    /// <summary>The keys are the points of one mixture, and so are compared by reference.</summary>
    private readonly ConcurrentDictionary<double[], Mixture> shapeGivenTheta = [];

    /// <param name="data">The state's stays.</param>
    /// <param name="fit">The transition at the coefficients to which changes are relative.</param>
    /// <param name="spread">Its groups there.</param>
    public GroupTotals(RegressionData data, TransitionFit fit, GroupSpread spread)
    {
        this.spread = spread;
        fittedBeta = fit.Beta.ToArray();
        MeanTerms = AverageTermsByGroup(data, fit);
        grid = MakeGrid();
        SubtractOverallCentre();
    }

    /// <summary>Each group's mean terms, relative to the centre of all groups.</summary>
    public double[][] MeanTerms { get; }

    private int GroupCount => MeanTerms.Length;

    /// <summary>The factors under other coefficients that leave each group's expected transitions as they are.</summary>
    public double[] FactorsAt(double[] factors, ReadOnlySpan<double> beta)
    {
        double[] change = ChangeTo(beta);
        return [.. factors.Select((factor, group) => factor / Coefficients.HazardRatio(change, MeanTerms[group]))];
    }

    /// <summary>The log likelihood of some coefficients, up to a constant.</summary>
    /// <param name="beta">The coefficients.</param>
    /// <param name="slopes">The gradient is added to these, unless they are empty.</param>
    public double LogLikelihood(ReadOnlySpan<double> beta, Span<double> slopes)
    {
        double[] logWeights = LogWeightsAt(beta, out double[][] residuals);
        double logTotal = logWeights.Aggregate(LaneMath.LogAdd);
        for (int point = 0; point < grid.Length; point++)
        {
            double weight = Math.Exp(logWeights[point] - logTotal);
            if (weight > NegligibleWeight)
            {
                AddSlopes(weight, residuals[point], grid[point].Centre, slopes);
            }
        }

        return logTotal;
    }

    /// <summary>The posterior of α given one point of θ, which ends with the coefficients.</summary>
    public Mixture ShapeGiven(double[] theta) => fittedBeta.Length == 0 ? spread.FactorShape : shapeGivenTheta.GetOrAdd(theta, Reweight);

    /// <summary>Averages the terms of each group's rows, weighted by the transitions that are expected of them.</summary>
    private static double[][] AverageTermsByGroup(RegressionData data, TransitionFit fit)
    {
        double[] cumulative = [.. fit.Increments];
        for (int span = 1; span < cumulative.Length; span++)
        {
            cumulative[span] += cumulative[span - 1];
        }

        double[] totals = new double[data.GroupCount];
        double[][] sums = Array.ConvertAll(totals, _ => new double[data.TermCount]);
        for (int i = 0; i < data.Rows.Length; i++)
        {
            RegressionRow row = data.Rows[i];
            if (row.Profile.Group.Number is not int group)
            {
                continue;
            }

            int last = data.SpanOf[row.Steps];
            double livedHazard = cumulative[last] - cumulative[data.SpanOf[row.Entry]] - (fit.Increments[last] * (1 - fit.Lived[i]));
            double expected = row.Count * fit.Ratios[i] * livedHazard;
            totals[group] += expected;
            for (int term = 0; term < data.TermCount; term++)
            {
                sums[group][term] += expected * row.Profile.Terms[term];
            }
        }

        double[] MeansOf(double[] own, int group) => Array.ConvertAll(own, sum => totals[group] > MinWeight ? sum / totals[group] : 0);
        return [.. sums.Select(MeansOf)];
    }

    private GridPoint[] MakeGrid()
    {
        Mixture shapes = spread.FactorShape;
        double minLogWeight = Math.Log(shapes.Weights.Max()) - NegligibleLogRatio;
        var points = new List<GridPoint>();
        for (int point = 0; point < shapes.Points.Length; point++)
        {
            double logWeight = Math.Log(shapes.Weights[point]);
            if (logWeight > minLogWeight)
            {
                double shape = shapes.Points[point][0];
                double level = spread.Levels[point];
                points.Add(new GridPoint(shape, level, logWeight, CentreGiven(shape, level)));
            }
        }

        return [.. points];
    }

    /// <summary>The groups' mean terms, each weighted by how much the group says of the level.</summary>
    private double[] CentreGiven(double shape, double level)
    {
        double[] weights = Array.ConvertAll(spread.Expected, expected => (level * expected / (shape + (level * expected))) + MinWeight);
        double totalWeight = weights.Sum();
        double[] centre = new double[fittedBeta.Length];
        for (int term = 0; term < centre.Length; term++)
        {
            for (int group = 0; group < GroupCount; group++)
            {
                centre[term] += weights[group] * MeanTerms[group][term];
            }

            centre[term] /= totalWeight;
        }

        return centre;
    }

    /// <summary>Makes the groups' means and the grid's centres relative to the posterior mean of those centres.</summary>
    private void SubtractOverallCentre()
    {
        for (int term = 0; term < fittedBeta.Length; term++)
        {
            double overall = grid.Sum(point => Math.Exp(point.LogWeight) * point.Centre[term]);
            foreach (double[] terms in MeanTerms)
            {
                terms[term] -= overall;
            }

            foreach (GridPoint point in grid)
            {
                point.Centre[term] -= overall;
            }
        }
    }

    private double[] ChangeTo(ReadOnlySpan<double> beta)
    {
        double[] change = new double[beta.Length];
        for (int term = 0; term < change.Length; term++)
        {
            change[term] = beta[term] - fittedBeta[term];
        }

        return change;
    }

    private Mixture Reweight(double[] theta)
    {
        double[] logWeights = LogWeightsAt(theta.AsSpan(^fittedBeta.Length), out _);
        double maxLogWeight = logWeights.Max();
        double[][] shapes = Array.ConvertAll(grid, point => new[] { point.Shape });
        return new Mixture(shapes, Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - maxLogWeight)), logEvidence: 0);
    }

    /// <summary>The log weight of each α under other coefficients, from the change in the groups' negative binomial likelihood.</summary>
    /// <param name="beta">The coefficients.</param>
    /// <param name="residuals">By α and group, the derivative of that with respect to the log of the group's expected transitions.</param>
    private double[] LogWeightsAt(ReadOnlySpan<double> beta, out double[][] residuals)
    {
        double[] change = ChangeTo(beta);
        double[] logRatios = Array.ConvertAll(MeanTerms, terms => Math.Log(Coefficients.HazardRatio(change, terms)));
        double[] ratios = Array.ConvertAll(logRatios, Math.Exp);
        double[] logWeights = new double[grid.Length];
        residuals = new double[grid.Length][];
        for (int point = 0; point < grid.Length; point++)
        {
            (double shape, double level, double logWeight, double[] centre) = grid[point];
            double centreRatio = Coefficients.HazardRatio(change, centre);
            double logCentreRatio = Math.Log(centreRatio);
            residuals[point] = new double[GroupCount];
            for (int group = 0; group < GroupCount; group++)
            {
                double observed = spread.Observed[group];
                double expectedAtFit = level * spread.Expected[group];
                double expected = expectedAtFit * ratios[group] / centreRatio;
                double logRateRatio = Math.Log((shape + expected) / (shape + expectedAtFit));
                logWeight += (observed * (logRatios[group] - logCentreRatio)) - ((shape + observed) * logRateRatio);
                residuals[point][group] = shape * (observed - expected) / (shape + expected);
            }

            logWeights[point] = logWeight;
        }

        return logWeights;
    }

    private void AddSlopes(double weight, double[] residuals, double[] centre, Span<double> slopes)
    {
        for (int group = 0; group < GroupCount; group++)
        {
            for (int term = 0; term < slopes.Length; term++)
            {
                slopes[term] += weight * residuals[group] * (MeanTerms[group][term] - centre[term]);
            }
        }
    }

    /// <summary>One value of α.</summary>
    /// <param name="Shape">α.</param>
    /// <param name="Level">The multiple of the shared baseline under which the factors average 1.</param>
    /// <param name="LogWeight">Its log posterior probability at the fitted coefficients.</param>
    /// <param name="Centre">The terms at which that level does not move with the coefficients.</param>
    private sealed record GridPoint(double Shape, double Level, double LogWeight, double[] Centre);
}
