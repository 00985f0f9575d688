using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>What follows for one move from one value of θ and of the groups' factors: the exposures, and the mean baseline.</summary>
internal sealed class TransitionFit
{
    private readonly RegressionData data;

    public TransitionFit(RegressionData data, int exit, UrnPrior prior, double[] theta, double[] factors, double[] lived)
    {
        (this.data, Exit, Prior, Theta, Factors, Lived) = (data, exit, prior, theta, factors, lived);
        Ratios = new double[data.Rows.Length];
        for (int row = 0; row < Ratios.Length; row++)
        {
            Ratios[row] = Coefficients.Ratio(Beta, data.X.AsSpan(row * data.Terms, data.Terms));
        }

        Exposure = Sum(Enumerable.Range(0, Ratios.Length), FactorOf);
        var urn = new UrnContents<Scalar>(prior);
        urn.SetLane(0, theta.AsSpan(0, prior.Dimension));
        (Increments, Shapes) = (new double[data.Spans], new double[data.Spans]);
        foreach ((int span, StepSpan steps) in data.Steps(prior).Index().Skip(1))
        {
            urn.Visit(steps, together: true);
            Shapes[span] = (urn.Balls * urn.Intensity).Value + data.Ended(span, exit);
            Increments[span] = Shapes[span] / (urn.Balls.Value + Exposure[span]);
        }

        urn.Visit(1);
        Kappa = urn.Balls.Value;
    }

    public int Exit { get; }

    public UrnPrior Prior { get; }

    public double[] Theta { get; }

    public ReadOnlySpan<double> Beta => Theta.AsSpan(Prior.Dimension);

    public double Kappa { get; }

    /// <summary>Each group's hazard over the shared one.</summary>
    public double[] Factors { get; }

    /// <summary>For each row, the share of its last step that it is expected to have lived.</summary>
    public double[] Lived { get; }

    /// <summary>For each row, exp(β·x).</summary>
    public double[] Ratios { get; }

    /// <summary>By span, the subjects at risk, each weighted by its ratio and its group's factor.</summary>
    public double[] Exposure { get; }

    /// <summary>By span, the shape and the mean of the baseline's gamma increment after the data.</summary>
    public double[] Shapes { get; }

    public double[] Increments { get; }

    /// <summary>
    /// Given the hazards of all exits, the share of its last step that a stay that ended is expected to have lived.
    /// It has settled once it moves the expected number of moves by under a thousandth.
    /// </summary>
    public static double[] LivedUnder(RegressionData data, TransitionFit[] moves, out bool settled)
    {
        (double[] lived, double moved) = (new double[data.Rows.Length], 0);
        for (int i = 0; i < lived.Length; i++)
        {
            double intensity = data.Rows[i].Exit < 0 ? 0 : Intensity(data, moves, i);
            lived[i] = data.Rows[i].Exit < 0 ? 1 : LivedAt(intensity);
            moved += data.Rows[i].Count * intensity * Math.Abs(lived[i] - moves[0].Lived[i]);
        }

        settled = moved <= 0.001 * data.Risk.EndedStays;
        return lived;
    }

    public static double LivedAt(double intensity) => intensity < 1e-4 ? 0.5 : (1 / intensity) - (1 / LaneMath.ExpM1(intensity));

    /// <summary>A row's intensity at its last step, over all exits.</summary>
    public static double Intensity(RegressionData data, TransitionFit[] moves, int row)
    {
        double sum = 0;
        foreach (TransitionFit move in moves)
        {
            sum += move.Increments[data.SpanOf[data.Rows[row].Steps]] * move.Ratios[row] * move.FactorOf(row);
        }

        return sum;
    }

    public double FactorOf(int row) => data.Groups > 0 && data.Rows[row].Profile.Group is >= 0 and int group ? Factors[group] : 1;

    /// <summary>By span, the sum over some rows' time at risk of their ratio times a value.</summary>
    public double[] Sum(IEnumerable<int> rows, Func<int, double> value)
    {
        (double[] sums, double[] unlived) = (new double[data.Spans + 1], new double[data.Spans]);
        foreach (int i in rows)
        {
            RegressionRow row = data.Rows[i];
            double risk = row.Count * Ratios[i] * value(i);
            sums[data.SpanOf[row.Steps]] += risk;
            sums[data.SpanOf[row.Entry]] -= risk;
            unlived[data.SpanOf[row.Steps]] += risk * (1 - Lived[i]);
        }

        for (int span = data.Spans - 1; span > 0; span--)
        {
            sums[span] += sums[span + 1];
        }

        return [.. unlived.Select((part, span) => span == 0 ? 0 : sums[span] - part)];
    }
}
