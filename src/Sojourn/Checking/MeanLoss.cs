namespace Sojourn.Checking;

/// <summary>One scored prediction: its weight, and the cluster, such as a subject, within which predictions may be correlated.</summary>
internal readonly record struct ScoredCase(int Cluster, double Weight);

/// <summary>A weighted mean of losses, with its cluster-robust standard error.</summary>
internal readonly record struct MeanLoss(double Mean, double StandardError)
{
    public static MeanLoss Of(ScoredCase[] cases, Func<int, double> lossOf)
    {
        IEnumerable<int> all = Enumerable.Range(0, cases.Length);
        double totalWeight = cases.Sum(scored => scored.Weight);
        double mean = all.Sum(i => cases[i].Weight * lossOf(i)) / totalWeight;

        double ResidualOf(IEnumerable<int> cluster) => cluster.Sum(i => cases[i].Weight * (lossOf(i) - mean));
        double[] residuals = [.. all.GroupBy(i => cases[i].Cluster).Select(ResidualOf)];
        double squares = residuals.Sum(residual => residual * residual);
        return new MeanLoss(mean, Math.Sqrt(squares * residuals.Length / Math.Max(1, residuals.Length - 1)) / totalWeight);
    }
}
