using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>The hazards of a state whose distributions are given, or of an absorbing state.</summary>
internal sealed class KnownHazards : StateHazards
{
    private readonly double[] probabilities;
    private readonly HoldingLaw[] distributions;

    // By step: the hazard of each channel, and then the probability of surviving the step.
    private readonly StepCache<double[]> table;

    /// <param name="exits">The states to which a stay can lead.</param>
    /// <param name="probabilities">The probability of each.</param>
    /// <param name="distributions">The length of a stay: one distribution for all exits, or one for each.</param>
    public KnownHazards(int[] exits, double[] probabilities, HoldingLaw[] distributions)
        : base(exits, distributions.Length)
    {
        this.probabilities = probabilities;
        this.distributions = distributions;
        table = new StepCache<double[]>(HazardsAt);
    }

    public static KnownHazards Absorbing { get; } = new([], [], []);

    public override Uncertainty Uncertainty => Uncertainty.None;

    public override double LogMarginalLikelihood => 0;

    public override StateHazards? GivenOpenStay(int age, CancellationToken cancellation)
    {
        bool isPossible = IsAbsorbing || distributions.Any(distribution => double.IsFinite(distribution.LogSurvival(age)));
        return isPossible ? this : null;
    }

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new Draw<V>(this);

    private double[] HazardsAt(int step)
    {
        double[] weights = ChannelWeights(step - 1);
        double[] row = new double[Channels + 1];
        row[^1] = IsAbsorbing ? 1 : 0;
        for (int channel = 0; channel < Channels; channel++)
        {
            row[channel] = weights[channel] * distributions[channel].Hazard(step);
            row[^1] += weights[channel] * Math.Exp(distributions[channel].LogSurvive(step));
        }

        return row;
    }

    /// <summary>The probability that a stay that has outlasted this age is bound for each channel, by Bayes' rule.</summary>
    private double[] ChannelWeights(int age)
    {
        if (Channels <= 1)
        {
            return [1];
        }

        double[] logJoint = new double[Channels];
        for (int channel = 0; channel < Channels; channel++)
        {
            logJoint[channel] = Math.Log(probabilities[channel]) + distributions[channel].LogSurvival(age);
        }

        // Past the support of every distribution, the age is no guide.
        double logTotal = logJoint.Aggregate(LaneMath.LogAdd);
        return double.IsNegativeInfinity(logTotal) ? probabilities : Array.ConvertAll(logJoint, log => Math.Exp(log - logTotal));
    }

    private sealed class Draw<V> : HazardDraw<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly KnownHazards known;

        public Draw(KnownHazards known)
            : base(known)
        {
            this.known = known;
            if (known.Channels == 1)
            {
                for (int exit = 0; exit < Shares.Length; exit++)
                {
                    Shares[exit] = known.probabilities[exit];
                }
            }
        }

        public override void Begin(DrawBatch batch, int state) { }

        public override V Hazards(int step, in StayContext context, Span<V> hazards)
        {
            // Every model shares the one absorbing state, whose table must not grow.
            double[] row = known.table[known.IsAbsorbing ? 1 : step];
            for (int channel = 0; channel < hazards.Length; channel++)
            {
                hazards[channel] = row[channel];
            }

            return row[^1];
        }

        public override V MeanResidualLife(int age, in V wanted, Span<V> eventual)
        {
            double[] weights = known.ChannelWeights(age);
            double mean = known.IsAbsorbing ? double.PositiveInfinity : 0;
            for (int channel = 0; channel < eventual.Length; channel++)
            {
                eventual[channel] = weights[channel];
                if (weights[channel] > 0)
                {
                    mean += weights[channel] * known.distributions[channel].MeanRemaining(age);
                }
            }

            return mean;
        }
    }
}
