using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// What follows for one transition from one value of θ and of the groups' factors. After the data, the baseline's increment over a
/// span is Gamma(κ·ΔH + the transitions in it, κ + its exposure).
/// </summary>
internal sealed class TransitionFit
{
    private readonly RegressionData data;

    public TransitionFit(RegressionData data, int exit, UrnPrior prior, double[] theta, double[] factors, double[] lived)
    {
        this.data = data;
        Exit = exit;
        Prior = prior;
        Theta = theta;
        Factors = factors;
        Lived = lived;

        Ratios = new double[data.Rows.Length];
        for (int row = 0; row < Ratios.Length; row++)
        {
            Ratios[row] = Coefficients.HazardRatio(Beta, data.X.AsSpan(row * data.TermCount, data.TermCount));
        }

        Exposure = SumOverRiskSets(Enumerable.Range(0, Ratios.Length), FactorOf);

        UrnContents<Scalar> centre = CreateCentre();
        Kappa = centre.Balls.Value;
        Shapes = new double[data.SpanCount];
        Increments = new double[data.SpanCount];
        StepSpan[] spans = data.StepSpans(prior);
        for (int span = 1; span < spans.Length; span++)
        {
            centre.Visit(spans[span], together: true);
            Shapes[span] = (centre.Balls * centre.Intensity).Value + data.Ended(span, exit);
            Increments[span] = Shapes[span] / (centre.Balls.Value + Exposure[span]);
        }
    }

    /// <summary>The transition's place among the state's exits.</summary>
    public int Exit { get; }

    /// <summary>The prior of the baseline.</summary>
    public UrnPrior Prior { get; }

    /// <summary>The baseline's hyper-parameters, and then the coefficients.</summary>
    public double[] Theta { get; }

    public ReadOnlySpan<double> Beta => Theta.AsSpan(Prior.Dimension);

    public double Kappa { get; }

    /// <summary>Each group's hazard divided by the shared one.</summary>
    public double[] Factors { get; }

    /// <summary>For each row, the share of its last step that it is expected to have lived.</summary>
    public double[] Lived { get; }

    /// <summary>For each row, the hazard ratio exp(β·x).</summary>
    public double[] Ratios { get; }

    /// <summary>By span, the stays at risk, each weighted by its hazard ratio and its group's factor.</summary>
    public double[] Exposure { get; }

    /// <summary>By span, the shape of the baseline's increment after the data.</summary>
    public double[] Shapes { get; }

    /// <summary>By span, the mean of that increment.</summary>
    public double[] Increments { get; }

    /// <summary>The baseline's prior at this θ, visiting the first step. Its balls are κ, and its intensity is ΔH.</summary>
    public UrnContents<Scalar> CreateCentre()
    {
        var centre = new UrnContents<Scalar>(Prior);
        centre.SetLane(0, Theta.AsSpan(0, Prior.Dimension));
        centre.Visit(1);
        return centre;
    }

    /// <summary>The factor of a row's group, or 1 if it has none.</summary>
    public double FactorOf(int row) => data.Rows[row].Profile.Group.Number is int group ? Factors[group] : 1;

    /// <summary>By span, the sum of exp(β·x)·value over those of the rows that are at risk, each for the share that it lived.</summary>
    public double[] SumOverRiskSets(IEnumerable<int> rows, Func<int, double> value)
    {
        // Going down the spans, a row joins the risk set at its last span and leaves it at the span of its entry.
        double[] joining = new double[data.SpanCount];
        double[] unlived = new double[data.SpanCount];
        foreach (int index in rows)
        {
            RegressionRow row = data.Rows[index];
            double risk = row.Count * Ratios[index] * value(index);
            int lastSpan = data.SpanOf[row.Steps];
            joining[lastSpan] += risk;
            joining[data.SpanOf[row.Entry]] -= risk;
            unlived[lastSpan] += risk * (1 - Lived[index]);
        }

        double[] sums = new double[data.SpanCount];
        double atRisk = 0;
        for (int span = data.SpanCount - 1; span > 0; span--)
        {
            atRisk += joining[span];
            sums[span] = atRisk - unlived[span];
        }

        return sums;
    }
}
