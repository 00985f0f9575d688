using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>The marginal likelihood of one state's stays times the prior density of θ. See docs/methods.md, "The learned prior".</summary>
internal sealed class UrnEvidence<V> : ILogDensity
    where V : unmanaged, ILanes<V>
{
    /// <summary>Steps at which nothing happens are taken together while they span less than this share of their age.</summary>
    private const double WidestSpan = 0.05;

    private readonly UrnPrior prior;
    private readonly RiskTable risk;
    private readonly List<StepSpan> spans = [];
    private readonly UrnContents<V> urn;
    private readonly LaneBuffer<V> gradient,
        blackSlopes;

    public UrnEvidence(UrnPrior prior, RiskTable risk)
    {
        (this.prior, this.risk) = (prior, risk);
        urn = new UrnContents<V>(prior);
        gradient = new LaneBuffer<V>(prior.Dimension);
        blackSlopes = new LaneBuffer<V>(prior.Colours);
        bool smooth = prior.Centre is null && (prior.Precision is null || prior.Precision == Precision.Rigid);
        for (int first = 1, last = 1; first <= risk.LongestStay; first = ++last)
        {
            while (
                smooth
                && risk.Ended(first) == 0
                && last + 1 - first < WidestSpan * first
                && last < risk.LongestStay
                && risk.Ended(last + 1) == 0
                && risk.Survived(last + 1) == risk.Survived(first)
            )
            {
                last++;
            }

            if (risk.AtRisk(last) > 0)
            {
                spans.Add(prior.Span(last, last - first + 1));
            }
        }
    }

    public double[] Evaluate(double[][] points, double[][]? gradients = null)
    {
        double[] values = new double[points.Length];
        for (int first = 0; first < points.Length; first += V.Count)
        {
            for (int lane = 0; lane < V.Count; lane++)
            {
                urn.SetLane(lane, points[Math.Min(first + lane, points.Length - 1)]);
            }

            V likelihood = LogLikelihood(gradients is not null);
            for (int i = first; i < Math.Min(first + V.Count, points.Length); i++)
            {
                double[] slopes = new double[prior.Dimension];
                values[i] = likelihood.Lane(i - first) + prior.LogDensity(points[i], slopes);
                for (int d = 0; gradients is not null && d < slopes.Length; d++)
                {
                    slopes[d] += gradient[d].Lane(i - first);
                }

                gradients?[i] = slopes;
            }
        }

        return values;
    }

    private V LogLikelihood(bool withGradient)
    {
        V total = prior.Spikes.Length * Spikes.LogPrior;
        gradient.Span.Clear();
        foreach (StepSpan span in spans)
        {
            urn.Visit(span);
            double wentOn = risk.Survived(span.Last);
            V term = -RisingFactorial.Log(urn.Balls, urn.LogBalls, risk.AtRisk(span.Last));
            if (wentOn > 0)
            {
                term += RisingFactorial.Log(urn.White, urn.LogBalls - urn.Intensity, wentOn);
            }

            for (int colour = 0; colour < prior.Colours; colour++)
            {
                if (risk.Ended(span.Last, colour, prior.Colours) is > 0 and double ended)
                {
                    term += RisingFactorial.Log(urn.Black(colour), urn.LogBalls + V.Log(urn.Hazard * urn.Shares[colour]), ended);
                }
            }

            total = V.MultiplyAdd(term, span.Count, total);
            if (withGradient && !span.IsSpike)
            {
                AddGradient(span);
            }
        }

        return total;
    }

    private void AddGradient(in StepSpan span)
    {
        // The slopes of the term by the logarithms of the white balls, each colour's black balls, and all balls together.
        V white = risk.Survived(span.Last) > 0 ? RisingFactorial.Slope(urn.White, risk.Survived(span.Last)) : default;
        V black = default;
        for (int colour = 0; colour < prior.Colours; colour++)
        {
            double ended = risk.Ended(span.Last, colour, prior.Colours);
            black += blackSlopes[colour] = ended > 0 ? RisingFactorial.Slope(urn.Black(colour), ended) : default;
        }

        V all = (white + black - RisingFactorial.Slope(urn.Balls, risk.AtRisk(span.Last))) * span.Count;
        if (prior.Precision is null)
        {
            gradient[prior.Dimension - 1] += all;
        }

        V byLogIntensity = (black * ((urn.Intensity * V.Exp(-urn.Intensity) / urn.Hazard) - 1.0)) - (white * urn.Intensity);
        for (int colour = 0; prior.Centre is null && colour < prior.Colours; colour++)
        {
            V byLogEarlier = prior.Precision is null ? default : -all * urn.Cumulative[colour] * (1.0 - urn.AddedPart[colour]);
            urn.AddGradient(
                colour,
                span,
                (blackSlopes[colour] + (byLogIntensity * urn.Shares[colour])) * span.Count,
                byLogEarlier,
                gradient.Span
            );
        }
    }
}
