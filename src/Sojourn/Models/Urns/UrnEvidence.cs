using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>
/// The marginal likelihood of one state's stays times the prior density of θ, in logarithms. An urn that starts with a black and
/// b white balls and receives d and w contributes a⁽ᵈ⁾·b⁽ʷ⁾/(a + b)⁽ᵈ⁺ʷ⁾. See docs/methods.md, "Stays and urns".
/// </summary>
internal sealed class UrnEvidence<V> : ILogDensity
    where V : unmanaged, ILanes<V>
{
    /// <summary>Steps at which nothing happens are taken together while they span less than this share of their age.</summary>
    private const double MaxRelativeSpan = 0.05;

    private readonly UrnPrior prior;
    private readonly RiskTable risk;

    /// <summary>The runs of steps that have stays at risk. All urns of a run are taken to be like its average one.</summary>
    private readonly List<StepSpan> spans = [];

    private readonly UrnContents<V> urn;
    private readonly LaneBuffer<V> gradient;
    private readonly LaneBuffer<V> byLogBlack;

    public UrnEvidence(UrnPrior prior, RiskTable risk)
    {
        this.prior = prior;
        this.risk = risk;
        urn = new UrnContents<V>(prior);
        gradient = new LaneBuffer<V>(prior.Dimension);
        byLogBlack = new LaneBuffer<V>(prior.Colours);

        // A given centring distribution or precision may change abruptly from one step to the next.
        bool isSmooth = prior.Centre is null && (prior.Precision is null || prior.Precision == Precision.Rigid);
        int first = 1;
        while (first <= risk.LongestStay)
        {
            int last = isSmooth ? EndOfQuietRun(first) : first;
            if (risk.AtRisk(last) > 0)
            {
                spans.Add(prior.Span(last, last - first + 1));
            }

            first = last + 1;
        }
    }

    public double[] Evaluate(double[][] points, double[][]? gradients = null)
    {
        double[] values = new double[points.Length];
        for (int first = 0; first < points.Length; first += V.Count)
        {
            // Spare lanes repeat the last point.
            for (int lane = 0; lane < V.Count; lane++)
            {
                urn.SetLane(lane, points[Math.Min(first + lane, points.Length - 1)]);
            }

            V logLikelihood = LogLikelihood(withGradient: gradients is not null);
            int usedLanes = Math.Min(V.Count, points.Length - first);
            for (int lane = 0; lane < usedLanes; lane++)
            {
                double[] slopes = new double[prior.Dimension];
                values[first + lane] = logLikelihood.Lane(lane) + prior.LogDensity(points[first + lane], slopes);
                if (gradients is not null)
                {
                    for (int d = 0; d < slopes.Length; d++)
                    {
                        slopes[d] += gradient[d].Lane(lane);
                    }

                    gradients[first + lane] = slopes;
                }
            }
        }

        return values;
    }

    /// <summary>The last step of a run in which no stay ends and as many survive each step, so that its urns have the same data.</summary>
    private int EndOfQuietRun(int first)
    {
        if (risk.Ended(first) != 0)
        {
            return first;
        }

        int last = first;
        while (last < risk.LongestStay && last + 1 - first < MaxRelativeSpan * first)
        {
            if (risk.Ended(last + 1) != 0 || risk.Survived(last + 1) != risk.Survived(first))
            {
                break;
            }

            last++;
        }

        return last;
    }

    private V LogLikelihood(bool withGradient)
    {
        V total = prior.Spikes.Length * Spikes.LogPrior;
        gradient.Span.Clear();
        foreach (StepSpan span in spans)
        {
            urn.Visit(span);
            V term = -RisingFactorial.Log(urn.Balls, urn.LogBalls, risk.AtRisk(span.Last));

            double survived = risk.Survived(span.Last);
            if (survived > 0)
            {
                V logWhite = urn.LogBalls - urn.Intensity;
                term += RisingFactorial.Log(urn.White, logWhite, survived);
            }

            for (int colour = 0; colour < prior.Colours; colour++)
            {
                double ended = risk.Ended(span.Last, colour, prior.Colours);
                if (ended > 0)
                {
                    V logBlack = urn.LogBalls + V.Log(urn.Hazard * urn.Shares[colour]);
                    term += RisingFactorial.Log(urn.Black(colour), logBlack, ended);
                }
            }

            total = V.MultiplyAdd(term, span.Count, total);

            // A spike's urn does not depend on θ.
            if (withGradient && !span.IsSpike)
            {
                AddGradient(span);
            }
        }

        return total;
    }

    /// <summary>Adds the gradient of the span last visited. A name such as byLogWhite is a derivative with respect to log(white).</summary>
    private void AddGradient(in StepSpan span)
    {
        double survived = risk.Survived(span.Last);
        V byLogWhite = survived > 0 ? RisingFactorial.Slope(urn.White, survived) : default;
        V byLogAllBlack = default;
        for (int colour = 0; colour < prior.Colours; colour++)
        {
            double ended = risk.Ended(span.Last, colour, prior.Colours);
            byLogBlack[colour] = ended > 0 ? RisingFactorial.Slope(urn.Black(colour), ended) : default;
            byLogAllBlack += byLogBlack[colour];
        }

        V byLogBalls = (byLogWhite + byLogAllBlack - RisingFactorial.Slope(urn.Balls, risk.AtRisk(span.Last))) * span.Count;
        if (prior.Precision is null)
        {
            // Every urn has κ balls, and log κ is the last of θ.
            gradient[prior.Dimension - 1] += byLogBalls;
        }

        if (prior.Centre is not null)
        {
            return;
        }

        // With the intensity I = ΣΔHⱼ, the white balls are a share exp(−I) of all, and colour j's a share (1 − exp(−I))·ΔHⱼ/I.
        V logBlackByLogIntensity = (urn.Intensity * V.Exp(-urn.Intensity) / urn.Hazard) - 1.0;
        V byLogIntensity = (byLogAllBlack * logBlackByLogIntensity) - (byLogWhite * urn.Intensity);
        for (int colour = 0; colour < prior.Colours; colour++)
        {
            V byLogIncrement = (byLogBlack[colour] + (byLogIntensity * urn.Shares[colour])) * span.Count;

            // Under a given precision the urn of step s has c(s)·exp(−ΣHⱼ(s − 1)) balls, so the earlier hazard counts too.
            V byLogEarlier = prior.Precision is null ? default : -byLogBalls * urn.Cumulative[colour] * (1.0 - urn.AddedPart[colour]);
            urn.AddGradient(colour, span, byLogIncrement, byLogEarlier, gradient.Span);
        }
    }
}
