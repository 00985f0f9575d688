using Sojourn.Distributions;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// Learns one state's regression. Each round finds the mode of every transition's θ, and then updates the shares of their last steps
/// that the stays lived, and how the groups differ. Once those have settled, θ is sampled.
/// </summary>
internal sealed class RegressionLearner : ILaneJob<RegressionPosterior>
{
    public const int MaxRounds = 30;

    /// <summary>Nothing tests whether the groups' factors have settled, so they get at least this many rounds.</summary>
    private const int MinRoundsWithGroups = 5;

    /// <summary>In reports of progress, the rounds count as this share of the work, and sampling as the rest.</summary>
    private const double ShareOfRounds = 0.5;

    private readonly RegressionData data;
    private readonly bool weibullOnly;
    private readonly IProgress<double>? progress;
    private readonly CancellationToken cancellation;

    // By exit. How the groups differ is null in the first round, and where there are none.
    private readonly UrnPrior[] priors;
    private readonly GroupSpread?[] groups;

    private LastStep lastStep;

    private RegressionLearner(RegressionData data, bool weibullOnly, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.data = data;
        this.weibullOnly = weibullOnly;
        this.progress = progress;
        this.cancellation = cancellation;
        priors = new UrnPrior[data.ExitCount];
        for (int exit = 0; exit < priors.Length; exit++)
        {
            double? knot = weibullOnly ? null : StateLearner.KnotFor(data.Risk, data.Risk.TimedTransitions[exit]);
            priors[exit] = data.BaselinePrior(exit, weibullOnly, knot);
        }

        groups = new GroupSpread?[data.ExitCount];
        lastStep = LastStep.Guess(data);
    }

    public static RegressionPosterior Learn(RegressionData data, bool weibullOnly, CancellationToken cancellation) =>
        Learn(data, weibullOnly, progress: null, cancellation);

    public static RegressionPosterior Learn(
        RegressionData data,
        bool weibullOnly,
        IProgress<double>? progress,
        CancellationToken cancellation
    ) => LaneWidth.Widest.Run(new RegressionLearner(data, weibullOnly, progress, cancellation));

    public RegressionPosterior Run<V>()
        where V : unmanaged, ILanes<V>
    {
        var evidence = new ILogDensity[data.ExitCount];
        var modes = new Mode[data.ExitCount];
        int round = 1;
        while (true)
        {
            for (int exit = 0; exit < modes.Length; exit++)
            {
                double[] start = round == 1 ? PriorMean(exit) : modes[exit].Point;
                evidence[exit] = new TransitionEvidence<V>(data, exit, priors[exit], lastStep.Lived, groups[exit]);
                modes[exit] = ModeFinder.Find(evidence[exit], start, cancellation);
            }

            // The number of rounds is not known beforehand, so each counts for less than the one before.
            progress?.Report(ShareOfRounds * round / (round + 1));
            if (IsLast(round))
            {
                return Sample(evidence, modes);
            }

            UpdateAt(modes);
            round++;
        }
    }

    private double[] PriorMean(int exit) => [.. priors[exit].Means, .. new double[data.TermCount]];

    private bool IsLast(int round)
    {
        bool groupsAreSettled = data.GroupCount == 0 || round >= MinRoundsWithGroups;
        return round == MaxRounds || (lastStep.IsSettled && groupsAreSettled);
    }

    private void UpdateAt(Mode[] modes)
    {
        var fits = new TransitionFit[modes.Length];
        for (int exit = 0; exit < fits.Length; exit++)
        {
            double[] theta = modes[exit].Point;
            fits[exit] = new TransitionFit(data, exit, priors[exit], theta, FactorsAt(exit, theta), lastStep.Lived);
        }

        lastStep = lastStep.Update(data, fits);
        if (data.GroupCount > 0)
        {
            for (int exit = 0; exit < fits.Length; exit++)
            {
                groups[exit] = new GroupSpread(data, fits[exit]);
            }
        }
    }

    private RegressionPosterior Sample(ILogDensity[] evidence, Mode[] modes)
    {
        var learned = new LearnedTransition[modes.Length];
        for (int exit = 0; exit < learned.Length; exit++)
        {
            Mixture mixture = ImportanceSampler.Sample(evidence[exit], modes[exit], cancellation);
            learned[exit] = new LearnedTransition(priors[exit].Knot, mixture, FactorsAt(exit, mixture.Mean()));
            progress?.Report(ShareOfRounds + ((1 - ShareOfRounds) * (exit + 1) / learned.Length));
        }

        return new RegressionPosterior(data, weibullOnly, learned);
    }

    private double[] FactorsAt(int exit, double[] theta)
    {
        if (groups[exit] is not GroupSpread spread)
        {
            return [.. Enumerable.Repeat(1.0, data.GroupCount)];
        }

        return spread.Totals.FactorsAt(spread.Factors, theta.AsSpan(priors[exit].Dimension));
    }
}
