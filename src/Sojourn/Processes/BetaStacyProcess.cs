using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Models.Urns;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>The beta-Stacy process BS(c, F₀) of Walker and Muliere: a random law for the length of a stay. Immutable.</summary>
public sealed class BetaStacyProcess
{
    private readonly UrnPrior prior;
    private readonly HoldingLaw priorCentre;
    private readonly Precision priorPrecision;
    private readonly RiskTable risk;

    /// <summary>The process with prior mean F₀ and precision c(t).</summary>
    public BetaStacyProcess(HoldingLaw centre, Precision precision)
        : this(
            new UrnPrior(
                centre ?? throw new ArgumentNullException(nameof(centre)),
                precision ?? throw new ArgumentNullException(nameof(precision)),
                [1],
                1
            ),
            []
        )
    { }

    private BetaStacyProcess(UrnPrior prior, Tally[] stays)
    {
        (this.prior, priorCentre, priorPrecision, risk) = (prior, prior.Centre!, prior.Precision!, new RiskTable(stays, [0]));
        Centre = stays.Length == 0 ? priorCentre : new HazardDistribution(MeanLogGoOn, risk.LongestStay, priorCentre);
    }

    /// <summary>The mean law: F₀ before any data, and F* after.</summary>
    public HoldingLaw Centre { get; }

    /// <summary>The log probability, under the first prior, of all the stays with which it has been updated.</summary>
    public double LogMarginalLikelihood => Posterior().LogMarginalLikelihood;

    /// <summary>The black balls of a step's urn, which end the stay: c(t)·F₀({t}) and the stays that ended there.</summary>
    public double Black(int step) => (priorPrecision[Checked(step)] * priorCentre.Probability(step)) + risk.Ended(step);

    /// <summary>The white balls, with which it goes on: c(t)·F₀((t,∞)) and the stays seen to outlast the step.</summary>
    public double White(int step) => (priorPrecision[Checked(step)] * priorCentre.Survival(step)) + risk.Survived(step);

    /// <summary>The precision at a step: c(t) before any data, and c*(t) after.</summary>
    public double Precision(int step)
    {
        // All the balls over F*([t,∞)) equal the white ones over F*((t,∞)), and stay defined where the support ends.
        double logBalls = LaneMath.LogAdd(
            Math.Log(priorPrecision[Checked(step)]) + priorCentre.LogSurvival(step - 1),
            Math.Log(risk.AtRisk(step))
        );
        double logReached = Centre.LogSurvival(step - 1);
        return double.IsNegativeInfinity(logReached) ? priorPrecision[step] : Math.Exp(logBalls - logReached);
    }

    /// <summary>The posterior given more stays.</summary>
    /// <param name="ended">The lengths of stays that ended.</param>
    /// <param name="open">Lengths that other stays are known to exceed.</param>
    public BetaStacyProcess Update(IEnumerable<int> ended, IEnumerable<int>? open = null) => With(Count(ended, open));

    /// <summary>One random law. Its hazards are drawn as they are needed, and depend only on the seed.</summary>
    public HoldingLaw Draw(long seed)
    {
        HazardDraw<Scalar> draw = Posterior().CreateDraw<Scalar>(new DrawScope(AtMeans: false));
        draw.Begin(new DrawBatch(seed, 0), 0);
        return new HazardDistribution(
            step =>
            {
                Span<Scalar> end = [0.0];
                lock (draw)
                {
                    double goOn = draw.Hazards(step, StayContext.None, end).Value;
                    return goOn < 0.5 ? Math.Log(goOn) : LaneMath.Log1P(-end[0].Value);
                }
            },
            (2 * risk.LongestStay) + 4096,
            priorCentre
        );
    }

    /// <summary>Lengths as counts of like stays.</summary>
    internal static Tally[] Count(IEnumerable<int> ended, IEnumerable<int>? open)
    {
        int[] byLength = new int[32];
        foreach (int steps in ended as int[] ?? [.. ended])
        {
            if (Length(steps, least: 1) >= byLength.Length)
            {
                Array.Resize(ref byLength, 2 * steps);
            }

            byLength[steps]++;
        }

        return Tally.Sum([
            .. byLength.Select((count, steps) => new Tally(new StayKey(0, 0, steps, 0), count)),
            .. (open ?? []).Select(steps => new Tally(new StayKey(0, 0, Length(steps, least: 0), StayKey.None), 1)),
        ]);
    }

    internal BetaStacyProcess With(IEnumerable<Tally> stays) =>
        new(
            prior,
            Tally.Sum(
                risk.Stays.Concat(
                    stays.Select(stay => stay with { Key = stay.Key with { State = 0, Next = stay.Key.IsCensored ? StayKey.None : 0 } })
                )
            )
        );

    private static int Checked(int step) => step >= 1 ? step : throw new ArgumentOutOfRangeException(nameof(step), "Steps count from 1.");

    private static int Length(int steps, int least) =>
        steps >= least && steps <= Limits.MaxStaySteps
            ? steps
            : throw new SojournException(
                $"A length must lie between {least} and {Words.Count(Limits.MaxStaySteps, "step")}, not {Words.Rounded(steps)}."
            );

    private UrnPosterior Posterior() =>
        StateLearner.Learn(
            new StateSpec([0], [1], new StatePrior { Holding = priorCentre, Precision = priorPrecision }, ExitModel.Independent, 1),
            risk.Stays,
            default
        );

    private double MeanLogGoOn(int step) =>
        risk.AtRisk(step) == 0 ? priorCentre.LogSurvive(step) : -LaneMath.Log1P(Math.Min(1e300, Black(step) / White(step)));
}
