namespace Sojourn.Numerics;

/// <summary>The peak of a log density, and the normal law that has the same curvature there.</summary>
internal sealed record Mode(double[] Point, double Value, double[][] Covariance, double LogDeterminant)
{
    /// <summary>The Laplace approximation to the logarithm of the density's integral.</summary>
    public double LogIntegral => Value + (Point.Length * Math.Log(Math.Tau) / 2) - LogDeterminant;
}

/// <summary>Newton's method, with the Hessian from differences of gradients and a ridge wherever it is not concave.</summary>
internal static class ModeFinder
{
    private const int MaxIterations = 100;
    private const double Nudge = 1e-5;
    private const double LongestMove = 2;
    private const double SmallGain = 1e-4;

    public static Mode Find(ILogDensity density, double[] start, CancellationToken cancellation)
    {
        double[] point = start;
        for (int iteration = 0; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            (double value, double[] gradient, Cholesky curvature) = Expand(density, point);
            double[] move = [.. gradient];
            curvature.Solve(move);
            double gain = 0,
                longest = 0;
            for (int d = 0; d < move.Length; d++)
            {
                gain += move[d] * gradient[d] / 2;
                longest = Math.Max(longest, Math.Abs(move[d]));
            }

            double[]? better =
                gain > SmallGain && iteration < MaxIterations
                    ? Search(density, point, value, move, Math.Min(1, LongestMove / longest))
                    : null;
            if (better is null)
            {
                return new Mode(point, value, curvature.Inverse(), curvature.LogDeterminant);
            }

            point = better;
        }
    }

    private static (double Value, double[] Gradient, Cholesky Curvature) Expand(ILogDensity density, double[] point)
    {
        int size = point.Length;
        var points = new double[size + 1][];
        for (int d = 0; d < size; d++)
        {
            points[d] = [.. point];
            points[d][d] += Nudge;
        }

        points[size] = point;
        var gradients = new double[size + 1][];
        double value = density.Evaluate(points, gradients)[size];
        double[][] curvature = Cholesky.Zeros(size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = (gradients[size][j] - gradients[i][j] + gradients[size][i] - gradients[j][i]) / (2 * Nudge);
                curvature[i][j] = double.IsFinite(entry) ? Math.Clamp(entry, -1e100, 1e100) : 0;
            }
        }

        Cholesky? factor = Cholesky.TryFactor(curvature);
        for (double ridge = 0.25; factor is null; ridge *= 4)
        {
            factor = Cholesky.TryFactor(curvature, ridge);
        }

        return (value, gradients[size], factor);
    }

    /// <summary>The best of ever shorter moves, or null if none improves on the value.</summary>
    private static double[]? Search(ILogDensity density, double[] point, double value, double[] move, double length)
    {
        const int Trials = 8;
        for (int round = 0; round < 3; round++)
        {
            var trials = new double[Trials][];
            for (int i = 0; i < Trials; i++, length /= 2)
            {
                trials[i] = new double[point.Length];
                for (int d = 0; d < point.Length; d++)
                {
                    trials[i][d] = point[d] + (length * move[d]);
                }
            }

            double[] values = density.Evaluate(trials);
            double[]? best = null;
            for (int i = 0; i < Trials; i++)
            {
                (best, value) = values[i] > value ? (trials[i], values[i]) : (best, value);
            }

            if (best is not null)
            {
                return best;
            }
        }

        return null;
    }
}
