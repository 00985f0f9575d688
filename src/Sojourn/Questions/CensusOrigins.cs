using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>Who a census counts: the open subjects with their amounts, and those who arrive.</summary>
internal sealed class CensusOrigins(Model model, CensusOptions census, CancellationToken cancellation)
{
    /// <summary>Beyond this many covariate profiles, subjects with nearly the same hazards are treated as alike.</summary>
    private const int MaxClusters = 256;

    /// <summary>In clustering, a subject weighs at least this share of the mean amount, so that every cluster has a mean.</summary>
    private const double MinRelativeAmount = 0.01;

    private ArrivalRates? rates;

    /// <summary>The number or the amount that is open at time 0.</summary>
    public double OpenTotal { get; private set; }

    /// <summary>Whether the origins' weights are the amounts, so that a solver gives the expected figures.</summary>
    public bool CanBeSolved { get; private set; } = true;

    public bool HasArrivals => census.Arrivals is { Count: > 0 } || census.ArrivalSchedule.Count > 0 || census.LearnArrivals;

    public bool FollowsIndividuals => census.HasAmounts || census.Paired;

    public Origin[] Find(List<Note> notes)
    {
        // Learned arrivals go on from the end of the data, so all subjects are then on that clock.
        Moment? endOfData = census.LearnArrivals && model.Cohort?.Data is { Grid.IsDated: false } data ? data.Latest : (Moment?)null;
        OpenSubjects? open = HasArrivals && model.Cohort is null ? null : new OpenSubjects(model, census.AsOf ?? endOfData, notes);
        Origin[] present = open is null ? [] : Present(open, notes);
        if (!HasArrivals)
        {
            return present;
        }

        Arrivals arrivals = FindArrivals(open?.SharedTimeZero, notes);
        rates = arrivals.Rates;
        CanBeSolved &= !census.HasAmounts && rates is null;
        return [.. present, .. arrivals.Origins];
    }

    public CensusPlan Plan(int horizon) =>
        new(horizon, census.Count == CensusCount.Entries)
        {
            Rates = rates,
            AmountsOfArrivals = HasArrivals && census.HasAmounts ? SubjectAmounts.OfArrivals(model.Cohort, census) : null,
        };

    private Origin[] Present(OpenSubjects open, List<Note> notes)
    {
        double[]? amounts = census.HasAmounts ? SubjectAmounts.OfOpen(open, census, notes) : null;
        CountedSubject[] counted = [.. open.Members.Select((member, i) => new CountedSubject(i, member.Subject.Weight, amounts?[i] ?? 1))];
        OpenTotal = counted.Sum(subject => subject.Copies * subject.Amount);
        if (!FollowsIndividuals || counted.Length == 0)
        {
            return open.Origins;
        }

        if (!open.StandAlike)
        {
            return [.. open.Origins.Zip(counted, (origin, subject) => origin with { Counted = [subject] })];
        }

        CanBeSolved = Array.TrueForAll(counted, subject => subject.Amount >= 0);
        double floor = MinRelativeAmount * counted.Average(subject => Math.Abs(subject.Amount));
        double WeightOf(CountedSubject subject) => subject.Copies * (floor > 0 ? Math.Max(floor, Math.Abs(subject.Amount)) : 1);
        (int, double)[] profiles = Array.ConvertAll(counted, subject => (open.Members[subject.Number].Subject.Profile, WeightOf(subject)));
        return Array.ConvertAll(model.Cluster(open.Cohort.Data.Profiles, profiles, MaxClusters), OriginOf);

        Origin OriginOf(ProfileCluster cluster)
        {
            IEnumerable<Position> weighted = cluster.Members.SelectMany(i =>
                open.Members[i]
                    .Positions.Select(position => position with { Weight = position.Weight * counted[i].Copies * counted[i].Amount })
            );
            return Origin.Merging(cluster.Kernel, weighted) with
            {
                PositionsBySubject = Array.ConvertAll(cluster.Members, i => open.Members[i].Positions),
                Counted = Array.ConvertAll(cluster.Members, i => counted[i]),
            };
        }
    }

    private Arrivals FindArrivals(double? timeZero, List<Note> notes)
    {
        Model fromTimeZero = timeZero is double time ? model.Context?.AsOf(time) ?? model : model;
        if (census.LearnArrivals)
        {
            return Arrivals.Learned(fromTimeZero, timeZero ?? 0, notes, cancellation);
        }

        return census.ArrivalSchedule.Count > 0
            ? Arrivals.Scheduled(fromTimeZero, census.ArrivalSchedule, timeZero ?? 0)
            : Arrivals.Constant(fromTimeZero, census.Arrivals!);
    }
}
