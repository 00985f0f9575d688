using System.Runtime.CompilerServices;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// The marginal likelihood of one move times the prior density of θ: the baseline's hyper-parameters, and then the coefficients.
/// The baseline's gamma increments are integrated out. See docs/methods.md, "Covariates and groups".
/// </summary>
internal sealed class TransitionEvidence<V> : ILogDensity
    where V : unmanaged, ILanes<V>
{
    private readonly RegressionData data;
    private readonly UrnPrior prior;
    private readonly int exit;
    private readonly StepSpan[] spans;
    private readonly Row[] rows;
    private readonly UrnContents<V> urn;
    private readonly double[] x,
        eventTerms;
    private readonly GroupTotals? totals;
    private readonly LaneBuffer<V> beta,
        gradient;

    // By span: the exposure that runs through it, the part not lived in it, and the posterior mean increments summed up to it.
    private readonly LaneGrid<V> bySpan;

    /// <param name="data">The state's stays.</param>
    /// <param name="exit">Which exit.</param>
    /// <param name="prior">The prior of its baseline.</param>
    /// <param name="lived">For each row, the share of its last step that it is expected to have lived.</param>
    /// <param name="groups">How the groups differ, once that is known. The rows then speak only of differences within groups.</param>
    public TransitionEvidence(RegressionData data, int exit, UrnPrior prior, double[] lived, GroupSpread? groups)
    {
        (totals, x) = (groups?.Totals, data.Within(groups?.Totals));
        double[]? factors = groups?.Totals.FactorsAt(groups.Factors, new double[data.Terms]);
        (this.data, this.exit, this.prior, spans, urn) = (data, exit, prior, data.Steps(prior), new UrnContents<V>(prior));
        (beta, gradient, bySpan) = (
            new LaneBuffer<V>(data.Terms),
            new LaneBuffer<V>(prior.Dimension + data.Terms),
            new LaneGrid<V>(3, data.Spans + 1)
        );
        (rows, eventTerms) = (new Row[data.Rows.Length], new double[data.Terms]);
        for (int i = 0; i < rows.Length; i++)
        {
            RegressionRow row = data.Rows[i];
            rows[i] = new Row(
                data.SpanOf[row.Entry],
                data.SpanOf[row.Steps],
                row.Count * (factors is null || row.Profile.Group < 0 ? 1 : factors[row.Profile.Group]),
                1 - lived[i]
            );
            for (int term = 0; row.Exit == exit && term < eventTerms.Length; term++)
            {
                eventTerms[term] += row.Count * x[(i * data.Terms) + term];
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
                double[] point = points[Math.Min(first + lane, points.Length - 1)];
                urn.SetLane(lane, point.AsSpan(0, prior.Dimension));
                for (int term = 0; term < data.Terms; term++)
                {
                    LaneMath.Lanes(ref beta[term])[lane] = point[prior.Dimension + term];
                }
            }

            V likelihood = LogLikelihood(gradients is not null);
            for (int i = first; i < Math.Min(first + V.Count, points.Length); i++)
            {
                double[] slopes = new double[gradient.Length];
                values[i] =
                    likelihood.Lane(i - first)
                    + prior.LogDensity(points[i], slopes)
                    + Coefficients.LogDensity(points[i].AsSpan(prior.Dimension), slopes.AsSpan(prior.Dimension));
                values[i] +=
                    data.Terms > 0
                        ? totals?.LogLikelihood(points[i].AsSpan(prior.Dimension), gradients is null ? [] : slopes.AsSpan(prior.Dimension))
                            ?? 0
                        : 0;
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
        Span<V> through = bySpan[0],
            unlived = bySpan[1],
            increments = bySpan[2];
        bySpan.All.Clear();
        gradient.Span.Clear();
        for (int i = 0; i < rows.Length; i++)
        {
            V risk = RelativeRisk(i);
            through[rows[i].Last] += risk;
            unlived[rows[i].Last] += risk * rows[i].Unlived;
            through[rows[i].Entry] -= rows[i].Entry > 0 ? risk : default;
        }

        V total = default,
            running = default;
        for (int span = spans.Length - 1; span > 0; span--)
        {
            urn.Visit(spans[span], together: true);
            running += through[span];
            double ended = data.Ended(span, exit);
            V exposure = V.Max(running - unlived[span], 0.0),
                kappa = urn.Balls,
                shape = kappa * urn.Intensity,
                thinning = shape * LaneMath.Log1P(exposure / kappa);
            total += (ended > 0 ? RisingFactorial.Log(shape, V.Log(shape), ended) - (V.Log(kappa + exposure) * ended) : default) - thinning;
            if (withGradient)
            {
                V byLogShape = (ended > 0 ? RisingFactorial.Slope(shape, ended) : default) - thinning;
                urn.AddGradient(0, spans[span], byLogShape, default, gradient.Span);
                gradient[prior.Dimension - 1] += prior.Precision is null
                    ? byLogShape + (((shape * exposure) - (kappa * ended)) / (kappa + exposure))
                    : default;
                increments[span] = (shape + ended) / (kappa + exposure);
            }
        }

        for (int term = 0; term < eventTerms.Length; term++)
        {
            total += beta[term] * eventTerms[term];
            gradient[prior.Dimension + term] = eventTerms[term];
        }

        if (withGradient && data.Terms > 0)
        {
            SubtractExpectedTerms(increments);
        }

        return total;
    }

    private void SubtractExpectedTerms(Span<V> sums)
    {
        for (int span = 1; span < spans.Length; span++)
        {
            sums[span] += sums[span - 1];
        }

        Span<V> slopes = gradient.Span[prior.Dimension..];
        for (int i = 0; i < rows.Length; i++)
        {
            Row row = rows[i];
            V expected = RelativeRisk(i) * (sums[row.Last] - sums[row.Entry] - ((sums[row.Last] - sums[row.Last - 1]) * row.Unlived));
            for (int term = 0; term < slopes.Length; term++)
            {
                slopes[term] -= expected * x[(i * slopes.Length) + term];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V RelativeRisk(int row) => Coefficients.Ratio(beta.Span, x.AsSpan(row * data.Terms, data.Terms)) * rows[row].Weight;

    private readonly record struct Row(int Entry, int Last, double Weight, double Unlived);
}
