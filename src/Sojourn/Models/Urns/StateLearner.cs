using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>Makes one state's posterior from its stays.</summary>
internal static class StateLearner
{
    /// <summary>With more exits than this, two hyper-parameters for each are not tried unless they are asked for.</summary>
    private const int MaxExitsTried = 16;

    /// <summary>A gap in log evidence beyond what the Laplace approximation gets wrong, so that only the winner need be sampled.</summary>
    private const double ClearGain = 5;

    /// <summary>Fewer stays than this cannot tell a bent Weibull hazard from a plain one.</summary>
    private const int MinStaysToBend = 50;

    public static UrnPosterior Learn(StateSpec spec, IReadOnlyList<Tally> stays, CancellationToken cancellation)
    {
        var risk = new RiskTable(stays, spec.Exits);
        Candidate Search(bool byDuration) => LaneWidth.Widest.Run(new ModeSearch(spec, risk, byDuration, cancellation));
        UrnPosterior Integrate(Candidate found) =>
            new(
                spec,
                found.Prior,
                risk,
                found.Prior.Dimension == 0
                    ? new Mixture(
                        [
                            [],
                        ],
                        [1],
                        found.Mode.Value
                    )
                    : ImportanceSampler.Sample(found.Evidence, found.Mode, cancellation)
            );
        if (spec.ExitModel != ExitModel.Auto || spec.Exits.Length is 1 or > MaxExitsTried || risk.EndedStays == 0)
        {
            return Integrate(Search(spec.ExitModel == ExitModel.ByDuration));
        }

        // Moves after an unknown start have no urn in the second model, so neither is scored on them.
        (Candidate first, Candidate second) = (Search(byDuration: false), Search(byDuration: true));
        double exits = UrnPosterior.LogExitEvidence(spec.Masses, risk.TimedTransitions),
            gain = second.Mode.LogIntegral - first.Mode.LogIntegral - exits;
        if (Math.Abs(gain) > ClearGain)
        {
            return Integrate(gain > 0 ? second : first);
        }

        (UrnPosterior independent, UrnPosterior dependent) = (Integrate(first), Integrate(second));
        return dependent.Mixture.LogEvidence > independent.Mixture.LogEvidence + exits ? dependent : independent;
    }

    /// <summary>The age around which a hazard learned from so many moves may bend, or null if they are too few.</summary>
    public static double? KnotFor(RiskTable risk, double moves) =>
        moves < MinStaysToBend ? null : Math.Max(1, Math.Min(risk.Exposure / risk.EndedStays, risk.LongestStay / 2.0));

    public static UrnPrior PriorOf(StateSpec spec, RiskTable risk, bool byDuration, double? knot, int[]? spikes = null)
    {
        double[] split = byDuration ? [.. spec.Masses] : [1];
        for (int exit = 0; byDuration && spec.Prior.Holding is null && exit < split.Length; exit++)
        {
            split[exit] += risk.TimedTransitions[exit];
        }

        double total = split.Sum();
        double meanStay =
            risk.Exposure > 0 ? Math.Max(1, risk.Exposure / (risk.EndedStays > 0 ? risk.EndedStays : 1)) : spec.FallbackMeanStay;
        return new UrnPrior(spec.Prior.Holding, spec.Prior.Precision, Array.ConvertAll(split, mass => mass / total), meanStay, knot)
        {
            Spikes = spikes ?? [],
        };
    }

    private sealed record Candidate(UrnPrior Prior, ILogDensity Evidence, Mode Mode);

    private sealed class ModeSearch(StateSpec spec, RiskTable risk, bool byDuration, CancellationToken cancellation) : ILaneJob<Candidate>
    {
        public Candidate Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int[] spikes = spec.Prior is { Holding: null, Precision: null } ? Spikes.Find(risk) : [];
            UrnPrior prior = PriorOf(spec, risk, byDuration, knot: null, spikes);
            var evidence = new UrnEvidence<V>(prior, risk);
            if (prior.Dimension == 0)
            {
                return new Candidate(
                    prior,
                    evidence,
                    new Mode(
                        [],
                        evidence.Evaluate([
                            [],
                        ])[0],
                        [],
                        0
                    )
                );
            }

            // Odd data can be explained by an odd centring law or by urns of few balls, so the search starts from both sides.
            Mode mode = ModeFinder.Find(evidence, prior.Means, cancellation);
            if (prior.Precision is null)
            {
                Mode loose = ModeFinder.Find(evidence, [.. prior.Means[..^1], 0], cancellation);
                mode = loose.Value > mode.Value + 0.01 ? loose : mode;
            }

            if (prior is { Centre: null, Precision: null } && KnotFor(risk, risk.EndedStays) is double knot)
            {
                UrnPrior bent = PriorOf(spec, risk, byDuration, knot, spikes);
                var bentEvidence = new UrnEvidence<V>(bent, risk);
                Mode bentMode = ModeFinder.Find(
                    bentEvidence,
                    [.. mode.Point[..^1].Chunk(2).SelectMany(pair => pair.Append(0)), mode.Point[^1]],
                    cancellation
                );
                (prior, evidence, mode) =
                    bentMode.LogIntegral > mode.LogIntegral ? (bent, bentEvidence, bentMode) : (prior, evidence, mode);
            }

            return new Candidate(prior, evidence, mode);
        }
    }
}
