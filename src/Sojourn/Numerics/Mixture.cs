namespace Sojourn.Numerics;

/// <summary>
/// The posterior of the hyper-parameters θ as weighted points. Given any one of them, the rest of the posterior is conjugate.
/// </summary>
internal sealed class Mixture
{
    private readonly double[] cumulativeWeights;

    /// <param name="points">The values of θ.</param>
    /// <param name="weights">Their weights, on any scale.</param>
    /// <param name="logEvidence">The log marginal likelihood, with θ integrated out.</param>
    public Mixture(double[][] points, double[] weights, double logEvidence)
    {
        Points = points;
        Weights = weights;
        LogEvidence = logEvidence;

        cumulativeWeights = new double[weights.Length];
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i];
            cumulativeWeights[i] = sum;
        }
    }

    public double[][] Points { get; }

    public double[] Weights { get; }

    public double LogEvidence { get; }

    /// <summary>Kish's effective sample size: how many equally weighted points these are worth.</summary>
    public double EffectivePoints => TotalWeight * TotalWeight / Weights.Sum(weight => weight * weight);

    private double TotalWeight => cumulativeWeights[^1];

    /// <summary>The posterior mean of θ.</summary>
    public double[] Mean()
    {
        double[] mean = new double[Points[0].Length];
        for (int d = 0; d < mean.Length; d++)
        {
            double weightedSum = 0;
            for (int i = 0; i < Points.Length; i++)
            {
                weightedSum += Weights[i] * Points[i][d];
            }

            mean[d] = weightedSum / TotalWeight;
        }

        return mean;
    }

    /// <summary>Draws a point by inversion: the first whose cumulative share of the weight reaches the uniform number.</summary>
    public double[] Pick(double uniform)
    {
        int found = Array.BinarySearch(cumulativeWeights, uniform * TotalWeight);
        int index = found < 0 ? ~found : found;
        return Points[Math.Min(index, Points.Length - 1)];
    }
}
