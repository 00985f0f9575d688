using System.Runtime.InteropServices;
using MathNet.Numerics;
using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// A few subjects that stand for all that may enter: they begin as those of the data did, and differ as much among themselves.
/// </summary>
internal static class Entrants
{
    /// <summary>Each representative costs a whole recursion, so there are fewer than a plain regression has.</summary>
    private const int MaxRepresentatives = 24;

    public static KernelShare[] Of(ContextView view, Cohort cohort, Subject[] members)
    {
        Entrant[] representatives = Represent(view, cohort, members);
        if (view.Fit.HasFrailty)
        {
            // Even subjects that begin alike then need several representatives.
            representatives = [.. representatives.SelectMany(Copies)];
        }

        double[] weights = Array.ConvertAll(representatives, entrant => entrant.First.Weight);
        Dictionary<TransitionPosterior, double[]> factors = view
            .Fit.Transitions.Select((transition, number) => (transition, Factors(transition.Frailty, weights, number)))
            .ToDictionary();

        KernelShare ShareOf(Entrant entrant, int index)
        {
            OwnFactor[] FactorsIn(StatePosterior state) =>
                Array.ConvertAll(state.Transitions, transition => OwnFactor.Fixed(factors[transition][index]));

            return new KernelShare(view.KernelOf(entrant.Profile, FactorsIn), entrant.First.Weight) { First = entrant.First };
        }

        return [.. representatives.Select(ShareOf)];
    }

    private static IEnumerable<Entrant> Copies(Entrant entrant)
    {
        int copies = Math.Max(1, (int)Math.Round(MaxRepresentatives * entrant.First.Weight));
        return Enumerable.Repeat(entrant with { First = entrant.First with { Weight = entrant.First.Weight / copies } }, copies);
    }

    /// <summary>
    /// Clusters the subjects as they began, by their hazards. Each representative has its cluster's mean covariates and clock.
    /// </summary>
    private static Entrant[] Represent(ContextView view, Cohort cohort, Subject[] members)
    {
        Entrant[] subjects = Array.ConvertAll(members, subject => EntrantOf(view, cohort, subject));
        double[] weights = Array.ConvertAll(subjects, subject => subject.First.Weight);
        double total = weights.Sum();
        double[][] logRatios = [.. view.Fit.Transitions.Select(transition => Array.ConvertAll(subjects, s => LogRatioOf(s, transition)))];
        var clustering = new Clustering(weights, logRatios);
        IEnumerable<int[]> parts = Enumerable
            .Range(0, subjects.Length)
            .GroupBy(
                i => (subjects[i].First.State, subjects[i].First.UnknownStart, subjects[i].Profile.Group),
                (_, alike) => alike.ToArray()
            );

        Entrant MeanOf(int[] cluster)
        {
            Entrant first = subjects[cluster[0]];
            double[] terms =
            [
                .. first.Profile.Terms.Select((_, term) => clustering.WeightedMean(cluster, i => subjects[i].Profile.Terms[term])),
            ];
            int clock = (int)Math.Round(clustering.WeightedMean(cluster, i => subjects[i].First.Past.Clock));
            Position position = first.First with
            {
                Age = (int)Math.Round(clustering.WeightedMean(cluster, i => subjects[i].First.Age)),
                Weight = cluster.Sum(i => weights[i]) / total,
                Past = new Past(clock, PreviousState: null, Transitions: 0),
            };
            return new Entrant(position, first.Profile with { Terms = terms });
        }

        return Array.ConvertAll(clustering.Run(parts, MaxRepresentatives), MeanOf);
    }

    private static Entrant EntrantOf(ContextView view, Cohort cohort, Subject subject)
    {
        SubjectPast past = view.Fit.PastOf(cohort, subject);
        Past clock = past.First.Past with { Clock = view.GivenClock ?? past.First.Past.Clock };
        Profile profile = view.Given.ApplyTo(view.Fit.Scales.Design.Encode(past.FirstProfile));
        return new Entrant(past.First with { Weight = subject.Weight, Past = clock }, profile);
    }

    private static double LogRatioOf(Entrant entrant, TransitionPosterior transition)
    {
        var row = new List<Entry>();
        transition.Design.Subject.EncodeProfile(entrant.Profile, interval: 0, row);
        row.AddRange(transition.Design.Clock?.RowAt(entrant.First.Past.Clock + 1) ?? []);
        return Entry.Dot(CollectionsMarshal.AsSpan(row), transition.Means);
    }

    /// <summary>
    /// Each representative's factor on one transition. They share out the gamma distribution in slices as large as their weights, and
    /// each takes the mean of its slice. The order differs between transitions, as in a Latin hypercube.
    /// </summary>
    private static double[] Factors(FrailtySpread? spread, double[] weights, int transition)
    {
        double[] factors = [.. Enumerable.Repeat(1.0, weights.Length)];
        if (spread is null)
        {
            return factors;
        }

        // The mean of the gamma distribution below a point is the probability of that point when the shape is higher by 1.
        const double NearlyAll = 1 - 1e-9;
        double share = 0;
        double meanBelow = 0;
        foreach (int index in Enumerable.Range(0, weights.Length).OrderBy(index => SplitMix.Fork((ulong)transition, index)))
        {
            share += weights[index];
            double point = SpecialFunctions.GammaLowerRegularizedInv(spread.Shape, Math.Min(share, NearlyAll));
            double meanUpToHere = SpecialFunctions.GammaLowerRegularized(spread.Shape + 1, point);
            factors[index] = weights[index] > 0 ? Math.Max(0, meanUpToHere - meanBelow) / weights[index] : 1;
            meanBelow = meanUpToHere;
        }

        return factors;
    }

    /// <summary>A subject as it begins, with its weight in its position.</summary>
    private sealed record Entrant(Position First, Profile Profile);
}
