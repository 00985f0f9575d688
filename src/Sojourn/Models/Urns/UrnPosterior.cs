using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>One state's posterior: the urns of the paper's Theorem 4.1, mixed over the hyper-parameters θ if any are learned.</summary>
internal sealed class UrnPosterior : StateHazards
{
    /// <summary>Scratch space for <see cref="FixedBalls"/>, which any thread may extend.</summary>
    [ThreadStatic]
    private static UrnContents<Scalar>? threadUrn;

    public UrnPosterior(StateSpec spec, UrnPrior prior, RiskTable risk, Mixture mixture)
        : base(spec.Exits, prior.Colours)
    {
        Spec = spec;
        Prior = prior;
        Risk = risk;
        Mixture = mixture;
        FixedBalls = prior.Dimension == 0 ? new StepCache<Scalar[]>(FixedBallsAt) : null;
        ExitBalls = new double[Exits.Length];
        for (int exit = 0; exit < Exits.Length; exit++)
        {
            ExitBalls[exit] = spec.Masses[exit] + risk.Transitions[exit];
        }
    }

    public StateSpec Spec { get; }

    public UrnPrior Prior { get; }

    public override RiskTable Risk { get; }

    /// <summary>The posterior of θ.</summary>
    public Mixture Mixture { get; }

    /// <summary>The urn of exits after the data, which picks the exit where there is one channel.</summary>
    public double[] ExitBalls { get; }

    /// <summary>The balls of each step where nothing is learned, for they are then the same in every draw; otherwise null.</summary>
    public StepCache<Scalar[]>? FixedBalls { get; }

    public override Uncertainty Uncertainty => Prior.Dimension == 0 ? Uncertainty.Conjugate : Uncertainty.Mixed;

    /// <summary>With one channel the exits have an urn of their own, which does not depend on θ.</summary>
    public override bool HasExactExitProbabilities => Channels == 1 || base.HasExactExitProbabilities;

    public override bool HasMeanStay => Prior.Centre is not null;

    /// <summary>The log marginal likelihood of this state's lengths and exits.</summary>
    public override double LogMarginalLikelihood
    {
        get
        {
            if (FirstImpossibleStep() is not null)
            {
                return double.NegativeInfinity;
            }

            // With a channel for each exit, the urns of the steps already account for the exits.
            double logExitEvidence = Channels == 1 ? PolyaUrn.LogProbability(Spec.Masses, Risk.Transitions) : 0;
            return Mixture.LogEvidence + logExitEvidence;
        }
    }

    /// <summary>The conjugate posterior given one value of θ. Its marginal likelihood is not computed.</summary>
    public static UrnPosterior GivenTheta(StateSpec spec, UrnPrior prior, RiskTable risk, double[] theta) =>
        new(spec, prior, risk, new Mixture([theta], [1], logEvidence: 0));

    /// <summary>The first step at which a stay did what the centring distribution rules out, or null if none did.</summary>
    public int? FirstImpossibleStep()
    {
        if (Prior.Centre is not (TableLaw or GeometricLaw))
        {
            return null;
        }

        for (int step = 1; step <= Risk.LongestStay; step++)
        {
            double logSurvive = Prior.Centre.LogSurvive(step);
            bool mustEnd = double.IsNegativeInfinity(logSurvive);
            bool mustSurvive = logSurvive == 0;
            if ((mustEnd && Risk.Survived(step) > 0) || (mustSurvive && Risk.Ended(step) > 0))
            {
                return step;
            }
        }

        return null;
    }

    /// <summary>Adds the data to the prior balls of a step.</summary>
    /// <param name="urn">The prior balls. It must have visited this step last.</param>
    /// <param name="step">The step.</param>
    /// <param name="balls">Receives the black balls of each colour, and then the white ones.</param>
    public void FillBalls<V>(UrnContents<V> urn, int step, Span<V> balls)
        where V : unmanaged, ILanes<V>
    {
        for (int colour = 0; colour < Channels; colour++)
        {
            balls[colour] = urn.Black(colour) + Risk.Ended(step, colour, Channels);
        }

        balls[Channels] = urn.White + Risk.Survived(step);
    }

    public override double ExitConcentration(int exit) => Channels == 1 ? ExitBalls[exit] : base.ExitConcentration(exit);

    /// <summary>θ is learned again, for the values that were sampled without this stay may all find it nearly impossible.</summary>
    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) =>
        StateLearner.Learn(Spec, OpenStay.AddTo(Risk.Stays, age), cancellation);

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new UrnDraw<V>(this, scope.AtMeans);

    public override IPolyaUrns CreateUrns() => new PathUrns(this);

    public override PredictiveHazards Predictive(int steps) =>
        Uncertainty == Uncertainty.Mixed ? LaneWidth.Widest.Run(new MixedPredictive(this, steps)) : base.Predictive(steps);

    private Scalar[] FixedBallsAt(int step)
    {
        if (threadUrn?.Prior != Prior)
        {
            threadUrn = new UrnContents<Scalar>(Prior);
        }

        UrnContents<Scalar> urn = threadUrn;
        var balls = new Scalar[Channels + 1];
        urn.Visit(step);
        FillBalls<Scalar>(urn, step, balls);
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
            posterior.FillBalls(urn, step, balls);
        }
    }
}
