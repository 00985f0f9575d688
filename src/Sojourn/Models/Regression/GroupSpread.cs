using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Regression;

/// <summary>
/// How the groups differ on one move. Each has a gamma factor of mean 1 and shape α on the shared hazard, and gamma increments of
/// its own around that, with precision κ. Both strengths have posteriors on grids.
/// </summary>
internal sealed class GroupSpread
{
    private static readonly double[] Grid = [.. Enumerable.Range(-12, 25).Select(i => i / 4.0)];

    private readonly Lazy<Mixture> ownPrecision;

    public GroupSpread(RegressionData data, TransitionFit move)
    {
        ILookup<int, int> rows = Enumerable.Range(0, data.Rows.Length).ToLookup(row => data.Rows[row].Profile.Group);
        Limits.RequireMemory(
            16.0 * data.Groups * data.Spans * data.Spec.Exits.Length,
            $"Fitting {Words.Count(data.Groups, "group")}",
            $"Use a larger {Option.Step} or fewer groups."
        );
        Exposure =
        [
            .. Enumerable.Range(0, data.Groups).Select(group => Array.ConvertAll(move.Sum(rows[group], _ => 1), sum => Math.Max(0, sum))),
        ];
        Ended = [.. Exposure.Select(_ => new double[data.Spans])];
        foreach (RegressionRow row in data.Rows.Where(row => row.Exit == move.Exit))
        {
            Ended[row.Profile.Group][data.SpanOf[row.Steps]] += row.Count;
        }

        Moves = [.. Ended.Select(own => own.Sum())];
        Expected = [.. Exposure.Select(own => own.Select((exposure, span) => exposure * move.Increments[span]).Sum())];

        // The factors' standard deviation is log-normal around 0.3. For each value, the shared level is the one at which they average 1.
        double[] shapes = [.. Grid.Select(z => Math.Pow(0.3 * Math.Exp(z), -2))];
        Levels = Array.ConvertAll(shapes, Level);
        FactorShape = OnGrid(shapes, i => LogFactorLikelihood(shapes[i], Levels[i]));
        Factors =
        [
            .. Moves.Select(
                (moves, group) =>
                    FactorShape
                        .Weights.Select((weight, i) => weight * (shapes[i] + moves) / (shapes[i] + (Levels[i] * Expected[group])))
                        .Sum()
            ),
        ];
        Largest =
        [
            .. Enumerable
                .Range(0, data.Groups)
                .OrderByDescending(group => Moves[group])
                .Take(8)
                .Where(group => Moves[group] > 0.05 * Moves.Sum()),
        ];

        Totals = new GroupTotals(data, move, this);
        double[] precisions = [.. Grid.Select(z => Math.Exp(7 + (2 * z)))];
        ownPrecision = new Lazy<Mixture>(() => OnGrid(precisions, i => LogOwnLikelihood(precisions[i], move)));
    }

    /// <summary>By group and span: the subjects at risk, weighted by their ratios alone; and those that made the move.</summary>
    public double[][] Exposure { get; }

    public double[][] Ended { get; }

    /// <summary>By group: the moves made, and those expected under the shared law.</summary>
    public double[] Moves { get; }

    public double[] Expected { get; }

    /// <summary>The posterior of α.</summary>
    public Mixture FactorShape { get; }

    /// <summary>For each value of α, the shared level at which the factors average 1.</summary>
    public double[] Levels { get; }

    public GroupTotals Totals { get; }

    /// <summary>Each group's posterior mean factor.</summary>
    public double[] Factors { get; }

    /// <summary>The groups large enough that the shared level moves with their factors.</summary>
    public int[] Largest { get; }

    /// <summary>The posterior of κ.</summary>
    public Mixture OwnPrecision => ownPrecision.Value;

    private static Mixture OnGrid(double[] values, Func<int, double> logLikelihood)
    {
        double[] logs = [.. Grid.Select((z, i) => logLikelihood(i) - (z * z / 2))];
        double logSum = logs.Aggregate(LaneMath.LogAdd);
        return new Mixture([.. values.Select(value => new[] { value })], [.. logs.Select(log => Math.Exp(log - logSum))], logSum);
    }

    /// <summary>The negative binomial log probability of a count whose gamma rate has this shape and rate, but for constants.</summary>
    private static double LogCount(double shape, double rate, double exposure, double count) =>
        (count > 0 ? RisingFactorial.Log(Math.Max(shape, 1e-300), count) - (count * Math.Log(rate + exposure)) : 0)
        - (shape * LaneMath.Log1P(exposure / rate));

    private double Level(double shape)
    {
        (double low, double high) = (-5, 5);
        while (high - low > 1e-6)
        {
            double middle = (low + high) / 2,
                level = Math.Exp(middle);
            (low, high) =
                Moves.Select((moves, group) => (shape + moves) / (shape + (level * Expected[group]))).Average() > 1
                    ? (middle, high)
                    : (low, middle);
        }

        return Moves.Sum() > 0 ? Math.Exp(low) : 1;
    }

    /// <summary>The last term integrates over the level, without which two groups would always look alike.</summary>
    private double LogFactorLikelihood(double shape, double level) =>
        Moves.Select((moves, group) => LogCount(shape, shape, level * Expected[group], moves) + (moves * Math.Log(level))).Sum()
        - (Math.Log(0.25 + Expected.Sum(expected => level * expected * shape / (shape + (level * expected)))) / 2);

    /// <summary>Each group's moves as the other groups predict them, allowing for how little those may know.</summary>
    private double LogOwnLikelihood(double precision, TransitionFit move)
    {
        double log = 0;
        for (int group = 0; group < Exposure.Length; group++)
        {
            for (int span = 1; span < move.Exposure.Length; span++)
            {
                if (Exposure[group][span] * move.Factors[group] is > 1e-9 and double own)
                {
                    double others = move.Kappa + Math.Max(0, move.Exposure[span] - own),
                        rate = 1 / ((1 / precision) + (1 / others));
                    log += LogCount(
                        rate * Math.Max(1e-12 * move.Shapes[span], move.Shapes[span] - Ended[group][span]) / others,
                        rate,
                        own,
                        Ended[group][span]
                    );
                }
            }
        }

        return log;
    }
}
