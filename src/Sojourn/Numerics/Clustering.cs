namespace Sojourn.Numerics;

/// <summary>
/// Gathers weighted points into clusters. It splits the cluster with the most spread, again and again, at the mean of the coordinate
/// in which that cluster varies most. A cluster is a list of indices into the points, in rising order.
/// </summary>
/// <param name="weights">The weight of each point.</param>
/// <param name="coordinates">The points, by coordinate and then by point.</param>
internal sealed class Clustering(double[] weights, double[][] coordinates)
{
    /// <summary>Many parts get more clusters than were asked for, or each part would shrink to its mean.</summary>
    private const int SplitsPerPart = 7;
    private const int MaxSplitsForParts = 4096;

    /// <summary>Added to each weight, so that a cluster of no weight has a mean too.</summary>
    private const double MinWeight = 1e-300;

    /// <summary>Values that are closer than this to their mean differ from it only by round-off.</summary>
    private const double RoundOff = 1e-12;

    // Every point is in one cluster of these two.
    private readonly List<int[]> indivisible = [];
    private readonly PriorityQueue<Split, double> divisible = new();

    private int ClusterCount => indivisible.Count + divisible.Count;

    /// <summary>At most about so many clusters, in the order of their first points.</summary>
    /// <param name="parts">The clusters to start from, which are never mixed.</param>
    /// <param name="maxClusters">How many are wanted.</param>
    public int[][] Run(IEnumerable<int[]> parts, int maxClusters)
    {
        foreach (int[] part in parts)
        {
            Add(part);
        }

        int partCount = ClusterCount;
        int wanted = Math.Max(maxClusters, partCount + Math.Min(SplitsPerPart * (partCount - 1), MaxSplitsForParts));
        while (ClusterCount < wanted && divisible.Count > 0)
        {
            Split widest = divisible.Dequeue();
            Add(Array.FindAll(widest.Cluster, point => widest.Values[point] <= widest.Mean));
            Add(Array.FindAll(widest.Cluster, point => widest.Values[point] > widest.Mean));
        }

        IEnumerable<int[]> clusters = indivisible.Concat(divisible.UnorderedItems.Select(item => item.Element.Cluster));
        return [.. clusters.OrderBy(cluster => cluster[0])];
    }

    public double WeightedMean(int[] cluster, Func<int, double> value)
    {
        double weightedSum = cluster.Sum(point => (weights[point] + MinWeight) * value(point));
        return weightedSum / cluster.Sum(point => weights[point] + MinWeight);
    }

    private void Add(int[] cluster)
    {
        Split? widest = coordinates.Select(values => SplitAlong(cluster, values)).MaxBy(split => split.Spread);
        if (widest is { Spread: > 0 } && widest.HasPointsOnBothSides())
        {
            // The queue gives the lowest priority first.
            divisible.Enqueue(widest, -widest.Spread);
        }
        else
        {
            indivisible.Add(cluster);
        }
    }

    private Split SplitAlong(int[] cluster, double[] values)
    {
        double mean = WeightedMean(cluster, point => values[point]);
        double spread = cluster.Sum(point => weights[point] * Math.Pow(values[point] - mean, 2));
        return new Split(cluster, values, mean, spread);
    }

    /// <summary>A way to cut a cluster in two.</summary>
    /// <param name="Cluster">The cluster.</param>
    /// <param name="Values">One coordinate of every point.</param>
    /// <param name="Mean">Its weighted mean in the cluster, which is where that is cut.</param>
    /// <param name="Spread">Its weighted sum of squares about that mean.</param>
    private sealed record Split(int[] Cluster, double[] Values, double Mean, double Spread)
    {
        public bool HasPointsOnBothSides() =>
            Cluster.Any(point => Values[point] > Mean + RoundOff) && Cluster.Any(point => Values[point] <= Mean);
    }
}
