using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>The competing hazards of one profile in one state. Exit j has the intensity Λⱼ(s)·exp(βⱼ·x) at step s.</summary>
/// <param name="posterior">The state's posterior.</param>
/// <param name="profile">Whose hazards.</param>
/// <param name="typical">Stands for the profile when a new open stay is learned from, so that a population is refitted only once.</param>
internal sealed class ProportionalHazards(RegressionPosterior posterior, Profile profile, Profile typical)
    : StateHazards(posterior.Data.Spec.Exits, channels: posterior.Data.ExitCount)
{
    /// <summary>A total intensity starts from this, so that it can be divided by.</summary>
    private const double MinPredictiveIntensity = 1e-300;

    // Below these arguments, log(1 + z)/z and (1 − exp(−z))/z would lose digits, and the start of their series is used.
    private const double MinArgumentOfLog = 1e-3;
    private const double MinArgumentOfExp = 1e-8;

    public override Uncertainty Uncertainty => Uncertainty.Mixed;

    public override RiskTable Risk => posterior.Data.Risk;

    public override bool HasExactPredictive => false;

    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) =>
        new ProportionalHazards(posterior.GivenOpenStay(age, typical, cancellation), profile, typical);

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope)
    {
        SharedDraws<BaselineDraw<V>> BaselineOf(TransitionPosterior transition) =>
            scope.Share((transition, profile.Group), memory => new BaselineDraw<V>(transition, profile.Group, scope.AtMeans, memory));

        return new Draw<V>(this, profile, Array.ConvertAll(posterior.Transitions, BaselineOf), scope.AtMeans);
    }

    /// <summary>The hazards at the posterior mean of θ, with each baseline's gamma increments integrated out.</summary>
    public override PredictiveHazards Predictive(int steps)
    {
        var predictive = new PredictiveHazards(steps, Exits.Length);
        TransitionPosterior[] transitions = posterior.Transitions;
        double[] ratios = Array.ConvertAll(transitions, transition => Coefficients.HazardRatio(transition.Fit.Beta, profile.Terms));
        double[] intensities = new double[transitions.Length];
        for (int step = 1; step <= steps; step++)
        {
            double total = MinPredictiveIntensity;
            for (int exit = 0; exit < transitions.Length; exit++)
            {
                intensities[exit] = MarginalIntensity(transitions[exit].IncrementAt(step, profile.Group), ratios[exit]);
                total += intensities[exit];
            }

            predictive.Survive[step] = Math.Exp(-total);
            double hazardPerIntensity = total < MinArgumentOfExp ? 1 : (1 - predictive.Survive[step]) / total;
            for (int exit = 0; exit < transitions.Length; exit++)
            {
                predictive.Exit[exit][step] = intensities[exit] * hazardPerIntensity;
            }
        }

        return predictive;
    }

    /// <summary>−log E[exp(−ratio·Λ)] for a gamma increment Λ. That is mean·ratio·log(1 + z)/z, with z = dispersion·ratio.</summary>
    private static double MarginalIntensity(IncrementMoments increment, double ratio)
    {
        double z = increment.Dispersion * ratio;
        double shrinkage = z < MinArgumentOfLog ? 1 - (z / 2) : Math.Log(1 + z) / z;
        return increment.Mean * ratio * shrinkage;
    }

    private sealed class Draw<V>(ProportionalHazards source, Profile profile, SharedDraws<BaselineDraw<V>>[] shared, bool atMeans)
        : HazardDraw<V>(source)
        where V : unmanaged, ILanes<V>
    {
        private readonly BaselineDraw<V>[] baselines = new BaselineDraw<V>[shared.Length];
        private readonly V[] ratios = new V[shared.Length];

        public override bool HasRandomTail => !atMeans;

        public override void Begin(DrawBatch batch, int state)
        {
            for (int exit = 0; exit < baselines.Length; exit++)
            {
                baselines[exit] = shared[exit].For(batch);
                baselines[exit].Begin(batch, state);
                ratios[exit] = Coefficients.HazardRatio(baselines[exit].Beta, profile.Terms);
            }
        }

        public override V Hazards(int step, in StayContext context, Span<V> hazards)
        {
            for (int exit = 0; exit < hazards.Length; exit++)
            {
                hazards[exit] = baselines[exit].IncrementAt(step) * ratios[exit];
            }

            return CompetingRisks.ToHazards(hazards);
        }

        public override V BlockHazards(int first, int count, Span<V> hazards, out V intensity)
        {
            intensity = default;
            for (int exit = 0; exit < hazards.Length; exit++)
            {
                hazards[exit] = baselines[exit].IncrementOver(first, count, out V expected) * ratios[exit];
                intensity += expected * ratios[exit];
            }

            return CompetingRisks.ToHazards(hazards);
        }

        public override V MeanResidualLife(int age, in V wanted, Span<V> eventual) =>
            WeibullTail.MeanRemaining((exit, lane) => baselines[exit].HazardOf(lane, ratios[exit].Lane(lane)), age, wanted, eventual);
    }
}
