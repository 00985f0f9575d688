using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>
/// Gathers weighted profiles into clusters with like hazards, so that a question need be solved only for the mean of each. Their
/// coordinates are their log hazard ratios on each transition, and groups are never mixed.
/// </summary>
internal static class ProfileClustering
{
    /// <summary>At most about so many clusters, in the order of their first members.</summary>
    public static ProfileCluster[] Cluster(
        CovariateView view,
        Profiles source,
        IReadOnlyList<(int Profile, double Weight)> members,
        int maxClusters
    )
    {
        Profile[] profiles = [.. members.Select(member => view.ProfileOf(source, member.Profile))];
        double[][] logRatios = [.. view.Posteriors.SelectMany(posterior => posterior?.Transitions ?? []).Select(LogRatiosOf)];
        var clustering = new Clustering([.. members.Select(member => member.Weight)], logRatios);
        IEnumerable<int[]> groups = Enumerable.Range(0, members.Count).GroupBy(i => profiles[i].Group, (_, alike) => alike.ToArray());
        return Array.ConvertAll(clustering.Run(groups, maxClusters), cluster => new ProfileCluster(KernelOf(cluster), cluster));

        double[] LogRatiosOf(TransitionPosterior transition) =>
            Array.ConvertAll(profiles, profile => Math.Log(Coefficients.HazardRatio(transition.Fit.Beta, profile.Terms)));

        StateHazards[] KernelOf(int[] cluster)
        {
            int firstProfile = members[cluster[0]].Profile;
            if (Array.TrueForAll(cluster, member => members[member].Profile == firstProfile))
            {
                return view.KernelOf(source, firstProfile);
            }

            double[] meanTerms = new double[view.Design.Terms.Length];
            for (int term = 0; term < meanTerms.Length; term++)
            {
                meanTerms[term] = clustering.WeightedMean(cluster, member => profiles[member].Terms[term]);
            }

            return view.KernelOf(new Profile(profiles[cluster[0]].Group, meanTerms));
        }
    }
}
