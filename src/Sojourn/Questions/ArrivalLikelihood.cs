using MathNet.Numerics;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Questions;

/// <summary>
/// The negative binomial likelihood of counts of arrivals: each is Poisson, with its rate multiplied by a gamma factor of mean 1.
/// </summary>
/// <param name="counts">The count in each cell.</param>
/// <param name="rows">Each cell's entries.</param>
/// <param name="offset">The log rate where every coefficient is zero.</param>
/// <param name="columns">The number of coefficients.</param>
internal sealed class ArrivalLikelihood(double[] counts, Entry[][] rows, double offset, int columns) : ILogLikelihood
{
    /// <summary>The factor's possible shapes. They give it standard deviations from 0.01 to 3, evenly spaced in logs.</summary>
    public static readonly double[] Shapes = [.. Enumerable.Range(0, 41).Select(i => Math.Pow(0.01 * Math.Pow(300, i / 40.0), -2))];

    private readonly double[] means = new double[counts.Length];

    /// <summary>The shape under which the coefficients are fitted.</summary>
    public double Shape { get; set; } = Shapes[Shapes.Length / 2];

    public double MoveTo(double[] coefficients)
    {
        double sum = 0;
        for (int cell = 0; cell < counts.Length; cell++)
        {
            double logMean = offset + Entry.Dot(rows[cell], coefficients);
            means[cell] = Math.Exp(logMean);
            sum += (counts[cell] * logMean) - ((counts[cell] + Shape) * Math.Log(1 + (means[cell] / Shape)));
        }

        return sum;
    }

    public double[] Gradient()
    {
        double[] gradient = new double[columns];
        for (int cell = 0; cell < counts.Length; cell++)
        {
            Entry.AddScaled((counts[cell] - means[cell]) / (1 + (means[cell] / Shape)), rows[cell], gradient);
        }

        return gradient;
    }

    public double[][] Information()
    {
        double[][] information = [.. Enumerable.Range(0, columns).Select(_ => new double[columns])];
        for (int cell = 0; cell < counts.Length; cell++)
        {
            double weight = means[cell] / (1 + (means[cell] / Shape));
            foreach (Entry entry in rows[cell])
            {
                Entry.AddScaled(weight * entry.Value, rows[cell], information[entry.Column]);
            }
        }

        return information;
    }

    /// <summary>The posterior probability of each shape, from the latest cells at the present coefficients.</summary>
    public double[] ShapeProbabilities(int latestCells)
    {
        double[] logs = Array.ConvertAll(Shapes, shape =>
        {
            double sum = 0;
            for (int cell = Math.Max(0, counts.Length - latestCells); cell < counts.Length; cell++)
            {
                double count = counts[cell];
                sum +=
                    count > 0 ? SpecialFunctions.GammaLn(count + shape) - SpecialFunctions.GammaLn(shape) - (count * Math.Log(shape)) : 0;
                sum -= (count + shape) * Math.Log(1 + (means[cell] / shape));
            }

            return sum;
        });
        double logTotal = logs.Aggregate(LaneMath.LogAdd);
        return Array.ConvertAll(logs, log => Math.Exp(log - logTotal));
    }
}
