using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>One state's posterior where its stays were not seen: an even mixture of conjugate posteriors, one for each sample of them.</summary>
internal sealed class SampledHazards : StateHazards
{
    private readonly UrnPosterior[] parts;

    // Weights that only a newly seen open stay makes uneven.
    private readonly Mixture? reweighted;

    public SampledHazards(StateSpec spec, double meanStay, (double[] Theta, Tally[] Stays)[] samples)
        : this(spec, HiddenPosterior.PriorOf(spec, meanStay), samples, null) { }

    private SampledHazards(StateSpec spec, UrnPrior prior, (double[] Theta, Tally[] Stays)[] samples, double[]? weights)
        : base(spec.Exits, prior.Colours)
    {
        parts =
        [
            .. samples.Select(sample => new UrnPosterior(
                spec,
                prior,
                new RiskTable(sample.Stays, Exits),
                new Mixture([sample.Theta], [1], 0)
            )),
        ];
        Risk = new RiskTable(HiddenPosterior.Average(samples.Select(sample => sample.Stays)), Exits);
        reweighted = weights is null ? null : new Mixture([.. weights.Select((_, part) => new double[] { part })], weights, 0);
    }

    /// <summary>The average of the samples' stays.</summary>
    public override RiskTable Risk { get; }

    public override Uncertainty Uncertainty => Uncertainty.Mixed;

    public override bool HasMeanStay => parts[0].HasMeanStay;

    public StateHazards Part(int sample) => parts[sample];

    /// <summary>The stay is added to each part, which is weighted by its chance of it.</summary>
    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation)
    {
        double[] logs = [.. parts.Select(part => part.Predictive(age).LogSurvival())];
        (double most, Tally open) = (logs.Max(), new Tally(new StayKey(0, 0, age, StayKey.None), 1));
        return new SampledHazards(
            parts[0].Spec,
            parts[0].Prior,
            [.. parts.Select(part => (part.Mixture.Points[0], (Tally[])[.. part.Risk.Stays, open]))],
            [.. logs.Select(log => Math.Exp(log - most) + 1e-100)]
        );
    }

    public override HazardDraw<V> CreateDraw<V>(DrawScope context) => new Draw<V>(this, context.AtMeans);

    public override PredictiveHazards Predictive(int steps) =>
        new HazardMixture([.. parts], [.. parts.Select((_, i) => reweighted?.Weights[i] ?? 1)]).Predictive(steps);

    private sealed class Draw<V>(SampledHazards model, bool means) : UrnDraw<V>(model.parts[0], means)
        where V : unmanaged, ILanes<V>
    {
        private readonly UrnPosterior[] picked = new UrnPosterior[V.Count];

        protected override bool HasFixedBalls => false;

        protected override void Pick(DrawBatch batch, Span<V> exitBalls)
        {
            for (int lane = 0; lane < V.Count; lane++)
            {
                int part = HiddenPosterior.Pick(batch, lane, model.parts.Length);
                picked[lane] = model.parts[
                    model.reweighted is null ? part : (int)model.reweighted.Pick((part + 0.5) / model.parts.Length)[0]
                ];
                Urn.SetLane(lane, picked[lane].Mixture.Points[0]);
                for (int exit = 0; exit < exitBalls.Length; exit++)
                {
                    LaneMath.Lanes(ref exitBalls[exit])[lane] = picked[lane].ExitBalls[exit];
                }
            }
        }

        protected override void Fill(int step, Span<V> contents)
        {
            int channels = model.Channels;
            for (int colour = 0; colour <= channels; colour++)
            {
                contents[colour] = colour < channels ? Urn.Black(colour) : Urn.White;
                for (int lane = 0; lane < V.Count && step <= model.Risk.LongestStay; lane++)
                {
                    LaneMath.Lanes(ref contents[colour])[lane] +=
                        colour < channels ? picked[lane].Risk.Ended(step, colour, channels) : picked[lane].Risk.Survived(step);
                }
            }
        }
    }
}
