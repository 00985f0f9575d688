using System.Collections.Concurrent;
using Sojourn.Hazards;

namespace Sojourn.Models.Regression;

/// <summary>A fitted regression as seen under some given values: the kernel of each profile, and a few that stand for many.</summary>
internal sealed class CovariateView
{
    /// <summary>Many groups get more sets than that, or each would shrink to its mean profile.</summary>
    private const int SplitsPerGroup = 7,
        MaxSplits = 4096;

    private readonly ConcurrentDictionary<int, StateHazards[]> kernels = [];
    private readonly double[] givenTerms;
    private readonly Profile typical;

    /// <param name="design">The profiles of the data.</param>
    /// <param name="states">Each state's posterior; null for an absorbing one.</param>
    /// <param name="given">The values that replace the subjects' own.</param>
    public CovariateView(Design design, RegressionPosterior?[] states, IReadOnlyDictionary<string, string> given)
    {
        (Design, States, Given) = (design, states, given);
        (Group, givenTerms) = design.Encode(given, Notes);
        typical = new Profile(Group ?? Profile.Shared, Array.ConvertAll(givenTerms, value => double.IsNaN(value) ? 0 : value));
        TypicalKernel = KernelOf(typical);
    }

    public Design Design { get; }

    public RegressionPosterior?[] States { get; }

    public IReadOnlyDictionary<string, string> Given { get; }

    /// <summary>The group, if one is given.</summary>
    public int? Group { get; }

    public List<Note> Notes { get; } = [];

    /// <summary>The kernel at the given values and the average of the rest.</summary>
    public StateHazards[] TypicalKernel { get; }

    /// <summary>What a question about a new subject is averaged over.</summary>
    public string[] Averaged =>
        [
            .. Design
                .Terms.Where((_, term) => double.IsNaN(givenTerms[term]))
                .Select(term => term.Level is null ? term.Name : term.Name[..^(term.Level.Length + 1)])
                .Distinct(),
            .. Group is null && Design.By is not null ? [Design.By] : (string[])[],
        ];

    public StateHazards[] KernelOf(int profile) => kernels.GetOrAdd(profile, number => KernelOf(Seen(number)));

    /// <summary>
    /// Gathers weighted profiles into at most about so many sets with like hazards, each with the kernel of its mean profile.
    /// The set with the most spread is split, again and again, across its widest log hazard ratio. Groups are never mixed.
    /// </summary>
    public (StateHazards[] Kernel, int[] Members)[] Condense(IReadOnlyList<(int Profile, double Weight)> members, int most)
    {
        Profile[] profiles = [.. members.Select(member => Seen(member.Profile))];
        TransitionPosterior[] moves = [.. States.SelectMany(state => state?.Transitions ?? [])];
        double[][] logRatios =
        [
            .. moves.Select(move => Array.ConvertAll(profiles, profile => Math.Log(Coefficients.Ratio(move.Fit.Beta, profile.Terms)))),
        ];
        double Mean(int[] set, Func<int, double> value) =>
            set.Sum(i => (members[i].Weight + 1e-300) * value(i)) / set.Sum(i => members[i].Weight + 1e-300);

        var done = new List<int[]>();
        var open = new PriorityQueue<(int[] Set, double[] Along, double Middle), double>();
        void Offer(int[] set)
        {
            (double[] along, double middle, double spread) = logRatios
                .Select(own =>
                    Mean(set, i => own[i]) is double mean
                        ? (own, mean, set.Sum(i => members[i].Weight * Math.Pow(own[i] - mean, 2)))
                        : default
                )
                .DefaultIfEmpty(([], 0, 0))
                .MaxBy(split => split.Item3);
            if (spread > 0 && set.Any(i => along[i] > middle + 1e-12) && set.Any(i => along[i] <= middle))
            {
                open.Enqueue((set, along, middle), -spread);
            }
            else
            {
                done.Add(set);
            }
        }

        Enumerable.Range(0, members.Count).GroupBy(i => profiles[i].Group).ToList().ForEach(group => Offer([.. group]));
        int groups = done.Count + open.Count;
        most = Math.Max(most, groups + Math.Min(SplitsPerGroup * (groups - 1), MaxSplits));
        while (done.Count + open.Count < most && open.TryDequeue(out var widest, out _))
        {
            Offer(Array.FindAll(widest.Set, i => widest.Along[i] <= widest.Middle));
            Offer(Array.FindAll(widest.Set, i => widest.Along[i] > widest.Middle));
        }

        return
        [
            .. done.Concat(open.UnorderedItems.Select(item => item.Element.Set))
                .OrderBy(set => set[0])
                .Select(set =>
                    (
                        Array.TrueForAll(set, i => members[i].Profile == members[set[0]].Profile)
                            ? KernelOf(members[set[0]].Profile)
                            : KernelOf(
                                new Profile(
                                    profiles[set[0]].Group,
                                    [.. givenTerms.Select((_, term) => Mean(set, i => profiles[i].Terms[term]))]
                                )
                            ),
                        set
                    )
                ),
        ];
    }

    private Profile Seen(int number) =>
        new(
            Group ?? Design.Of[number].Group,
            [.. Design.Of[number].Terms.Select((own, term) => double.IsNaN(givenTerms[term]) ? own : givenTerms[term])]
        );

    private StateHazards[] KernelOf(Profile profile) =>
        Array.ConvertAll(States, state => state is null ? KnownHazards.Absorbing : (StateHazards)new ProportionalHazards(state, profile, typical));
}
