using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Processes;

/// <summary>The beta-Stacy process BS(c, F₀) of Walker and Muliere: a random holding-time distribution. Immutable.</summary>
public sealed class BetaStacyProcess
{
    /// <summary>The mean of a draw sums its hazards for this many steps beyond twice the longest stay, and then follows F₀.</summary>
    private const int ExtraSummedSteps = 4096;

    /// <summary>Keeps the odds of ending finite where an urn has no white balls.</summary>
    private const double MaxOdds = 1e300;

    private readonly HoldingLaw priorCentre;
    private readonly Precision priorPrecision;
    private readonly RiskTable risk;

    /// <summary>The process with prior mean F₀ and precision c(t).</summary>
    public BetaStacyProcess(HoldingLaw centre, Precision precision)
        : this(centre, precision, stays: []) { }

    private BetaStacyProcess(HoldingLaw centre, Precision precision, Tally[] stays)
    {
        ArgumentNullException.ThrowIfNull(centre);
        ArgumentNullException.ThrowIfNull(precision);
        priorCentre = centre;
        priorPrecision = precision;
        risk = new RiskTable(stays, [StayLengths.OnlyExit]);
        Centre = stays.Length == 0 ? centre : new HazardDistribution(MeanLogStepSurvival, risk.LongestStay, tail: centre);
    }

    /// <summary>The mean distribution: F₀ before any data, and F* after.</summary>
    public HoldingLaw Centre { get; }

    /// <summary>The log probability, under the original prior, of all the stays with which it has been updated.</summary>
    public double LogMarginalLikelihood => AsUrnPosterior().LogMarginalLikelihood;

    /// <summary>The black balls of a step's urn, which end the stay: c(t)·F₀({t}) plus the stays that ended there.</summary>
    public double Black(int step)
    {
        RequireStep(step);
        return (priorPrecision[step] * priorCentre.Probability(step)) + risk.Ended(step);
    }

    /// <summary>The white balls of a step's urn, which continue the stay: c(t)·F₀((t,∞)) plus the stays seen to outlast it.</summary>
    public double White(int step)
    {
        RequireStep(step);
        return (priorPrecision[step] * priorCentre.Survival(step)) + risk.Survived(step);
    }

    /// <summary>The precision at a step: c(t) before any data, and c*(t) after.</summary>
    public double Precision(int step)
    {
        RequireStep(step);

        // c*(t) is the white balls over F*((t,∞)). That equals all the balls over F*([t,∞)), which is defined where the support ends.
        double logPriorBalls = Math.Log(priorPrecision[step]) + priorCentre.LogSurvival(step - 1);
        double logBalls = LaneMath.LogAdd(logPriorBalls, Math.Log(risk.AtRisk(step)));
        double logReached = Centre.LogSurvival(step - 1);
        return double.IsNegativeInfinity(logReached) ? priorPrecision[step] : Math.Exp(logBalls - logReached);
    }

    /// <summary>The posterior given more stays.</summary>
    /// <param name="ended">The lengths of stays that ended.</param>
    /// <param name="open">For each right-censored (open) stay, the length that it is known to exceed.</param>
    public BetaStacyProcess Update(IEnumerable<int> ended, IEnumerable<int>? open = null) => With(StayLengths.Count(ended, open));

    /// <summary>One random distribution. Its hazards are drawn as they are needed, and depend only on the seed.</summary>
    public HoldingLaw Draw(long seed)
    {
        HazardDraw<Scalar> draw = AsUrnPosterior().CreateDraw<Scalar>(new DrawScope(AtMeans: false));
        draw.Begin(new DrawBatch(seed, 0), StayLengths.OnlyState);
        int summedSteps = (2 * risk.LongestStay) + ExtraSummedSteps;
        return new HazardDistribution(step => DrawnLogStepSurvival(draw, step), summedSteps, tail: priorCentre);
    }

    /// <summary>The posterior given more stays, whatever their states and exits.</summary>
    internal BetaStacyProcess With(IEnumerable<Tally> stays)
    {
        IEnumerable<Tally> all = risk.Stays.Concat(stays.Select(StayLengths.WithoutStates));
        return new BetaStacyProcess(priorCentre, priorPrecision, Tally.Sum(all));
    }

    private static void RequireStep(int step)
    {
        if (step < 1)
        {
            throw new ArgumentOutOfRangeException(nameof(step), "Steps count from 1.");
        }
    }

    private static double DrawnLogStepSurvival(HazardDraw<Scalar> draw, int step)
    {
        Span<Scalar> hazard = [0.0];

        // Threads may share the distribution, but a draw has scratch space.
        lock (draw)
        {
            // Of the two probabilities, the smaller has the more accurate digits.
            double survival = draw.Hazards(step, StayContext.None, hazard).Value;
            return survival < 0.5 ? Math.Log(survival) : LaneMath.Log1P(-hazard[0].Value);
        }
    }

    /// <summary>log(1 − hazard) under F*, whose odds of ending are the black balls over the white.</summary>
    private double MeanLogStepSurvival(int step)
    {
        if (risk.AtRisk(step) == 0)
        {
            return priorCentre.LogSurvive(step);
        }

        return -LaneMath.Log1P(Math.Min(MaxOdds, Black(step) / White(step)));
    }

    /// <summary>This process as a fitted model holds it: a state with one exit, and a prior that leaves nothing to learn.</summary>
    private UrnPosterior AsUrnPosterior()
    {
        var prior = new StatePrior { Holding = priorCentre, Precision = priorPrecision };
        var spec = new StateSpec([StayLengths.OnlyExit], Masses: [1], prior, ExitModel.Independent, FallbackMeanStay: 1);
        return StateLearner.Learn(spec, risk.Stays, CancellationToken.None);
    }
}
