using System.Runtime.InteropServices;
using MathNet.Numerics;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Independent normal columns, each under a normal-inverse-gamma prior. A column's statistics are its number of values, and the sum
/// and the sum of squares of their differences from the prior's centre. Its parameters are the mean and the standard deviation.
/// </summary>
/// <param name="columns">The names of the columns.</param>
/// <param name="priors">The prior of each. There are none before fitting or in a restored model, which only draws rows.</param>
internal sealed class NormalEmission(IReadOnlyList<string> columns, NormalInverseGamma[] priors) : Emission
{
    public const string KindName = "normal";
    public const int ParametersPerColumn = 2;

    private const int StatisticsPerColumn = 3;
    private const double PriorShape = 1.5;

    /// <summary>The prior's variance of a state's mean is about this multiple of the data's: two standard deviations, squared.</summary>
    private const double MeanVarianceRatio = 4;

    /// <summary>A variance below this share of the squared mean is round-off.</summary>
    private const double MinRelativeVariance = 1e-24;

    // Outside this range, squares would underflow or overflow.
    private const double MinVariance = 1e-200;
    private const double MaxVariance = 1e200;

    public override IReadOnlyList<string> Parameters { get; } = [.. columns.SelectMany(ParametersOf)];

    public override int Statistics => StatisticsPerColumn * columns.Count;

    internal override string Kind => KindName;

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics)
    {
        for (int column = 0; column < priors.Length; column++)
        {
            double centre = priors[column].Centre;
            double count = 0;
            double sum = 0;
            double squares = 0;
            for (int cell = column; cell < rows.Length; cell += priors.Length)
            {
                double difference = rows[cell] - centre;
                if (!double.IsNaN(difference))
                {
                    count++;
                    sum += difference;
                    squares += difference * difference;
                }
            }

            int first = StatisticsPerColumn * column;
            statistics[first] += count;
            statistics[first + 1] += sum;
            statistics[first + 2] += squares;
        }
    }

    public override double LogEvidence(ReadOnlySpan<double> statistics)
    {
        double logEvidence = 0;
        for (int column = 0; column < priors.Length; column++)
        {
            NormalInverseGamma prior = priors[column];
            NormalInverseGamma posterior = PosteriorOf(column, statistics);
            logEvidence +=
                SpecialFunctions.GammaLn(posterior.Shape)
                - SpecialFunctions.GammaLn(prior.Shape)
                + (prior.Shape * Math.Log(prior.Scale))
                - (posterior.Shape * Math.Log(posterior.Scale))
                + (Math.Log(prior.Weight / posterior.Weight) / 2);
        }

        return logEvidence;
    }

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random)
    {
        double[] parameters = new double[Parameters.Count];
        for (int column = 0; column < priors.Length; column++)
        {
            NormalInverseGamma posterior = PosteriorOf(column, statistics);
            double sd = Math.Sqrt(posterior.Scale / DrawGamma(posterior.Shape, random));
            double mean = Gaussian.Sample(random, posterior.Centre, sd / Math.Sqrt(posterior.Weight));
            parameters[ParametersPerColumn * column] = mean;
            parameters[(ParametersPerColumn * column) + 1] = sd;
        }

        return parameters;
    }

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        // An emission that was restored from a file has no priors to count.
        int width = parameters.Length / ParametersPerColumn;
        logs.Clear();
        for (int column = 0; column < width; column++)
        {
            // The log density is peak + curvature·(value − mean)².
            double mean = parameters[ParametersPerColumn * column];
            double sd = parameters[(ParametersPerColumn * column) + 1];
            double peak = -Math.Log(sd * Math.Sqrt(Math.Tau));
            double curvature = -0.5 / (sd * sd);

            int rowsDone = width == 1 ? FillInPairs(mean, peak, curvature, rows, logs) : 0;
            for (int row = rowsDone; row < logs.Length; row++)
            {
                double difference = rows[(row * width) + column] - mean;
                if (!double.IsNaN(difference))
                {
                    logs[row] += peak + (curvature * difference * difference);
                }
            }
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random)
    {
        double[] row = new double[parameters.Length / ParametersPerColumn];
        for (int column = 0; column < row.Length; column++)
        {
            row[column] = Gaussian.Sample(random, parameters[ParametersPerColumn * column], parameters[(ParametersPerColumn * column) + 1]);
        }

        return row;
    }

    internal override Emission SuitedTo(Series series, int states)
    {
        RequireNumbers(series, nameof(Normal));
        NormalInverseGamma[] suited = [.. series.Columns.Select((name, column) => PriorFor(name, series.Known(column), states))];
        return new NormalEmission(series.Columns, suited);
    }

    private static string[] ParametersOf(string column) => [$"mean of {column}", $"sd of {column}"];

    /// <summary>The log densities of a single column, whose values are adjacent and so fill vectors. Returns the rows done.</summary>
    private static int FillInPairs(double mean, double peak, double curvature, ReadOnlySpan<double> rows, Span<double> logs)
    {
        ReadOnlySpan<Lanes128> values = MemoryMarshal.Cast<double, Lanes128>(rows);
        Span<Lanes128> results = MemoryMarshal.Cast<double, Lanes128>(logs);
        for (int pair = 0; pair < values.Length; pair++)
        {
            Lanes128 difference = values[pair] - mean;
            Lanes128 square = difference * difference;

            // Only NaN fails this comparison.
            Lanes128 isKnown = Lanes128.Less(-1.0, square);
            results[pair] = isKnown & ((square * curvature) + peak);
        }

        return values.Length * Lanes128.Count;
    }

    /// <summary>
    /// A state's variance is expected to be near what successive values show, and its mean within two standard deviations of the mean
    /// of all the data.
    /// </summary>
    private static NormalInverseGamma PriorFor(string column, double[] values, int states)
    {
        double mean = values.Average();
        double variance = values.Average(value => (value - mean) * (value - mean));
        bool isUsable = variance > MinRelativeVariance * mean * mean && variance is > MinVariance and < MaxVariance;
        if (!isUsable)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"{Words.Quote(column)} is the same on every row, or too large to square, so it cannot tell states apart. "
                    + $"Name another column with {Option.Observe}."
            );
        }

        double scale = Math.Min(variance / (states * states), NoiseVariance(values));
        return new NormalInverseGamma(mean, Weight: scale / (MeanVarianceRatio * variance), PriorShape, scale);
    }

    /// <summary>
    /// The variance within a state, from the jumps between successive values. Half a squared jump is that variance times a chi-square
    /// variable. The median ignores changes of state; where most values repeat it is zero, and the mean is used.
    /// </summary>
    private static double NoiseVariance(double[] values)
    {
        const double MedianOfChiSquare = 0.455;
        double[] halfSquares = [.. values.Zip(values.Skip(1), (before, after) => (before - after) * (before - after) / 2).Order()];
        double median = halfSquares[halfSquares.Length / 2];
        return median > 0 ? median / MedianOfChiSquare : halfSquares.Average();
    }

    private NormalInverseGamma PosteriorOf(int column, ReadOnlySpan<double> statistics)
    {
        int first = StatisticsPerColumn * column;
        return priors[column].After(count: statistics[first], sum: statistics[first + 1], squares: statistics[first + 2]);
    }
}
