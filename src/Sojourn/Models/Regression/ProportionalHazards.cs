using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>The stays of one profile in one state: competing hazards, each the move's baseline times the profile's ratio.</summary>
/// <param name="regression">The state's posterior.</param>
/// <param name="profile">Whose stays.</param>
/// <param name="typical">The profile that stands for this one when a new open stay is learned from, so that a population is refitted once.</param>
internal sealed class ProportionalHazards(RegressionPosterior regression, Profile profile, Profile typical)
    : StateHazards(regression.Data.Spec.Exits, regression.Data.Spec.Exits.Length)
{
    public override Uncertainty Uncertainty => Uncertainty.Mixed;

    public override RiskTable Risk => regression.Data.Risk;

    public override bool HasExactPredictive => false;

    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) =>
        new ProportionalHazards(regression.GivenOpenStay(age, typical, cancellation), profile, typical);

    public override HazardDraw<V> CreateDraw<V>(DrawScope context) =>
        new Draw<V>(
            this,
            profile,
            Array.ConvertAll(regression.Transitions, move =>
                context.GetOrCreate((move, profile.Group), () => new BaselineDraw<V>(move, profile.Group, context.AtMeans))
            ),
            context.AtMeans
        );

    /// <summary>At the posterior mean of θ, with each baseline's gamma increments integrated out.</summary>
    public override PredictiveHazards Predictive(int steps)
    {
        var law = new PredictiveHazards(steps, Exits.Length);
        double[] ratios = Array.ConvertAll(regression.Transitions, move => Coefficients.Ratio(move.Fit.Beta, profile.Terms));
        for (int step = 1; step <= steps; step++)
        {
            double sum = 1e-300;
            for (int exit = 0; exit < ratios.Length; exit++)
            {
                (double mean, double dispersion) = regression.Transitions[exit].Increment(step, profile.Group);
                double spread = dispersion * ratios[exit];
                sum += law.Exit[exit][step] = mean * ratios[exit] * (spread < 1e-3 ? 1 - (spread / 2) : Math.Log(1 + spread) / spread);
            }

            law.Survive[step] = Math.Exp(-sum);
            foreach (double[] ends in law.Exit)
            {
                ends[step] *= sum < 1e-8 ? 1 : (1 - law.Survive[step]) / sum;
            }
        }

        return law;
    }

    private sealed class Draw<V>(ProportionalHazards model, Profile profile, BaselineDraw<V>[] baselines, bool means) : HazardDraw<V>(model)
        where V : unmanaged, ILanes<V>
    {
        private readonly V[] ratios = new V[baselines.Length];

        public override bool HasRandomTail => !means;

        public override void Begin(DrawBatch batch, int state)
        {
            for (int exit = 0; exit < baselines.Length; exit++)
            {
                baselines[exit].Begin(batch, state);
                ratios[exit] = Coefficients.Ratio(baselines[exit].Beta, profile.Terms);
            }
        }

        public override V Hazards(int step, in StayContext context, Span<V> ends)
        {
            for (int exit = 0; exit < ends.Length; exit++)
            {
                ends[exit] = baselines[exit].At(step) * ratios[exit];
            }

            return Compete(ends);
        }

        public override V BlockHazards(int first, int count, Span<V> ends, out V intensity)
        {
            intensity = default;
            for (int exit = 0; exit < ends.Length; exit++)
            {
                ends[exit] = baselines[exit].Over(first, count, out V expected) * ratios[exit];
                intensity += expected * ratios[exit];
            }

            return Compete(ends);
        }

        public override V MeanResidualLife(int age, in V wanted, Span<V> ends) =>
            WeibullTail.MeanRemaining((exit, lane) => baselines[exit].HazardOf(lane, ratios[exit].Lane(lane)), age, wanted, ends);

        /// <summary>Turns intensities into the chances of ending each way, and gives that of going on.</summary>
        private static V Compete(Span<V> ends)
        {
            V sum = 1e-200;
            foreach (ref V intensity in ends)
            {
                sum += intensity = intensity.FlushBelow(1e-150);
            }

            V scale = -LaneMath.ExpM1(-sum) / sum;
            foreach (ref V end in ends)
            {
                end *= scale;
            }

            return V.Exp(-sum);
        }
    }
}
