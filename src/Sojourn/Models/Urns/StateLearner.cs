using Sojourn.Data;
using Sojourn.Distributions;

namespace Sojourn.Models.Urns;

/// <summary>Makes one state's posterior from its stays. See docs/methods.md, "The learned prior".</summary>
internal static class StateLearner
{
    /// <summary>A hazard for each exit is not tried with more exits than this, unless it is asked for.</summary>
    private const int MaxExitsTried = 16;

    /// <summary>A gap in log evidence beyond what the Laplace approximation gets wrong, so that only the winner need be sampled.</summary>
    private const double ClearGain = 5;

    /// <summary>Fewer stays than this cannot tell a bent Weibull hazard from a plain one.</summary>
    private const int MinStaysToBend = 50;

    public static UrnPosterior Learn(StateSpec spec, IReadOnlyList<Tally> stays, CancellationToken cancellation)
    {
        var risk = new RiskTable(stays, spec.Exits);
        bool canCompareExitModels = spec.Exits.Length is not (1 or > MaxExitsTried) && risk.EndedStays != 0;
        if (spec.ExitModel == ExitModel.Auto && canCompareExitModels)
        {
            return LearnBetterExitModel(spec, risk, cancellation);
        }

        bool byDuration = spec.ExitModel == ExitModel.ByDuration;
        return ModeSearch.Find(spec, risk, byDuration, cancellation).Integrate(spec, risk, cancellation);
    }

    /// <summary>The knot m of a hazard that is learned from so many transitions, or null if they are too few for it to bend.</summary>
    public static double? KnotFor(RiskTable risk, double transitions)
    {
        if (transitions < MinStaysToBend)
        {
            return null;
        }

        double meanStay = risk.Exposure / risk.EndedStays;
        return Math.Max(1, Math.Min(meanStay, risk.LongestStay / 2.0));
    }

    /// <summary>One form of a state's prior, on the scale of its stays.</summary>
    public static UrnPrior PriorOf(StateSpec spec, RiskTable risk, bool byDuration, double? knot, int[] spikes)
    {
        double[] split = byDuration ? ExitShares(spec, risk) : [1];
        return new UrnPrior(spec.Prior.Holding, spec.Prior.Precision, split, MeanStay(spec, risk), knot) { Spikes = spikes };
    }

    /// <summary>Of independent exits and exits that depend on duration, takes the form with the higher marginal likelihood.</summary>
    private static UrnPosterior LearnBetterExitModel(StateSpec spec, RiskTable risk, CancellationToken cancellation)
    {
        PriorCandidate independent = ModeSearch.Find(spec, risk, byDuration: false, cancellation);
        PriorCandidate byDuration = ModeSearch.Find(spec, risk, byDuration: true, cancellation);

        // The first form's evidence covers only the lengths, so that of its urn of exits is added. Transitions after an unknown
        // start have no urn in the second form, so neither is scored on them.
        double logExitEvidence = PolyaUrn.LogProbability(spec.Masses, risk.TimedTransitions);
        double laplaceGain = byDuration.Mode.LogIntegral - independent.Mode.LogIntegral - logExitEvidence;
        if (Math.Abs(laplaceGain) > ClearGain)
        {
            PriorCandidate winner = laplaceGain > 0 ? byDuration : independent;
            return winner.Integrate(spec, risk, cancellation);
        }

        UrnPosterior independentPosterior = independent.Integrate(spec, risk, cancellation);
        UrnPosterior byDurationPosterior = byDuration.Integrate(spec, risk, cancellation);
        bool byDurationWins = byDurationPosterior.Mixture.LogEvidence > independentPosterior.Mixture.LogEvidence + logExitEvidence;
        return byDurationWins ? byDurationPosterior : independentPosterior;
    }

    /// <summary>Each exit's share of the black balls. Under a given centring distribution it comes from the prior's masses alone.</summary>
    private static double[] ExitShares(StateSpec spec, RiskTable risk)
    {
        double[] masses = [.. spec.Masses];
        if (spec.Prior.Holding is null)
        {
            for (int exit = 0; exit < masses.Length; exit++)
            {
                masses[exit] += risk.TimedTransitions[exit];
            }
        }

        double total = masses.Sum();
        return Array.ConvertAll(masses, mass => mass / total);
    }

    /// <summary>The steps at risk per ended stay. Where none has ended, it is as if one had.</summary>
    private static double MeanStay(StateSpec spec, RiskTable risk)
    {
        double ended = risk.EndedStays > 0 ? risk.EndedStays : 1;
        return risk.Exposure > 0 ? Math.Max(1, risk.Exposure / ended) : spec.FallbackMeanStay;
    }
}
