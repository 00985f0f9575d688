using MathNet.Numerics.Distributions;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>Finds the mode of the coefficients by Fisher's scoring, and draws them from the normal distribution around it.</summary>
internal sealed class PanelLearner(PanelTerms terms, PanelSubject[] subjects, FitOptions options, CancellationToken cancellation)
    : ILaneJob<ILogLikelihood>
{
    /// <summary>The end of a 95% band then has an error of about a tenth of a standard deviation.</summary>
    private const int SampleCount = 512;

    /// <summary>Most fits settle in about ten.</summary>
    private const int MaxSteps = 100;

    /// <summary>Samples are rounded to so many decimals, which shortens a model file and loses nothing of use.</summary>
    private const int Decimals = 5;

    /// <summary>The posterior mode alone.</summary>
    public double[] Mode() => Search().Fit.Coefficients;

    public PanelPosterior Learn(long seed)
    {
        if (terms.All.ColumnCount == 0)
        {
            return new PanelPosterior(
                terms,
                Samples:
                [
                    [],
                ],
                GroupScales: [],
                HasSettled: true
            );
        }

        (PenalisedFit fit, bool hasSettled) = Search();
        double[] groupScales = Array.ConvertAll(terms.GroupTerms, groups => groups.Count == 0 ? 0 : fit.ScaleOf(groups).Scale);
        double[][] samples = DrawAround(fit.Coefficients, fit.Posterior().CovarianceFactor(), new SeededRandom((ulong)seed));
        return new PanelPosterior(terms, samples, groupScales, hasSettled);
    }

    ILogLikelihood ILaneJob<ILogLikelihood>.Run<V>() => new PanelLikelihood<V>(terms, subjects, options.Threads, cancellation);

    /// <summary>The draws come in mirrored pairs, so that their mean is exact.</summary>
    private static double[][] DrawAround(double[] centre, Triangle covariance, Random random)
    {
        List<double[]> samples = [];
        double[] normals = new double[centre.Length];
        while (samples.Count < SampleCount)
        {
            Normal.Samples(random, normals, mean: 0, stddev: 1);
            double[] shifts = Array.ConvertAll(covariance.Rows, row => Dense.Dot(row, normals));
            samples.Add([.. centre.Zip(shifts, (middle, shift) => Math.Round(middle + shift, Decimals))]);
            samples.Add([.. centre.Zip(shifts, (middle, shift) => Math.Round(middle - shift, Decimals))]);
        }

        return [.. samples];
    }

    private (PenalisedFit Fit, bool HasSettled) Search()
    {
        var fit = new PenalisedFit(terms.All, LaneWidth.Widest.Run(this));
        bool hasSettled = terms.All.ColumnCount == 0;
        for (int step = 1; step <= MaxSteps && !hasSettled; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            hasSettled = fit.Step();

            // The number of steps is not known beforehand, so each takes a share of what is left.
            options.Progress?.Report(1 - Math.Pow(0.85, step));
        }

        return (fit, hasSettled);
    }
}
