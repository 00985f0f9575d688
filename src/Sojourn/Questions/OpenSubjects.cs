using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>The subjects of a model's cohort that are not in an absorbing state, each at its time 0.</summary>
internal sealed class OpenSubjects
{
    /// <summary>Beyond this many covariate profiles, a total treats subjects with nearly the same hazards as alike.</summary>
    private const int MaxClusters = 256;

    /// <summary>For up to this many covariate profiles of the data, the full calculation takes about a second.</summary>
    private const int MaxProfilesInFull = 100;

    private const int MaxTypicalOrigins = 16;

    private readonly Model model;
    private readonly double? timeZero;
    private readonly Lazy<Origin[]> origins;
    private readonly Dictionary<object, object?> cache = [];

    /// <param name="model">The model, with its cohort.</param>
    /// <param name="asOf">The user's time 0, if any.</param>
    /// <param name="notes">Receives what was assumed.</param>
    /// <param name="needsOneDate">Whether new subjects on dated data share time 0, as those of the data always do.</param>
    public OpenSubjects(Model model, Moment? asOf, List<Note> notes, bool needsOneDate = true)
    {
        if (model.Cohort is not Cohort cohort)
        {
            throw new SojournException(
                ErrorCode.NoSubjects,
                $"This needs subjects, and a prior or a known process has none. Give data or a fitted model."
            );
        }

        this.model = model;
        Cohort = cohort;
        timeZero = TimeZero(asOf, needsOneDate);
        var members = new List<OpenSubject>();
        foreach (Subject subject in cohort.Subjects)
        {
            Position[] positions = cohort.PositionsOf(subject);
            if (Array.Exists(positions, position => !model.Kernel[position.State].IsAbsorbing))
            {
                int delay = timeZero is double time ? StepsUnseen(subject, time, model.Grid) : 0;
                members.Add(new OpenSubject(subject, Array.ConvertAll(positions, position => position with { Delay = delay })));
            }
        }

        Members = [.. members];
        origins = new Lazy<Origin[]>(ClusterMembers);

        // A new subject's answer must not depend on who else is in its file.
        bool areMany = cohort.IsNew || Members.DistinctBy(member => member.Subject.Profile).Skip(MaxProfilesInFull).Any();
        TakeFastPath = !model.Traits.IsStationary || (model.Covariates is not null && areMany);
        notes.AddRange(Describe());
    }

    public Cohort Cohort { get; }

    public OpenSubject[] Members { get; }

    /// <summary>Whether the members share so little work that each should take only the draws that it needs.</summary>
    public bool TakeFastPath { get; set; }

    /// <summary>Like subjects together, with each position weighted by their number.</summary>
    public Origin[] Origins => origins.Value;

    /// <summary>
    /// Origins enough to choose a horizon and to say where it passes the data. Where each member has its own, they are a sample and the
    /// oldest in each state.
    /// </summary>
    public Origin[] TypicalOrigins()
    {
        if (StandAlike)
        {
            return Origins;
        }

        int stride = 1 + (Members.Length / MaxTypicalOrigins);
        IEnumerable<OpenSubject> oldest = Members.GroupBy(member => member.Positions[0].State, (_, alike) => alike.MaxBy(AgeAtTimeZero));
        return [.. Members.Where((_, i) => i % stride == 0).Union(oldest).Select(member => OriginOf(member, model))];

        static int AgeAtTimeZero(OpenSubject member) => member.Positions[0].Age + member.Positions[0].Delay;
    }

    /// <summary>Whether members with the same covariates, state and age have the same future.</summary>
    public bool StandAlike => model.Traits.IsStationary;

    public bool AreOf(Model asked) => asked == model;

    /// <summary>The raw time that all members share as time 0, or null where each keeps its own clock.</summary>
    public double? SharedTimeZero => timeZero;

    /// <summary>The raw time of a member's time 0.</summary>
    public double TimeZeroOf(OpenSubject member) => timeZero ?? member.Subject.Seen;

    /// <summary>A member's start under the model that is asked, which may be a view with other values of covariates.</summary>
    public Origin OriginOf(OpenSubject member, Model asked)
    {
        bool isAlike = AreOf(asked)
            || (asked.States.SequenceEqual(model.States) && Cohort.Data.Profiles.HasSameColumns(asked.Data?.Profiles ?? Profiles.None));
        if (!isAlike)
        {
            throw new SojournException(
                ErrorCode.IncompatibleModels,
                $"This start is a subject of a model with other states or covariates. Ask the model whose {Option.Each} gave it."
            );
        }

        Position[] positions = asked.StartOf(Cohort, member.Subject);
        int delay = member.Positions[0].Delay;
        StateHazards[] kernel = asked.KernelOf(Cohort, member.Subject, TimeZeroOf(member));
        return new Origin(kernel, Array.ConvertAll(positions, position => position with { Delay = delay }));
    }

    /// <summary>The likeliest position of each member that has this covariate profile.</summary>
    public IEnumerable<Position> PositionsWith(int profile)
    {
        ILookup<int, Position> byProfile = Cached(
            nameof(PositionsWith),
            () => Members.ToLookup(member => member.Subject.Profile, member => member.Positions[0])
        );
        return byProfile[profile];
    }

    /// <summary>Works something out once for all the members.</summary>
    public T Cached<T>(object key, Func<T> compute)
    {
        lock (cache)
        {
            if (!cache.TryGetValue(key, out object? value))
            {
                value = compute();
                cache[key] = value;
            }

            return (T)value!;
        }
    }

    private static int StepsUnseen(Subject subject, double timeZero, TimeGrid grid)
    {
        double steps = TimeGrid.RoundHalfUp(grid.Between(subject.Seen, timeZero));
        if (steps is >= 0 and <= Limits.MaxHorizonSteps)
        {
            return (int)steps;
        }

        bool hasId = !string.IsNullOrEmpty(subject.Id);
        string who = hasId ? Words.Quote(subject.Id!) : "a subject";
        Message problem = $"{grid.At(timeZero)} is {Words.Count(steps, "step")} after the last row of {who}. Is {Option.AsOf} mistyped?";
        if (steps < 0)
        {
            problem =
                $"{Option.AsOf} {grid.At(timeZero)} is before the last row of {who}, at {grid.At(subject.Seen)}. "
                + $"To look from an earlier time, use {Option.Until}.";
        }

        throw new SojournException(ErrorCode.InvalidOption, problem) { Place = hasId ? InputPlace.OfSubject(subject.Id!) : null };
    }

    /// <summary>The raw time that all subjects share as time 0, or null where each keeps its own clock.</summary>
    private double? TimeZero(Moment? asOf, bool needsOneDate)
    {
        Histories data = Cohort.Data;
        if (asOf is Moment given)
        {
            return data.Grid.ToRaw(given, Option.AsOf);
        }

        bool isShared = Cohort.IsNew ? data.EndsAsGiven || (needsOneDate && data.Grid.IsDated) : data.Grid.IsDated;
        return isShared ? data.Latest : null;
    }

    private static Origin WithWeight(Origin origin, double weight) =>
        weight == 1 ? origin : new Origin(origin.Kernel, Array.ConvertAll(origin.Positions, position => position with { Weight = weight }));

    private static Position[] WeightedPositions(OpenSubject member) =>
        Array.ConvertAll(member.Positions, position => position with { Weight = position.Weight * member.Subject.Weight });

    /// <summary>A member's part of a total, where each has hazards of its own.</summary>
    private Origin OwnPart(OpenSubject member)
    {
        if (model.Traits.StaysAreObserved)
        {
            return WithWeight(OriginOf(member, model), member.Subject.Weight);
        }

        Position[] positions = WeightedPositions(member);
        return new Origin(model.KernelOf(Cohort, member.Subject, TimeZeroOf(member)), positions) { PositionsBySubject = [positions] };
    }

    private Origin[] ClusterMembers()
    {
        if (!StandAlike)
        {
            return Array.ConvertAll(Members, OwnPart);
        }

        (int, double)[] profiles = Array.ConvertAll(Members, member => (member.Subject.Profile, member.Subject.Weight));
        return Array.ConvertAll(model.Cluster(Cohort.Data.Profiles, profiles, MaxClusters), OriginOf);
    }

    private Origin OriginOf(ProfileCluster cluster)
    {
        IEnumerable<OpenSubject> members = cluster.Members.Select(i => Members[i]);
        Origin origin = Origin.Merging(cluster.Kernel, members.SelectMany(WeightedPositions));
        if (model.Traits.StaysAreObserved)
        {
            return origin;
        }

        // A simulation must put each subject in just one of its possible positions.
        return origin with { PositionsBySubject = [.. members.Select(WeightedPositions)] };
    }

    private static Note NoteOnCarried(int carried, int open) =>
        new(
            NoteCode.CarriedForward,
            $"Carried {Words.Count(carried, "subject")} last seen before then forward to it by the model. "
                + $"If nothing changed in that time, say so with {Option.Until}.",
            isWarning: 2 * carried > open
        );

    private Note NoteOnOpen(int open, int all)
    {
        string leftOut = all > open ? $", leaving out {Words.Rounded(all - open)} already in an absorbing state" : "";
        Message clock = timeZero is double time
            ? Message.Plain($"Time 0 is {model.Grid.At(time)}.")
            : $"Each keeps its own clock: time 0 is its last row. {Option.AsOf} sets one time for all.";
        return new Note(NoteCode.Start, $"{Words.Count(open, "open subject")}{leftOut}. {clock}");
    }

    private IEnumerable<Note> Describe()
    {
        yield return new CountedNote(Members.Length, Cohort.Subjects.Length, NoteOnOpen).ToNote();

        int carried = Members.Count(member => member.Positions[0].Delay > 0);
        if (carried > 0)
        {
            yield return new CountedNote(carried, Members.Length, NoteOnCarried).ToNote();
        }

        if (Cohort.IsNew && timeZero is null && LookLikeChanges())
        {
            yield return new Note(
                NoteCode.LooksLikeChangeLog,
                $"Most new subjects' last row is the one that begins their stay, as in a log of changes, so each answer starts there. "
                    + $"If they have stayed in that state since, say until when with {Option.Until}.",
                isWarning: true
            );
        }
    }

    /// <summary>Whether most members were last seen as their stay began, at some time before the file ends.</summary>
    private bool LookLikeChanges()
    {
        bool EndsOnChange(Subject subject) =>
            subject.Seen == subject.Start && subject.Seen < Cohort.Data.Latest && !subject.Censored && !subject.Interrupted;

        return model.Traits.StaysAreObserved && 2 * Members.Count(member => EndsOnChange(member.Subject)) > Members.Length;
    }
}

/// <summary>A subject, and where it may stand: one position, or several with their probabilities.</summary>
internal readonly record struct OpenSubject(Subject Subject, Position[] Positions);
