using Sojourn.Covariates;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>One transition's posterior: weighted values of θ, and what is needed to draw its baseline given any of them.</summary>
/// <remarks>
/// The exposure at a drawn β is not summed over the rows again. With δ the difference of β from its mean, its logarithm is taken to
/// differ from that at the mean by δ·x̄ + δᵀ·C·δ/2, where x̄ is <see cref="MeanTerms"/> and C is <see cref="TermCovariance"/>.
/// </remarks>
internal sealed class TransitionPosterior
{
    /// <summary>A span with no more exposure than this has an empty risk set, but for round-off.</summary>
    private const double MinExposure = 1e-9;

    /// <summary>The covariance of the terms comes from at most about so many evenly spaced rows.</summary>
    private const int MaxRowsForCovariance = 2000;

    /// <summary>Keeps a mean over no rows at zero.</summary>
    private const double MinTotalCount = 1e-300;

    private readonly RegressionData data;

    /// <summary>The centring hazard's increment ΔH at each step, at the mean of θ.</summary>
    private readonly StepCache<double> centreIncrements;

    public TransitionPosterior(RegressionData data, LearnedTransition learned, TransitionFit fit)
    {
        this.data = data;
        Learned = learned;
        Fit = fit;
        Groups = data.GroupCount > 0 ? new GroupSpread(data, fit) : null;

        double[] x = data.WithinGroups(Groups?.Totals);
        MeanTerms = [.. Enumerable.Range(0, data.TermCount).Select(term => MeanOverRiskSets(x, term))];
        TermCovariance = CovarianceOf(x);

        UrnContents<Scalar> centre = fit.CreateCentre();
        centreIncrements = new StepCache<double>(step =>
        {
            // Any thread may extend the cache.
            lock (centre)
            {
                centre.Visit(step);
                return centre.Intensity.Value;
            }
        });
    }

    public LearnedTransition Learned { get; }

    /// <summary>The transition at the posterior mean of θ.</summary>
    public TransitionFit Fit { get; }

    /// <summary>How the groups differ, or null if there are none.</summary>
    public GroupSpread? Groups { get; }

    /// <summary>By term and span, the term's mean over the risk set. Each row's terms are relative to its group's mean.</summary>
    public double[][] MeanTerms { get; }

    /// <summary>The covariance of those terms over the stays.</summary>
    public double[][] TermCovariance { get; }

    public int SpanOf(int step) => step < data.SpanOf.Length ? data.SpanOf[step] : RegressionData.EmptySpan;

    /// <summary>The stays that made this transition at a step.</summary>
    public double Ended(int step) => data.Risk.Ended(step, Fit.Exit, data.ExitCount);

    /// <summary>The moments of a group's baseline increment at a step, at the mean of θ. An unseen group gets the shared one's.</summary>
    public IncrementMoments IncrementAt(int step, Group group)
    {
        int span = SpanOf(step);
        double sharedRate = Fit.Kappa + Math.Max(0, Fit.Exposure[span]);
        double sharedMean = ((Fit.Kappa * centreIncrements[step]) + Ended(step)) / sharedRate;
        if (Groups is null || group.Number is not int number)
        {
            return new IncrementMoments(sharedMean, 1 / sharedRate);
        }

        double medianPrecision = Groups.OwnPrecision.Pick(0.5)[0];
        double factor = Fit.Factors[number];
        double ownRate = medianPrecision + (factor * Groups.Exposure[number][span]);
        double mean = factor * ((medianPrecision * sharedMean) + Groups.Ended[number][span]) / ownRate;

        // The variance is that of the group's own increment given the shared one, plus what it inherits from the shared one.
        double dispersion = factor * ((1 / ownRate) + (medianPrecision / ownRate / sharedRate));
        return new IncrementMoments(mean, dispersion);
    }

    private double[] MeanOverRiskSets(double[] x, int term)
    {
        IEnumerable<int> allRows = Enumerable.Range(0, data.Rows.Length);
        double[] means = Fit.SumOverRiskSets(allRows, row => Fit.FactorOf(row) * x[(row * data.TermCount) + term]);
        for (int span = 0; span < means.Length; span++)
        {
            means[span] = Fit.Exposure[span] > MinExposure ? means[span] / Fit.Exposure[span] : 0;
        }

        return means;
    }

    private double[][] CovarianceOf(double[] x)
    {
        int terms = data.TermCount;
        int stride = 1 + (data.Rows.Length / MaxRowsForCovariance);
        double totalCount = 0;
        double[] sums = new double[terms];
        double[][] products = Cholesky.Zeros(terms);
        for (int row = 0; row < data.Rows.Length; row += stride)
        {
            double count = data.Rows[row].Count;
            ReadOnlySpan<double> values = x.AsSpan(row * terms, terms);
            totalCount += count;
            for (int i = 0; i < terms; i++)
            {
                sums[i] += count * values[i];
                for (int j = 0; j < terms; j++)
                {
                    products[i][j] += count * (values[i] * values[j]);
                }
            }
        }

        totalCount = Math.Max(MinTotalCount, totalCount);
        double[] means = Array.ConvertAll(sums, sum => sum / totalCount);
        double[][] covariance = Cholesky.Zeros(terms);
        for (int i = 0; i < terms; i++)
        {
            for (int j = 0; j < terms; j++)
            {
                covariance[i][j] = (products[i][j] / totalCount) - (means[i] * means[j]);
            }
        }

        return covariance;
    }
}

/// <summary>The posterior moments of a baseline's increment at one step.</summary>
/// <param name="Mean">Its mean.</param>
/// <param name="Dispersion">Its variance divided by its mean, which for a gamma distribution is the scale.</param>
internal readonly record struct IncrementMoments(double Mean, double Dispersion);
