using System.Runtime.InteropServices;
using MathNet.Numerics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>Normal columns, each under a normal-inverse-gamma prior. Its statistics are the count, the sum and the sum of squares about the prior's centre.</summary>
internal sealed class NormalEmission(IReadOnlyList<string> columns, NormalEmission.Prior[] priors) : Emission
{
    private const double Shape = 1.5;

    public override IReadOnlyList<string> Parameters { get; } =
    [.. columns.SelectMany(name => (string[])[$"mean of {name}", $"sd of {name}"])];

    public override int Statistics => 3 * columns.Count;

    internal override string Kind => "normal";

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics)
    {
        for (int column = 0; column < priors.Length; column++)
        {
            double count = 0,
                sum = 0,
                squares = 0;
            for (int i = column; i < rows.Length; i += priors.Length)
            {
                if (rows[i] - priors[column].Centre is double value and not double.NaN)
                {
                    (count, sum, squares) = (count + 1, sum + value, squares + (value * value));
                }
            }

            statistics[3 * column] += count;
            statistics[(3 * column) + 1] += sum;
            statistics[(3 * column) + 2] += squares;
        }
    }

    public override double LogEvidence(ReadOnlySpan<double> statistics)
    {
        double log = 0;
        for (int column = 0; column < priors.Length; column++)
        {
            (Prior before, (Prior after, double shape)) = (priors[column], After(column, statistics));
            log +=
                SpecialFunctions.GammaLn(shape)
                - SpecialFunctions.GammaLn(Shape)
                + (Shape * Math.Log(before.Scale))
                - (shape * Math.Log(after.Scale))
                + (Math.Log(before.Weight / after.Weight) / 2);
        }

        return log;
    }

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random)
    {
        double[] parameters = new double[Parameters.Count];
        for (int column = 0; column < priors.Length; column++)
        {
            (Prior after, double shape) = After(column, statistics);
            double sd = parameters[(2 * column) + 1] = Math.Sqrt(after.Scale / Gamma(shape, random));
            parameters[2 * column] = MathNet.Numerics.Distributions.Normal.Sample(random, after.Centre, sd / Math.Sqrt(after.Weight));
        }

        return parameters;
    }

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        logs.Clear();
        for (int column = 0; column < priors.Length; column++)
        {
            double mean = parameters[2 * column],
                sd = parameters[(2 * column) + 1],
                constant = -Math.Log(sd * Math.Sqrt(Math.Tau)),
                slope = -0.5 / (sd * sd);
            int row = 0;
            if (priors.Length == 1)
            {
                Span<Lanes128> wide = MemoryMarshal.Cast<double, Lanes128>(logs);
                foreach (Lanes128 values in MemoryMarshal.Cast<double, Lanes128>(rows))
                {
                    Lanes128 square = (values - mean) * (values - mean);
                    wide[row++] = Lanes128.Less(-1.0, square) & ((square * slope) + constant);
                }

                row *= Lanes128.Count;
            }

            for (; row < logs.Length; row++)
            {
                logs[row] += rows[(row * priors.Length) + column] - mean is double gap and not double.NaN
                    ? constant + (slope * gap * gap)
                    : 0;
            }
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random) =>
        [.. parameters.ToArray().Chunk(2).Select(own => MathNet.Numerics.Distributions.Normal.Sample(random, own[0], own[1]))];

    /// <summary>A state's variance is expected near what successive values show, and its mean within two standard deviations of all the data.</summary>
    internal override Emission SuitedTo(Series series, int states)
    {
        RequireNumbers(series, Kind);
        return new NormalEmission(
            series.Columns,
            [
                .. series.Columns.Select(
                    (name, column) =>
                    {
                        double[] values = series.Known(column);
                        double mean = values.Average(),
                            variance = values.Average(value => (value - mean) * (value - mean));
                        double scale =
                            variance > 1e-24 * mean * mean && variance is > 1e-200 and < 1e200
                                ? Math.Min(variance / (states * states), NoiseOf(values))
                                : throw new SojournException(
                                    $"{Words.Quote(name)} is the same on every row, or too large to square, so it cannot tell states apart. Name another column with --observe."
                                );
                        return new Prior(mean, scale / (4 * variance), scale);
                    }
                ),
            ]
        );
    }

    /// <summary>The variance within a state, from the median jump so that changes of state do not count; from the mean where most values repeat.</summary>
    private static double NoiseOf(double[] values)
    {
        const double MedianOfChiSquare = 0.455;
        double[] halves = [.. values.Zip(values.Skip(1), (a, b) => (a - b) * (a - b) / 2).Order()];
        return halves[halves.Length / 2] > 0 ? halves[halves.Length / 2] / MedianOfChiSquare : halves.Average();
    }

    private (Prior Prior, double Shape) After(int column, ReadOnlySpan<double> statistics)
    {
        (Prior before, double count, double sum, double squares) = (
            priors[column],
            statistics[3 * column],
            statistics[(3 * column) + 1],
            statistics[(3 * column) + 2]
        );
        double weight = before.Weight + count;
        return (
            new Prior(before.Centre + (sum / weight), weight, before.Scale + (Math.Max(0, squares - (sum * sum / weight)) / 2)),
            Shape + (count / 2)
        );
    }

    /// <summary>The mean is normal about the centre as if from so many rows, and the variance inverse-gamma with this scale.</summary>
    internal readonly record struct Prior(double Centre, double Weight, double Scale);
}
