namespace Sojourn.Numerics;

/// <summary>
/// Turns a log density into weighted points by adaptive importance sampling. The proposal has logistic tails and evenly spread
/// points. It starts at the Laplace approximation, and pilot runs move it toward their weighted moments. The user's seed plays no part.
/// </summary>
internal static class ImportanceSampler
{
    private const int FinalPoints = 1024;
    private const int PilotPoints = 256;
    private const int MaxPilots = 3;

    /// <summary>The logistic distribution of this scale is the nearest to the standard normal.</summary>
    private const double LogisticScale = 0.58;

    /// <summary>The proposal is left as it is once more than this share of a pilot's points is effective.</summary>
    private const double GoodEffectiveShare = 0.75;

    /// <summary>Weights are tempered, toward the proposal itself, until at least this share of the points is effective.</summary>
    private const double MinEffectiveShare = 0.1;

    /// <summary>Beside a pilot's moments, those of its proposal count as this many effective points for each dimension.</summary>
    private const int ProposalPointsPerDimension = 4;

    /// <summary>Points with no more than this share of the total weight are left out of the result.</summary>
    private const double NegligibleWeight = 1e-9;

    /// <summary>Stands for a weight of zero. It is finite, so that the difference of two log weights is never NaN.</summary>
    private const double LogOfZeroWeight = -1e300;

    public static Mixture Sample(ILogDensity density, Mode mode, CancellationToken cancellation)
    {
        var proposal = new Proposal(mode.Point, mode.Covariance);
        for (int pilot = 1; pilot <= MaxPilots; pilot++)
        {
            cancellation.ThrowIfCancellationRequested();
            WeightedSample sample = Draw(density, proposal, PilotPoints, key: (ulong)pilot);
            TemperedWeights tempered = Temper(sample.LogWeights);
            if (tempered.EffectivePoints > GoodEffectiveShare * PilotPoints)
            {
                break;
            }

            proposal = MoveToward(proposal, sample.Points, tempered);
        }

        return ToMixture(Draw(density, proposal, FinalPoints, key: 0));
    }

    private static WeightedSample Draw(ILogDensity density, Proposal proposal, int count, ulong key)
    {
        int dimension = proposal.Centre.Length;
        Cholesky spread = FactorCovariance(proposal);
        double logJacobian = spread.LogDeterminant + (dimension * Math.Log(LogisticScale));

        double[][] points = HaltonPoints.InUnitCube(count, dimension, key);
        double[] logProposal = new double[count];
        for (int i = 0; i < count; i++)
        {
            // The standard logistic quantile of u is log(u/(1 − u)), and the density there is u·(1 − u).
            double[] point = points[i];
            logProposal[i] = -logJacobian;
            for (int d = 0; d < dimension; d++)
            {
                double u = point[d];
                logProposal[i] += Math.Log(u * (1 - u));
                point[d] = LogisticScale * Math.Log(u / (1 - u));
            }

            spread.Multiply(point);
            for (int d = 0; d < dimension; d++)
            {
                // Single precision is ample, and halves the size of a model file.
                point[d] = (float)(point[d] + proposal.Centre[d]);
            }
        }

        double[] logTarget = density.Evaluate(points);
        double[] logWeights = new double[count];
        for (int i = 0; i < count; i++)
        {
            logWeights[i] = double.IsFinite(logTarget[i]) ? logTarget[i] - logProposal[i] : LogOfZeroWeight;
        }

        return new WeightedSample(points, logWeights);
    }

    /// <summary>
    /// Factors the covariance, with an ever larger ridge while it is not positive definite. If no ridge below 1 is enough, the
    /// ridge alone serves as the covariance.
    /// </summary>
    private static Cholesky FactorCovariance(Proposal proposal)
    {
        const double FirstRidge = 1e-14;
        const double RidgeGrowth = 100;
        Cholesky? factor = Cholesky.TryFactor(proposal.Covariance);
        double ridge = FirstRidge;
        while (factor is null)
        {
            double[][] matrix = ridge < 1 ? proposal.Covariance : Cholesky.Zeros(proposal.Centre.Length);
            factor = Cholesky.TryFactor(matrix, ridge);
            ridge *= RidgeGrowth;
        }

        return factor;
    }

    /// <summary>Raises the weights to ever lower powers, starting from 1, until enough points are effective.</summary>
    private static TemperedWeights Temper(double[] logWeights)
    {
        const double PowerDecay = 0.8;
        const double MinPower = 1e-3;
        double maxLogWeight = logWeights.Max();
        double[] weights = new double[logWeights.Length];
        double power = 1;
        while (true)
        {
            double sum = 0;
            double sumOfSquares = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] = Math.Exp(power * (logWeights[i] - maxLogWeight));
                sum += weights[i];
                sumOfSquares += weights[i] * weights[i];
            }

            // Kish's effective sample size.
            double effectivePoints = sum * sum / sumOfSquares;
            if (effectivePoints >= MinEffectiveShare * weights.Length || power < MinPower)
            {
                return new TemperedWeights(Array.ConvertAll(weights, weight => weight / sum), effectivePoints);
            }

            power *= PowerDecay;
        }
    }

    /// <summary>Averages a proposal's moments with a pilot's, which count for more as more of its points are effective.</summary>
    private static Proposal MoveToward(Proposal proposal, double[][] points, TemperedWeights tempered)
    {
        int dimension = proposal.Centre.Length;
        double[] weights = tempered.Weights;
        double pilotShare = tempered.EffectivePoints / (tempered.EffectivePoints + (ProposalPointsPerDimension * dimension));

        double[] centre = new double[dimension];
        for (int d = 0; d < dimension; d++)
        {
            centre[d] = (1 - pilotShare) * proposal.Centre[d];
            for (int i = 0; i < points.Length; i++)
            {
                centre[d] += pilotShare * weights[i] * points[i][d];
            }
        }

        double[][] covariance = Cholesky.Zeros(dimension);
        for (int row = 0; row < dimension; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double entry = (1 - pilotShare) * proposal.Covariance[row][column];
                for (int i = 0; i < points.Length; i++)
                {
                    entry += pilotShare * weights[i] * (points[i][row] - centre[row]) * (points[i][column] - centre[column]);
                }

                covariance[row][column] = entry;
            }
        }

        return new Proposal(centre, covariance);
    }

    private static Mixture ToMixture(WeightedSample sample)
    {
        double[] weights = Temper(sample.LogWeights).Weights;
        var keptPoints = new List<double[]>();
        var keptWeights = new List<double>();
        double logTotalWeight = double.NegativeInfinity;
        for (int i = 0; i < weights.Length; i++)
        {
            logTotalWeight = LaneMath.LogAdd(logTotalWeight, sample.LogWeights[i]);
            if (weights[i] > NegligibleWeight)
            {
                keptPoints.Add(sample.Points[i]);
                keptWeights.Add((float)weights[i]);
            }
        }

        // The mean of the weights before tempering estimates the integral of the density.
        double logEvidence = logTotalWeight - Math.Log(FinalPoints);
        return new Mixture([.. keptPoints], [.. keptWeights], logEvidence);
    }

    /// <summary>Where the points are placed. Only the lower triangle of the covariance is read.</summary>
    private readonly record struct Proposal(double[] Centre, double[][] Covariance);

    /// <summary>Points, each with the logarithm of the target density over the proposal's.</summary>
    private readonly record struct WeightedSample(double[][] Points, double[] LogWeights);

    /// <summary>Weights that add up to 1, and how many equally weighted points they are worth.</summary>
    private readonly record struct TemperedWeights(double[] Weights, double EffectivePoints);
}
