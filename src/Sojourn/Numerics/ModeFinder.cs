namespace Sojourn.Numerics;

/// <summary>
/// Finds the mode of a log density by Newton's method with a line search. The Hessian comes from finite differences of gradients,
/// and gets a ridge wherever the density is not log-concave.
/// </summary>
internal static class ModeFinder
{
    private const int MaxIterations = 100;

    /// <summary>The step of the finite differences.</summary>
    private const double DifferenceStep = 1e-5;

    /// <summary>No coordinate changes by more than this in one iteration.</summary>
    private const double MaxCoordinateChange = 2;

    /// <summary>The search ends when a Newton step promises to raise the log density by no more than this.</summary>
    private const double GainTolerance = 1e-4;

    /// <summary>Entries of the curvature are cut to this size, so that their products stay finite.</summary>
    private const double MaxCurvature = 1e100;

    public static Mode Find(ILogDensity density, double[] start, CancellationToken cancellation)
    {
        double[] point = start;
        for (int iteration = 0; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Expansion here = Expand(density, point);
            double[]? better = iteration < MaxIterations ? TakeNewtonStep(density, here) : null;
            if (better is null)
            {
                return new Mode(point, here.Value, here.Curvature.Inverse(), here.Curvature.LogDeterminant);
            }

            point = better;
        }
    }

    private static Expansion Expand(ILogDensity density, double[] point)
    {
        // One call evaluates a neighbour along each axis and, last, the point itself.
        int dimension = point.Length;
        var points = new double[dimension + 1][];
        for (int d = 0; d < dimension; d++)
        {
            points[d] = [.. point];
            points[d][d] += DifferenceStep;
        }

        points[dimension] = point;
        var gradients = new double[dimension + 1][];
        double value = density.Evaluate(points, gradients)[dimension];
        double[] gradient = gradients[dimension];

        double[][] curvature = Cholesky.Zeros(dimension);
        for (int i = 0; i < dimension; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                // The mean of the differences along axes i and j, which makes the matrix symmetric.
                double entry = (gradient[j] - gradients[i][j] + gradient[i] - gradients[j][i]) / (2 * DifferenceStep);
                curvature[i][j] = double.IsFinite(entry) ? Math.Clamp(entry, -MaxCurvature, MaxCurvature) : 0;
            }
        }

        return new Expansion(point, value, gradient, FactorWithRidge(curvature));
    }

    /// <summary>Factors a matrix, with an ever larger ridge while it is not positive definite.</summary>
    private static Cholesky FactorWithRidge(double[][] matrix)
    {
        const double FirstRidge = 0.25;
        const double RidgeGrowth = 4;
        Cholesky? factor = Cholesky.TryFactor(matrix);
        double ridge = FirstRidge;
        while (factor is null)
        {
            factor = Cholesky.TryFactor(matrix, ridge);
            ridge *= RidgeGrowth;
        }

        return factor;
    }

    /// <summary>A higher point in the Newton direction, or null where the search has converged.</summary>
    private static double[]? TakeNewtonStep(ILogDensity density, Expansion here)
    {
        double[] step = [.. here.Gradient];
        here.Curvature.Solve(step);

        double promisedGain = 0;
        double largestChange = 0;
        for (int d = 0; d < step.Length; d++)
        {
            promisedGain += step[d] * here.Gradient[d] / 2;
            largestChange = Math.Max(largestChange, Math.Abs(step[d]));
        }

        double fraction = Math.Min(1, MaxCoordinateChange / largestChange);
        return promisedGain > GainTolerance ? SearchLine(density, here, step, fraction) : null;
    }

    /// <summary>
    /// Tries a fraction of the step, then half of that, and so on, a round at a time. Gives the best point of the first round that
    /// finds a higher one, or null if none does.
    /// </summary>
    private static double[]? SearchLine(ILogDensity density, Expansion here, double[] step, double fraction)
    {
        const int MaxRounds = 3;
        const int TrialsPerRound = 8;
        for (int round = 0; round < MaxRounds; round++)
        {
            var trials = new double[TrialsPerRound][];
            for (int i = 0; i < TrialsPerRound; i++)
            {
                trials[i] = new double[step.Length];
                for (int d = 0; d < step.Length; d++)
                {
                    trials[i][d] = here.Point[d] + (fraction * step[d]);
                }

                fraction /= 2;
            }

            double[] values = density.Evaluate(trials);
            double[]? best = null;
            double bestValue = here.Value;
            for (int i = 0; i < TrialsPerRound; i++)
            {
                if (values[i] > bestValue)
                {
                    best = trials[i];
                    bestValue = values[i];
                }
            }

            if (best is not null)
            {
                return best;
            }
        }

        return null;
    }

    /// <summary>The second-order Taylor expansion of the log density about a point. The curvature is the negative Hessian.</summary>
    private readonly record struct Expansion(double[] Point, double Value, double[] Gradient, Cholesky Curvature);
}
