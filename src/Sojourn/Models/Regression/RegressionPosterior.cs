using System.Collections.Concurrent;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>One state's posterior under covariates and groups, for any profile.</summary>
internal sealed class RegressionPosterior
{
    /// <summary>With this many stays, one more open one within their range changes nothing that matters.</summary>
    private const int ManyStays = 2000;

    private readonly bool weibullOnly;
    private readonly ConcurrentDictionary<(int, Profile), RegressionPosterior> withOpen = [];

    public RegressionPosterior(RegressionData data, bool weibullOnly, LearnedTransition[] learned)
    {
        (Data, this.weibullOnly) = (data, weibullOnly);
        TransitionFit[] Fits(double[] lived) =>
            [
                .. learned.Select(
                    (move, exit) =>
                        new TransitionFit(data, exit, data.BaselinePrior(exit, weibullOnly, move.Knot), move.Mixture.Mean(), move.Factors, lived)
                ),
            ];
        (TransitionFit[] fits, bool settled) = (Fits(FirstLived(data)), false);
        for (int round = 0; !settled && round < RegressionLearner.MaxRounds; round++)
        {
            fits = Fits(TransitionFit.LivedUnder(data, fits, out settled));
        }

        Transitions = [.. learned.Select((move, exit) => new TransitionPosterior(data, move, fits[exit]))];
        CoarseShare =
            data.Rows.Select((row, i) => row.Exit >= 0 && TransitionFit.Intensity(data, fits, i) > 1 ? row.Count : 0).Sum()
            / Math.Max(1, data.Risk.EndedStays);
    }

    public RegressionData Data { get; }

    public TransitionPosterior[] Transitions { get; }

    /// <summary>The share of stays that ended at a step where that was nearly certain, and the likelihood is then too sharp.</summary>
    public double CoarseShare { get; }

    /// <summary>The share of its last step that each row lived, going by all profiles together.</summary>
    public static double[] FirstLived(RegressionData data) =>
        Array.ConvertAll(data.Rows, row =>
            row.Exit < 0 ? 1 : TransitionFit.LivedAt(-Math.Log(1 - (data.Risk.Ended(row.Steps) / (data.Risk.AtRisk(row.Steps) + 1))))
        );

    public static RegressionPosterior Learn(RegressionData data, bool weibullOnly, CancellationToken cancellation) =>
        LaneWidth.Widest.Run(new RegressionLearner(data, weibullOnly, cancellation));

    /// <summary>The posterior once a subject has been seen to outlast an age.</summary>
    public RegressionPosterior GivenOpenStay(int age, Profile profile, CancellationToken cancellation) =>
        Data.Risk.EndedStays >= ManyStays && age <= Data.Risk.LongestStay
            ? this
            : withOpen.GetOrAdd((age, profile), _ => Learn(Data.WithOpen(age, profile), weibullOnly, cancellation));
}

/// <summary>One move's posterior: weighted values of θ, and what is needed to draw its baseline given any of them.</summary>
internal sealed class TransitionPosterior
{
    private readonly RegressionData data;
    private readonly StepCache<double> centre;

    public TransitionPosterior(RegressionData data, LearnedTransition learned, TransitionFit fit)
    {
        (this.data, Learned, Fit, Groups) = (data, learned, fit, data.Groups > 0 ? new GroupSpread(data, fit) : null);
        IEnumerable<int> all = Enumerable.Range(0, data.Rows.Length);
        double[] x = data.Within(Groups?.Totals);
        MeanTerms =
        [
            .. Enumerable
                .Range(0, data.Terms)
                .Select(term =>
                    fit.Sum(all, row => fit.FactorOf(row) * x[(row * data.Terms) + term])
                        .Select((sum, span) => fit.Exposure[span] > 1e-9 ? sum / fit.Exposure[span] : 0)
                        .ToArray()
                ),
        ];
        var urn = new UrnContents<Scalar>(fit.Prior);
        urn.SetLane(0, fit.Theta.AsSpan(0, fit.Prior.Dimension));
        centre = new StepCache<double>(step =>
        {
            lock (urn)
            {
                urn.Visit(step);
                return urn.Intensity.Value;
            }
        });

        // The exposure at another β is taken from that at the mean, to second order; the curvature comes from a sample of the rows.
        int[] sample = [.. all.Where(row => row % (1 + (data.Rows.Length / 2000)) == 0)];
        double total = Math.Max(1e-300, sample.Sum(row => data.Rows[row].Count));
        double Mean(Func<int, double> value) => sample.Sum(row => data.Rows[row].Count * value(row * data.Terms)) / total;
        double[] means = [.. MeanTerms.Select((_, term) => Mean(at => x[at + term]))];
        TermProducts =
        [
            .. means.Select((mean, a) => means.Select((other, b) => Mean(at => x[at + a] * x[at + b]) - (mean * other)).ToArray()),
        ];
    }

    public LearnedTransition Learned { get; }

    /// <summary>The move at the posterior mean of θ.</summary>
    public TransitionFit Fit { get; }

    public GroupSpread? Groups { get; }

    /// <summary>By term and span, its mean among those at risk, each less that of its group.</summary>
    public double[][] MeanTerms { get; }

    /// <summary>The terms' covariance.</summary>
    public double[][] TermProducts { get; }

    /// <summary>The span that holds a step, or 0 beyond the data.</summary>
    public int SpanOf(int step) => step < data.SpanOf.Length ? data.SpanOf[step] : 0;

    /// <summary>The stays that made this move at a step.</summary>
    public double Ended(int step) => data.Risk.Ended(step, Fit.Exit, data.Spec.Exits.Length);

    /// <summary>At the mean of θ: the mean of a group's baseline increment at a step, and its variance over that mean.</summary>
    public (double Mean, double Dispersion) Increment(int step, int group)
    {
        int span = SpanOf(step);
        double rate = Fit.Kappa + Math.Max(0, Fit.Exposure[span]),
            shared = ((Fit.Kappa * centre[step]) + Ended(step)) / rate;
        if (group < 0 || Groups is null)
        {
            return (shared, 1 / rate);
        }

        double precision = Groups.OwnPrecision.Pick(0.5)[0],
            factor = Fit.Factors[group],
            ownRate = precision + (factor * Groups.Exposure[group][span]);
        return (
            factor * ((precision * shared) + Groups.Ended[group][span]) / ownRate,
            factor * ((1 / ownRate) + (precision / ownRate / rate))
        );
    }
}
