using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>Finds the mode of θ for one state and one model of its exits, and settles whether the centring hazard bends.</summary>
internal sealed class ModeSearch(StateSpec spec, RiskTable risk, bool byDuration, CancellationToken cancellation) : ILaneJob<PriorCandidate>
{
    /// <summary>The second search starts from urns of one ball.</summary>
    private const double SmallLogKappa = 0;

    /// <summary>The second search's mode is taken only if its log density is higher by more than this.</summary>
    private const double MinGainOfSecondMode = 0.01;

    public static PriorCandidate Find(StateSpec spec, RiskTable risk, bool byDuration, CancellationToken cancellation) =>
        LaneWidth.Widest.Run(new ModeSearch(spec, risk, byDuration, cancellation));

    public PriorCandidate Run<V>()
        where V : unmanaged, ILanes<V>
    {
        bool isWhollyLearned = spec.Prior is { Holding: null, Precision: null };
        int[] spikes = isWhollyLearned ? Spikes.Find(risk) : [];
        UrnPrior plainPrior = StateLearner.PriorOf(spec, risk, byDuration, knot: null, spikes);
        var plainEvidence = new UrnEvidence<V>(plainPrior, risk);
        var plain = new PriorCandidate(plainPrior, plainEvidence, FindPlainMode(plainPrior, plainEvidence));
        if (!isWhollyLearned || StateLearner.KnotFor(risk, risk.EndedStays) is not double knot)
        {
            return plain;
        }

        UrnPrior bentPrior = StateLearner.PriorOf(spec, risk, byDuration, knot, spikes);
        var bentEvidence = new UrnEvidence<V>(bentPrior, risk);
        Mode bentMode = ModeFinder.Find(bentEvidence, WithZeroBends(plainPrior, plain.Mode.Point), cancellation);
        return bentMode.LogIntegral > plain.Mode.LogIntegral ? new PriorCandidate(bentPrior, bentEvidence, bentMode) : plain;
    }

    /// <summary>The θ of the bent form that gives the same urns as a θ of the plain form.</summary>
    private static double[] WithZeroBends(UrnPrior plain, double[] theta)
    {
        var bent = new List<double>();
        for (int colour = 0; colour < plain.Colours; colour++)
        {
            bent.AddRange(theta.AsSpan(colour * plain.ParametersPerColour, plain.ParametersPerColour));
            bent.Add(0);
        }

        double logKappa = theta[^1];
        return [.. bent, logKappa];
    }

    private Mode FindPlainMode<V>(UrnPrior prior, UrnEvidence<V> evidence)
        where V : unmanaged, ILanes<V>
    {
        if (prior.Dimension == 0)
        {
            double[] empty = [];
            return new Mode(empty, evidence.Evaluate([empty])[0], Covariance: [], HalfLogDeterminant: 0);
        }

        Mode fromPriorMean = ModeFinder.Find(evidence, prior.Means, cancellation);
        if (prior.Precision is not null)
        {
            return fromPriorMean;
        }

        // Odd data can be explained by an odd centring distribution or by urns of few balls, so the search starts from both sides.
        Mode fromFewBalls = ModeFinder.Find(evidence, [.. prior.Means[..^1], SmallLogKappa], cancellation);
        return fromFewBalls.Value > fromPriorMean.Value + MinGainOfSecondMode ? fromFewBalls : fromPriorMean;
    }
}
