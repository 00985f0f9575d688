using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>One state's posterior: the urns of Theorem 4.1, mixed over the hyper-parameters where any are learned.</summary>
internal sealed class UrnPosterior : StateHazards
{
    [ThreadStatic]
    private static UrnContents<Scalar>? threadUrn;

    public UrnPosterior(StateSpec spec, UrnPrior prior, RiskTable risk, Mixture mixture)
        : base(spec.Exits, prior.Colours)
    {
        (Spec, Prior, Risk, Mixture) = (spec, prior, risk, mixture);
        FixedBalls = prior.Dimension > 0 ? null : new StepCache<Scalar[]>(FixedBallsAt);
        ExitBalls = new double[Exits.Length];
        for (int exit = 0; exit < Exits.Length; exit++)
        {
            ExitBalls[exit] = spec.Masses[exit] + risk.Transitions[exit];
        }
    }

    public StateSpec Spec { get; }

    public UrnPrior Prior { get; }

    public override RiskTable Risk { get; }

    public Mixture Mixture { get; }

    /// <summary>The Dirichlet urn m*, which picks the exit where there is one channel.</summary>
    public double[] ExitBalls { get; }

    /// <summary>Where nothing is learned, the balls of each step, which are then the same in every draw.</summary>
    public StepCache<Scalar[]>? FixedBalls { get; }

    public override Uncertainty Uncertainty => Prior.Dimension == 0 ? Uncertainty.Conjugate : Uncertainty.Mixed;

    /// <summary>With one channel the exits have an urn of their own, which owes nothing to θ.</summary>
    public override bool HasExactExitProbabilities => Channels == 1 || base.HasExactExitProbabilities;

    public override bool HasMeanStay => Prior.Centre is not null;

    /// <summary>The log marginal likelihood of this state's lengths and exits.</summary>
    public override double LogMarginalLikelihood =>
        FirstImpossibleStep() is not null
            ? double.NegativeInfinity
            : Mixture.LogEvidence + (Channels == 1 ? LogExitEvidence(Spec.Masses, Risk.Transitions) : 0);

    /// <summary>The log probability of a sequence of draws from a Pólya urn.</summary>
    public static double LogExitEvidence(double[] masses, double[] counts)
    {
        double log = -RisingFactorial.Log(masses.Sum(), counts.Sum());
        for (int exit = 0; exit < masses.Length; exit++)
        {
            log += RisingFactorial.Log(masses[exit], counts[exit]);
        }

        return log;
    }

    /// <summary>The first step at which a stay did what the centring law rules out.</summary>
    public int? FirstImpossibleStep()
    {
        for (int step = 1; Prior.Centre is TableLaw or GeometricLaw && step <= Risk.LongestStay; step++)
        {
            double logGoOn = Prior.Centre.LogSurvive(step);
            if ((double.IsNegativeInfinity(logGoOn) && Risk.Survived(step) > 0) || (logGoOn == 0 && Risk.Ended(step) > 0))
            {
                return step;
            }
        }

        return null;
    }

    /// <summary>Fills in the balls of the urn last visited after the data: each colour's black ones, and then the white.</summary>
    public void Balls<V>(UrnContents<V> urn, int step, Span<V> balls)
        where V : unmanaged, ILanes<V>
    {
        for (int colour = 0; colour < Channels; colour++)
        {
            balls[colour] = urn.Black(colour) + Risk.Ended(step, colour, Channels);
        }

        balls[Channels] = urn.White + Risk.Survived(step);
    }

    public override double ExitConcentration(int exit) => Channels == 1 ? ExitBalls[exit] : base.ExitConcentration(exit);

    /// <summary>The hyper-parameters are learned again: those from before the stay may make nothing of it.</summary>
    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) =>
        StateLearner.Learn(Spec, [.. Risk.Stays, new Tally(new StayKey(0, 0, age, StayKey.None), 1)], cancellation);

    public override HazardDraw<V> CreateDraw<V>(DrawScope context) => new UrnDraw<V>(this, context.AtMeans);

    public override IPolyaUrns CreateUrns() => new PathUrns(this);

    public override PredictiveHazards Predictive(int steps) =>
        Uncertainty == Uncertainty.Mixed ? LaneWidth.Widest.Run(new MixedPredictive(this, steps)) : base.Predictive(steps);

    private Scalar[] FixedBallsAt(int step)
    {
        UrnContents<Scalar> urn = threadUrn?.Prior == Prior ? threadUrn : threadUrn = new UrnContents<Scalar>(Prior);
        var balls = new Scalar[Channels + 1];
        urn.Visit(step);
        Balls<Scalar>(urn, step, balls);
        return balls;
    }

    private sealed class PathUrns(UrnPosterior posterior) : IPolyaUrns
    {
        private readonly UrnContents<Scalar> urn = new(posterior.Prior);

        public IReadOnlyList<double> ExitBalls => posterior.ExitBalls;

        public void PickHyperparameters(double uniform) => urn.SetLane(0, posterior.Mixture.Pick(uniform));

        public void Fill(int step, Span<Scalar> balls)
        {
            urn.Visit(step);
            posterior.Balls(urn, step, balls);
        }
    }

    /// <summary>Averages the mean urns over the mixture, reweighting its points by the survival so far.</summary>
    private sealed class MixedPredictive(UrnPosterior model, int steps) : ILaneJob<PredictiveHazards>
    {
        public PredictiveHazards Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Mixture mixture = model.Mixture;
            var urns = new UrnContents<V>[(mixture.Points.Length + V.Count - 1) / V.Count];
            Span<V> weights = new LaneBuffer<V>(urns.Length).Span,
                next = new LaneBuffer<V>(urns.Length).Span;
            for (int i = 0; i < urns.Length * V.Count; i++)
            {
                (urns[i / V.Count] ??= new UrnContents<V>(model.Prior)).SetLane(
                    i % V.Count,
                    mixture.Points[Math.Min(i, mixture.Points.Length - 1)]
                );
                LaneMath.Lanes(ref weights[i / V.Count])[i % V.Count] = i < mixture.Points.Length ? mixture.Weights[i] : 0;
            }

            var law = new PredictiveHazards(steps, model.Exits.Length);
            Span<V> balls = new LaneBuffer<V>(model.Channels + 1).Span,
                sums = new LaneBuffer<V>(model.Channels + 1).Span;
            double[] totals = new double[balls.Length];
            double exitBalls = model.ExitBalls.Sum();
            for (int step = 1; step <= steps; step++)
            {
                sums.Clear();
                for (int i = 0; i < urns.Length; i++)
                {
                    urns[i].Visit(step);
                    model.Balls(urns[i], step, balls);
                    V scale = weights[i] / (urns[i].Balls + model.Risk.AtRisk(step));
                    for (int colour = 0; colour < balls.Length; colour++)
                    {
                        sums[colour] += next[i] = balls[colour] * scale;
                    }
                }

                for (int colour = 0; colour < balls.Length; colour++)
                {
                    totals[colour] = sums[colour].Sum();
                }

                double total = totals.Sum();
                law.Survive[step] = totals[^1] / total;
                for (int exit = 0; exit < model.Exits.Length; exit++)
                {
                    law.Exit[exit][step] =
                        totals[model.ChannelOf(exit)] / total * (model.Channels == 1 ? model.ExitBalls[exit] / exitBalls : 1);
                }

                for (int i = 0; totals[^1] > 1e-280 && i < urns.Length; i++)
                {
                    weights[i] = (next[i] / totals[^1]).FlushBelow(1e-100);
                }
            }

            return law;
        }
    }
}
