using MathNet.Numerics;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Independent Poisson columns, whose rates have exponential priors. A column's statistics are its number of values and their sum.
/// Its rate is then Gamma(1 + sum, 1/mean + number).
/// </summary>
/// <param name="columns">The names of the columns.</param>
/// <param name="priorMeans">The prior mean of each rate; none before fitting or in a restored model, which only draws rows.</param>
internal sealed class PoissonEmission(IReadOnlyList<string> columns, double[] priorMeans) : Emission
{
    public const string KindName = "poisson";

    private const int StatisticsPerColumn = 2;

    /// <summary>Keeps the prior proper for a column of zeros.</summary>
    private const double MinPriorMean = 0.01;

    // Counts and drawn counts must fit an int.
    private const double MaxCount = 1e9;
    private const double MaxSampledRate = 2e9;

    public override IReadOnlyList<string> Parameters { get; } = [.. columns.Select(name => $"rate of {name}")];

    public override int Statistics => StatisticsPerColumn * columns.Count;

    internal override string Kind => KindName;

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics)
    {
        for (int cell = 0; cell < rows.Length; cell++)
        {
            if (!double.IsNaN(rows[cell]))
            {
                int first = StatisticsPerColumn * (cell % priorMeans.Length);
                statistics[first]++;
                statistics[first + 1] += rows[cell];
            }
        }
    }

    public override double LogEvidence(ReadOnlySpan<double> statistics)
    {
        double logEvidence = 0;
        for (int column = 0; column < priorMeans.Length; column++)
        {
            double shape = PosteriorShape(column, statistics);
            double rate = PosteriorRate(column, statistics);
            logEvidence += SpecialFunctions.GammaLn(shape) - (shape * Math.Log(rate)) - Math.Log(priorMeans[column]);
        }

        return logEvidence;
    }

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random)
    {
        double[] rates = new double[statistics.Length / StatisticsPerColumn];
        for (int column = 0; column < rates.Length; column++)
        {
            rates[column] = DrawGamma(PosteriorShape(column, statistics), random) / PosteriorRate(column, statistics);
        }

        return rates;
    }

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        logs.Clear();
        for (int column = 0; column < parameters.Length; column++)
        {
            double rate = parameters[column];
            double logRate = Math.Log(rate);
            for (int row = 0; row < logs.Length; row++)
            {
                double count = rows[(row * parameters.Length) + column];
                if (!double.IsNaN(count))
                {
                    logs[row] += (count * logRate) - rate - SpecialFunctions.FactorialLn((int)count);
                }
            }
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random)
    {
        double[] row = new double[parameters.Length];
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = MathNet.Numerics.Distributions.Poisson.Sample(random, Math.Min(parameters[column], MaxSampledRate));
        }

        return row;
    }

    internal override Emission SuitedTo(Series series, int states)
    {
        RequireNumbers(series, nameof(Poisson));
        double[] means = [.. series.Columns.Select((name, column) => PriorMeanFor(name, series.Known(column)))];
        return new PoissonEmission(series.Columns, means);
    }

    internal override void RequirePossibleValues(Series series)
    {
        for (int column = 0; column < series.Columns.Count; column++)
        {
            RequireCounts(series.Columns[column], series.Known(column));
        }
    }

    private static double PriorMeanFor(string column, double[] values)
    {
        RequireCounts(column, values);
        return Math.Max(MinPriorMean, values.Average());
    }

    private static void RequireCounts(string column, double[] values)
    {
        foreach (double value in values)
        {
            if (value is < 0 or > MaxCount || value != Math.Floor(value))
            {
                throw new SojournException(
                    ErrorCode.InvalidValue,
                    $"{Mention(nameof(Poisson))} needs counts from 0 to a billion, and {Words.Quote(column)} holds {Words.Number(value)}. "
                        + $"Use {Mention(nameof(Normal))}."
                );
            }
        }
    }

    private static double PosteriorShape(int column, ReadOnlySpan<double> statistics) => 1 + statistics[(StatisticsPerColumn * column) + 1];

    private double PosteriorRate(int column, ReadOnlySpan<double> statistics) =>
        (1 / priorMeans[column]) + statistics[StatisticsPerColumn * column];
}
