using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>A fitted panel model as seen under some given values. It makes the kernel of each profile.</summary>
/// <param name="Posterior">The samples.</param>
/// <param name="Risks">Each state's expected stays.</param>
/// <param name="Given">The values that replace the subjects' own.</param>
/// <param name="FollowsClock">Whether the hazards follow each subject's clock.</param>
internal sealed record PanelView(PanelPosterior Posterior, RiskTable[] Risks, GivenValues Given, bool FollowsClock)
{
    public Design Design => Posterior.Terms.Design;

    /// <summary>The kernel at the given values and the average of the rest. The terms are centred, so theirs are zero.</summary>
    public StateHazards[] TypicalKernel() => KernelOf(Given.ApplyTo(new Profile(Group.Shared, new double[Design.Terms.Length])));

    public StateHazards[] KernelOf(Profiles profiles, int number) => KernelOf(ProfileOf(profiles, number));

    /// <summary>Gathers subjects by their log hazard ratios on each transition. Groups are never mixed.</summary>
    public ProfileCluster[] Cluster(Profiles source, IReadOnlyList<(int Profile, double Weight)> members, int maxClusters)
    {
        Profile[] profiles = [.. members.Select(member => ProfileOf(source, member.Profile))];
        Entry[][] rows = Array.ConvertAll(profiles, Posterior.Terms.ProfileRow);
        double[] LogRatiosOf(int transition) =>
            Array.ConvertAll(rows, row => Entry.Dot(row, Posterior.BlockOf(Posterior.Mean, transition)));
        double[][] logRatios = [.. Enumerable.Range(0, Posterior.Terms.TransitionCount).Select(LogRatiosOf)];

        var clustering = new Clustering([.. members.Select(member => member.Weight)], logRatios);
        IEnumerable<int[]> groups = Enumerable.Range(0, members.Count).GroupBy(i => profiles[i].Group, (_, alike) => alike.ToArray());
        return Array.ConvertAll(clustering.Run(groups, maxClusters), cluster => new ProfileCluster(KernelOf(MeanOf(cluster)), cluster));

        Profile MeanOf(int[] cluster) =>
            new(
                profiles[cluster[0]].Group,
                [.. Design.Terms.Select((_, term) => clustering.WeightedMean(cluster, i => profiles[i].Terms[term]))]
            );
    }

    /// <summary>New subjects resemble some others at their first visits. With a clock, each share also has one first state.</summary>
    public KernelShare[] Population(Profiles profiles, Tally[] firstStays)
    {
        double total = firstStays.Sum(stay => stay.Count);
        List<KernelShare> shares = [];
        foreach (Tally[] alike in firstStays.GroupBy(stay => FollowsClock ? stay.Key.State : 0, (_, stays) => stays.ToArray()))
        {
            int maxClusters = (int)Math.Ceiling(Model.MaxRepresentatives * alike.Sum(stay => stay.Count) / total);
            foreach (
                ProfileCluster cluster in Cluster(profiles, Array.ConvertAll(alike, stay => (stay.Key.Profile, stay.Count)), maxClusters)
            )
            {
                double share = cluster.Members.Sum(member => alike[member].Count) / total;
                Position? first = FollowsClock ? new Position(alike[0].Key.State, 0, UnknownStart: false, share) : null;
                shares.Add(new KernelShare(cluster.Kernel, share) { First = first });
            }
        }

        return [.. shares];
    }

    private Profile ProfileOf(Profiles profiles, int number) => Given.ApplyTo(Design.ProfileOf(profiles, number));

    private StateHazards[] KernelOf(Profile profile)
    {
        StateHazards HazardsOf(int[] exits, int state) =>
            exits.Length == 0 ? KnownHazards.Absorbing : new PanelHazards(Posterior, state, profile, Risks[state], FollowsClock);

        return [.. Posterior.Terms.Exits.Select(HazardsOf)];
    }
}
