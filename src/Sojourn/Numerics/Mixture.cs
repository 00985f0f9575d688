namespace Sojourn.Numerics;

/// <summary>The posterior of hyper-parameters as weighted points. Given any one of them, the rest of the posterior is conjugate.</summary>
internal sealed class Mixture
{
    private readonly double[] cumulative;

    /// <param name="points">The values of θ.</param>
    /// <param name="weights">Their weights, on any scale.</param>
    /// <param name="logEvidence">The log marginal likelihood, with θ integrated out.</param>
    public Mixture(double[][] points, double[] weights, double logEvidence)
    {
        (Points, Weights, LogEvidence) = (points, weights, logEvidence);
        cumulative = new double[weights.Length];
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            cumulative[i] = sum += weights[i];
        }
    }

    public double[][] Points { get; }

    public double[] Weights { get; }

    public double LogEvidence { get; }

    /// <summary>How many equally weighted points these are worth.</summary>
    public double EffectivePoints => cumulative[^1] * cumulative[^1] / Weights.Sum(weight => weight * weight);

    public double[] Mean() => [.. Points[0].Select((_, d) => Points.Select((point, i) => Weights[i] * point[d]).Sum() / cumulative[^1])];

    /// <summary>The point that a uniform number picks.</summary>
    public double[] Pick(double uniform)
    {
        int found = Array.BinarySearch(cumulative, uniform * cumulative[^1]);
        return Points[Math.Min(found < 0 ? ~found : found, Points.Length - 1)];
    }
}
