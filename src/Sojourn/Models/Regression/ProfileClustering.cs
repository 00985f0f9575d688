using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Models.Regression;

/// <summary>
/// Gathers weighted profiles into clusters with like hazards, so that a question need be solved only for the mean of each.
/// It starts from one cluster per group, so that groups are never mixed. It then splits the cluster with the most spread, again and
/// again, at the mean log hazard ratio of the transition on which that cluster varies most.
/// </summary>
internal sealed class ProfileClustering
{
    /// <summary>Many groups get more clusters than were asked for, or each group would shrink to its mean profile.</summary>
    private const int SplitsPerGroup = 7;
    private const int MaxSplitsForGroups = 4096;

    /// <summary>Added to each weight, so that a cluster of no weight has a mean too.</summary>
    private const double MinWeight = 1e-300;

    /// <summary>Log hazard ratios that are closer than this to their mean differ from it only by round-off.</summary>
    private const double RoundOff = 1e-12;

    private readonly CovariateView view;
    private readonly Profiles source;
    private readonly IReadOnlyList<(int Profile, double Weight)> members;
    private readonly Profile[] profiles;

    /// <summary>By transition and member, β·x at the posterior mean of β.</summary>
    private readonly double[][] logRatios;

    // Every member is in one cluster of these two. A cluster is a list of indices into the members, in rising order.
    private readonly List<int[]> indivisible = [];
    private readonly PriorityQueue<Split, double> divisible = new();

    private ProfileClustering(CovariateView view, Profiles source, IReadOnlyList<(int Profile, double Weight)> members)
    {
        this.view = view;
        this.source = source;
        this.members = members;
        profiles = [.. members.Select(member => view.ProfileOf(source, member.Profile))];
        logRatios = [.. view.Posteriors.SelectMany(posterior => posterior?.Transitions ?? []).Select(LogRatiosOf)];
    }

    private int ClusterCount => indivisible.Count + divisible.Count;

    /// <summary>At most about so many clusters, in the order of their first members.</summary>
    public static ProfileCluster[] Cluster(
        CovariateView view,
        Profiles source,
        IReadOnlyList<(int Profile, double Weight)> members,
        int maxClusters
    ) => new ProfileClustering(view, source, members).Run(maxClusters);

    private ProfileCluster[] Run(int maxClusters)
    {
        foreach (IGrouping<Group, int> group in Enumerable.Range(0, members.Count).GroupBy(member => profiles[member].Group))
        {
            Add([.. group]);
        }

        int groups = ClusterCount;
        int wanted = Math.Max(maxClusters, groups + Math.Min(SplitsPerGroup * (groups - 1), MaxSplitsForGroups));
        while (ClusterCount < wanted && divisible.Count > 0)
        {
            Split widest = divisible.Dequeue();
            Add(Array.FindAll(widest.Cluster, member => widest.LogRatios[member] <= widest.Mean));
            Add(Array.FindAll(widest.Cluster, member => widest.LogRatios[member] > widest.Mean));
        }

        IEnumerable<int[]> clusters = indivisible.Concat(divisible.UnorderedItems.Select(item => item.Element.Cluster));
        return [.. clusters.OrderBy(cluster => cluster[0]).Select(cluster => new ProfileCluster(KernelOf(cluster), cluster))];
    }

    private double[] LogRatiosOf(TransitionPosterior transition) =>
        Array.ConvertAll(profiles, profile => Math.Log(Coefficients.HazardRatio(transition.Fit.Beta, profile.Terms)));

    private void Add(int[] cluster)
    {
        Split? widest = logRatios.Select(ofTransition => SplitAlong(cluster, ofTransition)).MaxBy(split => split.Spread);
        if (widest is { Spread: > 0 } && widest.HasMembersOnBothSides())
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
        double mean = WeightedMean(cluster, member => values[member]);
        double spread = cluster.Sum(member => members[member].Weight * Math.Pow(values[member] - mean, 2));
        return new Split(cluster, values, mean, spread);
    }

    private double WeightedMean(int[] cluster, Func<int, double> value)
    {
        double weightedSum = cluster.Sum(member => (members[member].Weight + MinWeight) * value(member));
        return weightedSum / cluster.Sum(member => members[member].Weight + MinWeight);
    }

    private StateHazards[] KernelOf(int[] cluster)
    {
        int firstProfile = members[cluster[0]].Profile;
        if (Array.TrueForAll(cluster, member => members[member].Profile == firstProfile))
        {
            return view.KernelOf(source, firstProfile);
        }

        double[] meanTerms = new double[view.Design.Terms.Length];
        for (int term = 0; term < meanTerms.Length; term++)
        {
            meanTerms[term] = WeightedMean(cluster, member => profiles[member].Terms[term]);
        }

        return view.KernelOf(new Profile(profiles[cluster[0]].Group, meanTerms));
    }

    /// <summary>A way to cut a cluster in two.</summary>
    /// <param name="Cluster">The cluster.</param>
    /// <param name="LogRatios">Every member's log hazard ratio on one transition.</param>
    /// <param name="Mean">Their weighted mean in the cluster, which is where it is cut.</param>
    /// <param name="Spread">Their weighted sum of squares about that mean.</param>
    private sealed record Split(int[] Cluster, double[] LogRatios, double Mean, double Spread)
    {
        public bool HasMembersOnBothSides() =>
            Cluster.Any(member => LogRatios[member] > Mean + RoundOff) && Cluster.Any(member => LogRatios[member] <= Mean);
    }
}
