namespace Sojourn.Numerics;

/// <summary>
/// Turns a log density into weighted points. Evenly spread proposals with logistic tails start from the Laplace
/// approximation and are moved to the moments that their weights reveal. No seed of the user's enters.
/// </summary>
internal static class ImportanceSampler
{
    private const int Points = 1024,
        PilotPoints = 256,
        MaxPilots = 3;

    /// <summary>A logistic law of this scale is as near to the standard normal as one can be.</summary>
    private const double LogisticScale = 0.58;

    /// <summary>A pilot whose effective share of points is above this needs no moving.</summary>
    private const double GoodShare = 0.75;

    /// <summary>Weights are flattened, toward the proposal itself, until the effective share is at least this.</summary>
    private const double MinShare = 0.1;

    public static Mixture Sample(ILogDensity density, Mode mode, CancellationToken cancellation)
    {
        (double[] centre, double[][] covariance) = (mode.Point, mode.Covariance);
        for (int pilot = 0; pilot < MaxPilots; pilot++)
        {
            cancellation.ThrowIfCancellationRequested();
            (double[][] trial, double[] logWeights) = Propose(density, centre, covariance, PilotPoints, (ulong)pilot + 1);
            double[] weights = Flatten(logWeights, out double effective);
            if (effective > GoodShare * PilotPoints)
            {
                break;
            }

            (centre, covariance) = Moments(trial, weights, centre, covariance, trust: effective / (effective + (4 * centre.Length)));
        }

        (double[][] points, double[] logs) = Propose(density, centre, covariance, Points, 0);
        double[] final = Flatten(logs, out _);
        double logSum = double.NegativeInfinity;
        var kept = new List<double[]>();
        var keptWeights = new List<double>();
        for (int i = 0; i < Points; i++)
        {
            logSum = LaneMath.LogAdd(logSum, logs[i]);
            if (final[i] > 1e-9)
            {
                kept.Add(points[i]);
                keptWeights.Add((float)final[i]);
            }
        }

        return new Mixture([.. kept], [.. keptWeights], logSum - Math.Log(Points));
    }

    private static (double[][] Points, double[] LogWeights) Propose(
        ILogDensity density,
        double[] centre,
        double[][] covariance,
        int count,
        ulong key
    )
    {
        Cholesky? spread = Cholesky.TryFactor(covariance);
        for (double ridge = 1e-14; spread is null; ridge *= 100)
        {
            spread = Cholesky.TryFactor(ridge < 1 ? covariance : Cholesky.Zeros(centre.Length), ridge);
        }

        double[][] points = EvenPoints.InUnitCube(count, centre.Length, key);
        double[] logProposal = new double[count];
        double logVolume = spread.LogDeterminant + (centre.Length * Math.Log(LogisticScale));
        for (int i = 0; i < count; i++)
        {
            double[] point = points[i];
            logProposal[i] = -logVolume;
            for (int d = 0; d < point.Length; d++)
            {
                logProposal[i] += Math.Log(point[d] * (1 - point[d]));
                point[d] = LogisticScale * Math.Log(point[d] / (1 - point[d]));
            }

            spread.Multiply(point);
            for (int d = 0; d < point.Length; d++)
            {
                // Single precision is ample, and halves a model file.
                point[d] = (float)(point[d] + centre[d]);
            }
        }

        double[] logWeights = density.Evaluate(points);
        for (int i = 0; i < count; i++)
        {
            logWeights[i] = double.IsFinite(logWeights[i]) ? logWeights[i] - logProposal[i] : -1e300;
        }

        return (points, logWeights);
    }

    /// <summary>Weights that add up to 1, raised to the highest power up to 1 that leaves enough effective points.</summary>
    private static double[] Flatten(double[] logWeights, out double effective)
    {
        double highest = logWeights.Max();
        double[] weights = new double[logWeights.Length];
        for (double power = 1; ; power *= 0.8)
        {
            double sum = 0,
                squares = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                sum += weights[i] = Math.Exp(power * (logWeights[i] - highest));
                squares += weights[i] * weights[i];
            }

            effective = sum * sum / squares;
            if (effective >= MinShare * weights.Length || power < 1e-3)
            {
                return Array.ConvertAll(weights, weight => weight / sum);
            }
        }
    }

    private static (double[] Centre, double[][] Covariance) Moments(
        double[][] points,
        double[] weights,
        double[] centre,
        double[][] covariance,
        double trust
    )
    {
        int size = centre.Length;
        double[] mean = new double[size];
        for (int d = 0; d < size; d++)
        {
            mean[d] = (1 - trust) * centre[d];
            for (int i = 0; i < points.Length; i++)
            {
                mean[d] += trust * weights[i] * points[i][d];
            }
        }

        double[][] spread = Cholesky.Zeros(size);
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                spread[a][b] = (1 - trust) * covariance[a][b];
                for (int i = 0; i < points.Length; i++)
                {
                    spread[a][b] += trust * weights[i] * (points[i][a] - mean[a]) * (points[i][b] - mean[b]);
                }
            }
        }

        return (mean, spread);
    }
}
