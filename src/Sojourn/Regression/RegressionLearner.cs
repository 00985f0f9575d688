using Sojourn.Numerics;

namespace Sojourn;

/// <summary>What was learned of one move, which is what a model file keeps.</summary>
/// <param name="Knot">The knot of its baseline's centre, if that may bend.</param>
/// <param name="Mixture">The posterior of θ.</param>
/// <param name="Factors">The groups' factors, given which θ was sampled.</param>
internal sealed record LearnedMove(double? Knot, Mixture Mixture, double[] Factors);

/// <summary>
/// Learns one state's regression. Each round finds every move's mode, and then updates when in their last step stays ended
/// and how the groups differ; after the last, θ is sampled.
/// </summary>
internal sealed class RegressionLearner(RegressionData data, bool weibullOnly, CancellationToken cancellation) : ILaneJob<RegressionPosterior>
{
    public RegressionPosterior Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int[] exits = [.. Enumerable.Range(0, data.Spec.Exits.Length)];
        UrnPrior[] priors = [.. exits.Select(exit => data.BaselinePrior(exit, weibullOnly, weibullOnly ? null : StateLearner.KnotFor(data.Risk, data.Risk.TimedMoves[exit])))];
        double[][] thetas = [.. priors.Select(prior => (double[])[.. prior.Means, .. new double[data.Terms]])];
        double[][] factors = [.. exits.Select(_ => Enumerable.Repeat(1.0, data.Groups).ToArray())];
        double[] lived = RegressionPosterior.FirstLived(data);
        for (int roundsLeft = data.Groups > 0 ? 4 : 1; ; roundsLeft--)
        {
            ILogDensity[] evidence = [.. exits.Select(exit => new MoveEvidence<V>(data, exit, priors[exit], lived, factors[exit]))];
            Mode[] modes = [.. exits.Select(exit => ModeFinder.Find(evidence[exit], thetas[exit], cancellation))];
            if (roundsLeft == 0)
            {
                return new RegressionPosterior(
                    data, weibullOnly, [.. exits.Select(exit => new LearnedMove(priors[exit].Knot, ImportanceSampler.Sample(evidence[exit], modes[exit], cancellation), factors[exit]))]);
            }

            thetas = [.. modes.Select(mode => mode.Point)];
            MoveFit[] fits = [.. exits.Select(exit => new MoveFit(data, exit, priors[exit], thetas[exit], factors[exit], lived))];
            lived = MoveFit.LivedUnder(data, fits);
            factors = data.Groups > 0 ? [.. fits.Select(fit => new GroupSpread(data, fit).Factors)] : factors;
        }
    }
}
