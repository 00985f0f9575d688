using System.Collections.Concurrent;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// What the groups' numbers of moves say of the coefficients, with the groups' factors integrated out. A covariate that
/// differs mostly between groups is known only as well as so many groups allow, however many subjects they hold.
/// </summary>
internal sealed class GroupTotals
{
    /// <summary>Values of α this far below the likeliest, in logs, are passed over.</summary>
    private const double Negligible = 20;

    private readonly GroupSpread spread;
    private readonly double[] beta;
    private readonly (double Shape, double Level, double LogWeight, double[] Centre)[] grid;
    private readonly ConcurrentDictionary<double[], Mixture> shapes = [];

    /// <param name="data">The state's stays.</param>
    /// <param name="move">The move at the coefficients around which it is expanded.</param>
    /// <param name="spread">Its groups there.</param>
    public GroupTotals(RegressionData data, TransitionFit move, GroupSpread spread)
    {
        (this.spread, beta) = (spread, move.Beta.ToArray());
        Terms = MeanTerms(data, move);
        double[] weights = spread.FactorShape.Weights;
        grid =
        [
            .. spread
                .FactorShape.Points.Select((point, i) => (Shape: point[0], Level: spread.Levels[i], LogWeight: Math.Log(weights[i])))
                .Where(point => point.LogWeight > Math.Log(weights.Max()) - Negligible)
                .Select(point => (point.Shape, point.Level, point.LogWeight, Centre(point.Shape, point.Level))),
        ];
        double[] centre = [.. beta.Select((_, term) => grid.Sum(point => Math.Exp(point.LogWeight) * point.Centre[term]))];
        foreach (double[] terms in Terms.Concat(grid.Select(point => point.Centre)))
        {
            for (int term = 0; term < terms.Length; term++)
            {
                terms[term] -= centre[term];
            }
        }
    }

    /// <summary>By group, its mean terms less those of all groups.</summary>
    public double[][] Terms { get; }

    /// <summary>The factors under other coefficients that leave each group's expected moves as they are.</summary>
    public double[] FactorsAt(double[] factors, ReadOnlySpan<double> other)
    {
        double[] change = Change(other);
        return [.. factors.Select((factor, group) => factor / Coefficients.Ratio(change, Terms[group]))];
    }

    /// <summary>The log likelihood of some coefficients, but for a constant. Its slopes are added to those given.</summary>
    public double LogLikelihood(ReadOnlySpan<double> other, Span<double> slopes)
    {
        double[] logs = ByShape(Change(other), out double[][] surplus);
        double total = logs.Aggregate(LaneMath.LogAdd);
        for (int i = 0; i < grid.Length; i++)
        {
            double weight = Math.Exp(logs[i] - total);
            for (int group = 0; group < Terms.Length && weight > 1e-12; group++)
            {
                for (int term = 0; term < slopes.Length; term++)
                {
                    slopes[term] += weight * surplus[i][group] * (Terms[group][term] - grid[i].Centre[term]);
                }
            }
        }

        return total;
    }

    /// <summary>The posterior of α given one point of θ, which ends with the coefficients.</summary>
    public Mixture ShapeGiven(double[] theta) => beta.Length == 0 ? spread.FactorShape : shapes.GetOrAdd(theta, _ =>
            {
                double[] logs = ByShape(Change(theta.AsSpan(^beta.Length)), out double[][] _);
                double most = logs.Max();
                return new Mixture([.. grid.Select(point => new[] { point.Shape })], [.. logs.Select(log => Math.Exp(log - most))], 0);
            });

    /// <summary>Each group's terms, averaged over its rows by the moves expected of them.</summary>
    private static double[][] MeanTerms(RegressionData data, TransitionFit move)
    {
        double sum = 0;
        double[] upTo = Array.ConvertAll(move.Increments, increment => sum += increment),
            totals = new double[data.Groups];
        double[][] terms = [.. totals.Select(_ => new double[data.Terms])];
        foreach ((int i, RegressionRow row) in data.Rows.Index().Where(row => row.Item.Profile.Group >= 0))
        {
            int last = data.SpanOf[row.Steps],
                group = row.Profile.Group;
            double expected =
                row.Count * move.Ratios[i] * (upTo[last] - upTo[data.SpanOf[row.Entry]] - (move.Increments[last] * (1 - move.Lived[i])));
            totals[group] += expected;
            for (int term = 0; term < data.Terms; term++)
            {
                terms[group][term] += expected * row.Profile.Terms[term];
            }
        }

        return [.. terms.Select((own, group) => Array.ConvertAll(own, term => totals[group] > 1e-200 ? term / totals[group] : 0))];
    }

    private double[] Change(ReadOnlySpan<double> other) => [.. other.ToArray().Select((value, term) => value - beta[term])];

    /// <summary>The terms about which the shared level does not move with the coefficients.</summary>
    private double[] Centre(double shape, double level)
    {
        double[] weights = Array.ConvertAll(spread.Expected, expected => (level * expected / (shape + (level * expected))) + 1e-200);
        return [.. beta.Select((_, term) => weights.Select((weight, group) => weight * Terms[group][term]).Sum() / weights.Sum())];
    }

    /// <summary>For each α, its log weight under changed coefficients; and by group, the slope of that in the log of its expected moves.</summary>
    private double[] ByShape(double[] change, out double[][] surplus)
    {
        double[] logRatios = Array.ConvertAll(Terms, terms => Math.Log(Coefficients.Ratio(change, terms))),
            ratios = Array.ConvertAll(logRatios, Math.Exp);
        double[] logs = new double[grid.Length];
        surplus = [.. grid.Select(_ => new double[Terms.Length])];
        foreach ((int i, (double shape, double level, double logWeight, double[] centre)) in grid.Index())
        {
            double central = Coefficients.Ratio(change, centre),
                logCentral = Math.Log(central);
            logs[i] = logWeight;
            for (int group = 0; group < Terms.Length; group++)
            {
                double moves = spread.Moves[group],
                    before = level * spread.Expected[group],
                    after = before * ratios[group] / central;
                logs[i] += (moves * (logRatios[group] - logCentral)) - ((shape + moves) * Math.Log((shape + after) / (shape + before)));
                surplus[i][group] = shape * (moves - after) / (shape + after);
            }
        }

        return logs;
    }
}
