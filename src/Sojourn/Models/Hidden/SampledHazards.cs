using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>One state's posterior where its stays were not seen: a mixture of conjugate posteriors, one for each sample.</summary>
internal sealed class SampledHazards : StateHazards
{
    /// <summary>Added to each part's weight, which is relative to the largest, so that none is zero.</summary>
    private const double MinWeight = 1e-100;

    private readonly UrnPosterior[] parts;

    /// <summary>The parts' numbers as weighted points; null while the weights are equal, which only a new open stay changes.</summary>
    private readonly Mixture? weightedParts;

    public SampledHazards(StateSpec spec, double meanStay, StateSample[] samples)
        : this(spec, HiddenPrior.Of(spec, meanStay), samples, weights: null) { }

    private SampledHazards(StateSpec spec, UrnPrior prior, StateSample[] samples, double[]? weights)
        : base(spec.Exits, prior.Colours)
    {
        parts = Array.ConvertAll(samples, sample => UrnPosterior.GivenTheta(spec, prior, new RiskTable(sample.Stays, Exits), sample.Theta));
        Risk = new RiskTable(HiddenSample.AverageStays(samples.Select(sample => sample.Stays)), Exits);
        if (weights is not null)
        {
            double[][] numbers = [.. weights.Select((_, part) => new double[] { part })];
            weightedParts = new Mixture(numbers, weights, logEvidence: 0);
        }
    }

    /// <summary>The average of the samples' stays.</summary>
    public override RiskTable Risk { get; }

    public override Uncertainty Uncertainty => Uncertainty.Mixed;

    public override bool HasMeanStay => parts[0].HasMeanStay;

    /// <summary>The posterior given one sample.</summary>
    public StateHazards GivenSample(int sample) => parts[sample];

    /// <summary>The stay is added to each part, and the part is weighted by the probability that it gave to the stay.</summary>
    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation)
    {
        double[] logSurvivals = Array.ConvertAll(parts, part => part.Predictive(age).LogSurvival());
        double maxLogSurvival = logSurvivals.Max();
        double[] weights = Array.ConvertAll(logSurvivals, logSurvival => Math.Exp(logSurvival - maxLogSurvival) + MinWeight);
        StateSample[] samples = Array.ConvertAll(parts, part => new StateSample(ThetaOf(part), OpenStay.AddTo(part.Risk.Stays, age)));
        return new SampledHazards(parts[0].Spec, parts[0].Prior, samples, weights);
    }

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new Draw<V>(this, scope.AtMeans);

    public override PredictiveHazards Predictive(int steps)
    {
        double[] weights = weightedParts?.Weights ?? Array.ConvertAll(parts, _ => 1.0);
        return new HazardMixture([.. parts], weights).Predictive(steps);
    }

    private static double[] ThetaOf(UrnPosterior part) => part.Mixture.Points[0];

    private UrnPosterior PickPart(DrawBatch batch, int lane)
    {
        int sample = batch.PickSample(lane, parts.Length);
        if (weightedParts is null)
        {
            return parts[sample];
        }

        // The evenly picked sample serves as the uniform number that picks by weight.
        double uniform = (sample + 0.5) / parts.Length;
        return parts[(int)weightedParts.Pick(uniform)[0]];
    }

    /// <summary>Draws urns as an observed state does, but each lane takes its θ and its stays from a part of its own.</summary>
    private sealed class Draw<V>(SampledHazards mixture, bool atMeans) : UrnDraw<V>(mixture.parts[0], atMeans)
        where V : unmanaged, ILanes<V>
    {
        private readonly UrnPosterior[] partOfLane = new UrnPosterior[V.Count];

        protected override bool SharesStays => false;

        protected override void BeginLanes(DrawBatch batch, Span<V> exitBalls)
        {
            for (int lane = 0; lane < V.Count; lane++)
            {
                UrnPosterior part = mixture.PickPart(batch, lane);
                partOfLane[lane] = part;
                Urn.SetLane(lane, ThetaOf(part));
                for (int exit = 0; exit < exitBalls.Length; exit++)
                {
                    LaneMath.Lanes(ref exitBalls[exit])[lane] = part.ExitBalls[exit];
                }
            }
        }

        protected override void FillBalls(int step, Span<V> contents)
        {
            int colours = mixture.Channels;
            for (int colour = 0; colour < colours; colour++)
            {
                contents[colour] = Urn.Black(colour);
            }

            contents[colours] = Urn.White;
            if (step > mixture.Risk.LongestStay)
            {
                return;
            }

            for (int lane = 0; lane < V.Count; lane++)
            {
                RiskTable risk = partOfLane[lane].Risk;
                for (int colour = 0; colour < colours; colour++)
                {
                    LaneMath.Lanes(ref contents[colour])[lane] += risk.Ended(step, colour, colours);
                }

                LaneMath.Lanes(ref contents[colours])[lane] += risk.Survived(step);
            }
        }
    }
}

/// <summary>One state's part of a <see cref="HiddenSample"/>.</summary>
internal sealed record StateSample(double[] Theta, Tally[] Stays);
