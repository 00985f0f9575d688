using System.Runtime.CompilerServices;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// The marginal likelihood of one transition times the prior density of θ, in logarithms. θ is the baseline's hyper-parameters and
/// then the coefficients β. See docs/methods.md, "Covariates and groups".
/// </summary>
/// <remarks>
/// The baseline's gamma increments are integrated out. A span with the prior shape a = κ·ΔH, the exposure E and d transitions then
/// contributes a⁽ᵈ⁾·(κ + E)⁻ᵈ·(1 + E/κ)⁻ᵃ, and each transition contributes its exp(β·x).
/// </remarks>
internal sealed class TransitionEvidence<V> : ILogDensity
    where V : unmanaged, ILanes<V>
{
    private readonly RegressionData data;
    private readonly int exit;
    private readonly UrnPrior prior;
    private readonly GroupTotals? groupTotals;
    private readonly StepSpan[] spans;
    private readonly Row[] rows;

    /// <summary>The design matrix, relative to each group's mean where there are groups.</summary>
    private readonly double[] x;

    /// <summary>The sum of x over the stays that made this transition.</summary>
    private readonly double[] observedTerms;

    // Scratch space, with a point θ in each lane.
    private readonly UrnContents<V> urn;
    private readonly LaneBuffer<V> beta;
    private readonly LaneBuffer<V> gradient;
    private readonly LaneGrid<V> bySpan;

    /// <param name="data">The state's stays.</param>
    /// <param name="exit">Which exit.</param>
    /// <param name="prior">The prior of its baseline.</param>
    /// <param name="lived">For each row, the share of its last step that it is expected to have lived.</param>
    /// <param name="groups">How the groups differ, once that is known. The rows then estimate only the differences within groups.</param>
    public TransitionEvidence(RegressionData data, int exit, UrnPrior prior, double[] lived, GroupSpread? groups)
    {
        this.data = data;
        this.exit = exit;
        this.prior = prior;
        groupTotals = groups?.Totals;
        spans = data.StepSpans(prior);
        rows = LayOutRows(data, lived, groups);
        x = data.WithinGroups(groupTotals);
        observedTerms = SumObservedTerms(data, exit, x);

        urn = new UrnContents<V>(prior);
        beta = new LaneBuffer<V>(data.TermCount);
        gradient = new LaneBuffer<V>(prior.Dimension + data.TermCount);
        bySpan = new LaneGrid<V>(3, data.SpanCount);
    }

    /// <summary>By span, what the exposure gains there, going down from the last span.</summary>
    private Span<V> Joining => bySpan[0];

    /// <summary>By span, the exposure that is lost because stays ended part of the way through it.</summary>
    private Span<V> Unlived => bySpan[1];

    /// <summary>By span, the posterior mean of the baseline's increment. Only the gradient needs it.</summary>
    private Span<V> Increments => bySpan[2];

    public double[] Evaluate(double[][] points, double[][]? gradients = null)
    {
        bool withGradient = gradients is not null;
        double[] values = new double[points.Length];
        for (int first = 0; first < points.Length; first += V.Count)
        {
            // Spare lanes repeat the last point.
            for (int lane = 0; lane < V.Count; lane++)
            {
                SetLane(lane, points[Math.Min(first + lane, points.Length - 1)]);
            }

            V logLikelihood = LogLikelihood(withGradient);
            int usedLanes = Math.Min(V.Count, points.Length - first);
            for (int lane = 0; lane < usedLanes; lane++)
            {
                double[] slopes = new double[gradient.Length];
                values[first + lane] = AddPriorAndGroups(logLikelihood.Lane(lane), points[first + lane], slopes, withGradient);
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

    private static Row[] LayOutRows(RegressionData data, double[] lived, GroupSpread? groups)
    {
        // Terms are taken relative to their group's mean, so the factors are those that go with coefficients of zero.
        double[]? factors = groups?.Totals.FactorsAt(groups.Factors, new double[data.TermCount]);
        var rows = new Row[data.Rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            RegressionRow row = data.Rows[i];
            double factor = factors is not null && row.Profile.Group.Number is int group ? factors[group] : 1;
            rows[i] = new Row(data.SpanOf[row.Entry], data.SpanOf[row.Steps], row.Count * factor, 1 - lived[i]);
        }

        return rows;
    }

    private static double[] SumObservedTerms(RegressionData data, int exit, double[] x)
    {
        double[] sums = new double[data.TermCount];
        for (int row = 0; row < data.Rows.Length; row++)
        {
            if (data.Rows[row].Exit == exit)
            {
                for (int term = 0; term < sums.Length; term++)
                {
                    sums[term] += data.Rows[row].Count * x[(row * sums.Length) + term];
                }
            }
        }

        return sums;
    }

    private void SetLane(int lane, double[] theta)
    {
        urn.SetLane(lane, theta.AsSpan(0, prior.Dimension));
        for (int term = 0; term < data.TermCount; term++)
        {
            LaneMath.Lanes(ref beta[term])[lane] = theta[prior.Dimension + term];
        }
    }

    /// <summary>Adds the priors of one point, and what the groups' totals say of it. The slopes receive the gradient of those.</summary>
    private double AddPriorAndGroups(double logLikelihood, double[] theta, double[] slopes, bool withGradient)
    {
        ReadOnlySpan<double> coefficients = theta.AsSpan(prior.Dimension);
        Span<double> coefficientSlopes = slopes.AsSpan(prior.Dimension);
        double logDensity = logLikelihood + prior.LogDensity(theta, slopes) + Coefficients.LogPrior(coefficients, coefficientSlopes);
        if (groupTotals is not null && data.TermCount > 0)
        {
            logDensity += groupTotals.LogLikelihood(coefficients, withGradient ? coefficientSlopes : []);
        }

        return logDensity;
    }

    private V LogLikelihood(bool withGradient)
    {
        bySpan.All.Clear();
        gradient.Span.Clear();
        GatherRiskSets();
        V total = SumOverSpans(withGradient);
        for (int term = 0; term < observedTerms.Length; term++)
        {
            total += beta[term] * observedTerms[term];
        }

        if (withGradient && data.TermCount > 0)
        {
            FillCoefficientGradient();
        }

        return total;
    }

    private void GatherRiskSets()
    {
        Span<V> joining = Joining;
        Span<V> unlived = Unlived;
        for (int i = 0; i < rows.Length; i++)
        {
            V risk = RelativeRisk(i);
            ref readonly Row row = ref rows[i];
            joining[row.LastSpan] += risk;
            unlived[row.LastSpan] += risk * row.Unlived;
            if (row.EntrySpan != RegressionData.EmptySpan)
            {
                joining[row.EntrySpan] -= risk;
            }
        }
    }

    /// <summary>The spans' part of the log likelihood, and its gradient with respect to the baseline's hyper-parameters.</summary>
    private V SumOverSpans(bool withGradient)
    {
        Span<V> joining = Joining;
        Span<V> unlived = Unlived;
        Span<V> increments = Increments;
        V total = default;
        V atRisk = default;
        for (int span = spans.Length - 1; span > 0; span--)
        {
            atRisk += joining[span];
            V exposure = V.Max(atRisk - unlived[span], 0.0);
            double ended = data.Ended(span, exit);

            urn.Visit(spans[span], together: true);
            V kappa = urn.Balls;
            V shape = kappa * urn.Intensity;
            V rate = kappa + exposure;
            V survivalTerm = shape * LaneMath.Log1P(exposure / kappa);
            V eventTerm = ended > 0 ? RisingFactorial.Log(shape, V.Log(shape), ended) - (V.Log(rate) * ended) : default;
            total += eventTerm - survivalTerm;

            if (withGradient)
            {
                V byLogShape = (ended > 0 ? RisingFactorial.Slope(shape, ended) : default) - survivalTerm;
                urn.AddGradient(0, spans[span], byLogShape, default, gradient.Span);
                if (prior.Precision is null)
                {
                    // log κ is the last of the baseline's hyper-parameters, and acts through both the shape and the rate.
                    gradient[prior.Dimension - 1] += byLogShape + (((shape * exposure) - (kappa * ended)) / rate);
                }

                increments[span] = (shape + ended) / rate;
            }
        }

        return total;
    }

    /// <summary>The gradient with respect to β is the sum over rows of (observed − expected transitions)·x.</summary>
    private void FillCoefficientGradient()
    {
        Span<V> cumulative = Increments;
        for (int span = 1; span < spans.Length; span++)
        {
            cumulative[span] += cumulative[span - 1];
        }

        Span<V> slopes = gradient.Span[prior.Dimension..];
        for (int term = 0; term < slopes.Length; term++)
        {
            slopes[term] = observedTerms[term];
        }

        for (int i = 0; i < rows.Length; i++)
        {
            Row row = rows[i];
            V risk = RelativeRisk(i);
            V lastIncrement = cumulative[row.LastSpan] - cumulative[row.LastSpan - 1];
            V expected = risk * (cumulative[row.LastSpan] - cumulative[row.EntrySpan] - (lastIncrement * row.Unlived));
            for (int term = 0; term < slopes.Length; term++)
            {
                slopes[term] -= expected * x[(i * slopes.Length) + term];
            }
        }
    }

    /// <summary>What a row adds to the exposure of each span in which it is at risk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V RelativeRisk(int row) =>
        Coefficients.HazardRatio(beta.Span, x.AsSpan(row * data.TermCount, data.TermCount)) * rows[row].Weight;

    /// <param name="EntrySpan">The last span before the row is at risk.</param>
    /// <param name="LastSpan">The last span in which it is.</param>
    /// <param name="Weight">Its count times its group's factor.</param>
    /// <param name="Unlived">The share of its last step that it did not live.</param>
    private readonly record struct Row(int EntrySpan, int LastSpan, double Weight, double Unlived);
}
