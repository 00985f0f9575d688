using Sojourn.Distributions;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>What was learned of one move, which is what a model file keeps.</summary>
/// <param name="Knot">The knot of its baseline's centre, if that may bend.</param>
/// <param name="Mixture">The posterior of θ.</param>
/// <param name="Factors">The groups' factors at the mean of θ.</param>
internal sealed record LearnedTransition(double? Knot, Mixture Mixture, double[] Factors);

/// <summary>
/// Learns one state's regression. Each round finds every move's mode, and then updates when in their last step stays ended
/// and how the groups differ; once those have settled, θ is sampled.
/// </summary>
internal sealed class RegressionLearner(RegressionData data, bool weibullOnly, CancellationToken cancellation)
    : ILaneJob<RegressionPosterior>
{
    public const int MaxRounds = 30;

    public RegressionPosterior Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int[] exits = [.. Enumerable.Range(0, data.Spec.Exits.Length)];
        UrnPrior[] priors =
        [
            .. exits.Select(exit =>
                data.BaselinePrior(exit, weibullOnly, weibullOnly ? null : StateLearner.KnotFor(data.Risk, data.Risk.TimedTransitions[exit]))
            ),
        ];
        double[][] thetas = [.. priors.Select(prior => (double[])[.. prior.Means, .. new double[data.Terms]])];
        var groups = new GroupSpread?[exits.Length];
        (double[] lived, bool settled) = (RegressionPosterior.FirstLived(data), false);
        for (int round = 1; ; round++)
        {
            ILogDensity[] evidence = [.. exits.Select(exit => new TransitionEvidence<V>(data, exit, priors[exit], lived, groups[exit]))];
            Mode[] modes = [.. exits.Select(exit => ModeFinder.Find(evidence[exit], thetas[exit], cancellation))];
            if (round == MaxRounds || (settled && round > (data.Groups > 0 ? 4 : 1)))
            {
                IEnumerable<Mixture> mixtures = exits.Select(exit => ImportanceSampler.Sample(evidence[exit], modes[exit], cancellation));
                return new RegressionPosterior(
                    data,
                    weibullOnly,
                    [.. mixtures.Select((mixture, exit) => new LearnedTransition(priors[exit].Knot, mixture, FactorsAt(exit, mixture.Mean())))]
                );
            }

            thetas = [.. modes.Select(mode => mode.Point)];
            TransitionFit[] fits =
            [
                .. exits.Select(exit => new TransitionFit(data, exit, priors[exit], thetas[exit], FactorsAt(exit, thetas[exit]), lived)),
            ];
            lived = TransitionFit.LivedUnder(data, fits, out settled);
            groups = data.Groups > 0 ? [.. fits.Select(fit => new GroupSpread(data, fit))] : groups;
        }

        double[] FactorsAt(int exit, double[] theta) =>
            groups[exit] is GroupSpread spread
                ? spread.Totals.FactorsAt(spread.Factors, theta.AsSpan(priors[exit].Dimension))
                : [.. Enumerable.Repeat(1.0, data.Groups)];
    }
}
