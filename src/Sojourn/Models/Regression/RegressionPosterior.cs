using System.Collections.Concurrent;
using Sojourn.Covariates;
using Sojourn.Distributions;

namespace Sojourn.Models.Regression;

/// <summary>One state's posterior under covariates and groups, for any profile.</summary>
internal sealed class RegressionPosterior
{
    /// <summary>With this many stays, one more open stay within their range changes nothing that matters.</summary>
    private const int ManyStays = 2000;

    /// <summary>A step counts as coarse for a stay whose intensity there is above this.</summary>
    private const double CoarseIntensity = 1;

    /// <summary>A high intensity after more steps than this is a deadline, which a smaller step would leave as it is.</summary>
    private const int MaxCoarseSteps = 2;

    /// <summary>Each refit holds about half a megabyte, so only a few are kept.</summary>
    private const int MaxRefitsKept = 4;

    private readonly bool weibullOnly;
    private readonly ConcurrentDictionary<(int Age, Profile Profile), RegressionPosterior> givenOpenStay = [];

    /// <summary>Works out the rest from what a model file keeps, so that a restored model is the same as a fitted one.</summary>
    public RegressionPosterior(RegressionData data, bool weibullOnly, LearnedTransition[] learned)
    {
        Data = data;
        this.weibullOnly = weibullOnly;

        LastStep lastStep = LastStep.Guess(data);
        TransitionFit[] fits = FitAtMeans(learned, lastStep);
        for (int round = 0; round < RegressionLearner.MaxRounds && !lastStep.IsSettled; round++)
        {
            lastStep = lastStep.Update(data, fits);
            fits = FitAtMeans(learned, lastStep);
        }

        Transitions = [.. learned.Select((transition, exit) => new TransitionPosterior(data, transition, fits[exit]))];
        CoarseShare = CountCoarseEnds(fits) / Math.Max(1, data.Risk.EndedStays);
    }

    public RegressionData Data { get; }

    /// <summary>The posterior of each exit.</summary>
    public TransitionPosterior[] Transitions { get; }

    /// <summary>The share of stays that ended at a step where that was likely anyway. For them, the likelihood is too sharp.</summary>
    public double CoarseShare { get; }

    /// <summary>The posterior once a subject has been seen to outlast an age.</summary>
    public RegressionPosterior GivenOpenStay(int age, Profile profile, CancellationToken cancellation)
    {
        if (Data.Risk.EndedStays >= ManyStays && age <= Data.Risk.LongestStay)
        {
            return this;
        }

        if (givenOpenStay.TryGetValue((age, profile), out RegressionPosterior? kept))
        {
            return kept;
        }

        RegressionPosterior refit = RegressionLearner.Learn(Data.WithOpenStay(age, profile), weibullOnly, cancellation);
        if (givenOpenStay.Count >= MaxRefitsKept)
        {
            givenOpenStay.Clear();
        }

        return givenOpenStay.GetOrAdd((age, profile), refit);
    }

    private TransitionFit[] FitAtMeans(LearnedTransition[] learned, LastStep lastStep)
    {
        var fits = new TransitionFit[learned.Length];
        for (int exit = 0; exit < fits.Length; exit++)
        {
            UrnPrior prior = Data.BaselinePrior(exit, weibullOnly, learned[exit].Knot);
            fits[exit] = new TransitionFit(Data, exit, prior, learned[exit].Mixture.Mean(), learned[exit].Factors, lastStep.Lived);
        }

        return fits;
    }

    private double CountCoarseEnds(TransitionFit[] fits)
    {
        double count = 0;
        for (int row = 0; row < Data.Rows.Length; row++)
        {
            if (Data.Rows[row] is { IsCensored: false, Steps: <= MaxCoarseSteps } && LastStep.Intensity(Data, fits, row) > CoarseIntensity)
            {
                count += Data.Rows[row].Count;
            }
        }

        return count;
    }
}
