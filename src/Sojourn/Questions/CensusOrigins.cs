using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Who a census counts: the open subjects with their amounts, and those who arrive.</summary>
internal sealed class CensusOrigins(Model model, CensusOptions census)
{
    private const double MaxArrivalsPerStep = 1e9;

    /// <summary>Beyond this many covariate profiles, subjects with nearly the same hazards are treated as alike.</summary>
    private const int MaxClusters = 256;

    /// <summary>In clustering, a subject weighs at least this share of the mean amount, so that every cluster has a mean.</summary>
    private const double MinRelativeAmount = 0.01;

    /// <summary>The number or the amount that is open at time 0.</summary>
    public double OpenTotal { get; private set; }

    /// <summary>Whether the origins' weights are the amounts, so that a solver gives the expected figures.</summary>
    public bool CanBeSolved { get; private set; } = true;

    public bool HasArrivals => census.Arrivals is { Count: > 0 };

    public bool FollowsIndividuals => census.HasAmounts || census.Paired;

    public Origin[] Find(List<Note> notes)
    {
        OpenSubjects? open = HasArrivals && model.Cohort is null ? null : new OpenSubjects(model, census.AsOf, notes);
        Origin[] present = open is null ? [] : Present(open, notes);
        if (!HasArrivals)
        {
            return present;
        }

        CanBeSolved &= !census.HasAmounts;
        Model fromTimeZero = open?.SharedTimeZero is double timeZero ? model.Context?.AsOf(timeZero) ?? model : model;
        IEnumerable<Origin> arriving = fromTimeZero.Population.Select(part => new Origin(
            part.Kernel,
            [.. census.Arrivals!.Select(arrival => Arrivals(arrival.Key, arrival.Value, part))]
        ));
        return [.. present, .. arriving];
    }

    public CensusPlan Plan(int horizon) =>
        new(horizon, census.Count == CensusCount.Entries)
        {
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

    private Position Arrivals(string name, double rate, KernelShare share)
    {
        int state = StateIndex.Of(model.States, name, Option.Arrivals);
        double perStep = rate * model.Grid.Step.Value;
        if (perStep is not (>= 0 and <= MaxArrivalsPerStep))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Arrivals} takes rates of zero to a billion a step, not {Words.Number(rate)}."
            );
        }

        return new Position(state, 0, UnknownStart: false, perStep * share.Weight, EveryStep: true) { Past = share.Past };
    }
}
