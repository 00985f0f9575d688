using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Turns a user's start into a solver's origins, and says what was assumed.</summary>
internal static class Starts
{
    private const int MaxStatesNamed = 6;
    private const int MaxIdsNamed = 5;

    /// <summary>A sum of probabilities above this differs from 1 only by rounding.</summary>
    private const double Certain = 1 - 1e-9;

    public static Origin[] Resolve(Model model, Start? start, List<Note> notes, CancellationToken cancellation) =>
        start switch
        {
            { Peers: OpenSubjects peers, Member: OpenSubject member } => [peers.OriginOf(member, model)],
            { Events: StateEvent[] events } => OwnHistory(model, events, start.Until, notes, cancellation),
            { State: string state } => NewSubject(model, state, start.Elapsed, notes, cancellation),
            { Id: string id } => KnownSubject(model, SubjectsOf(model)!, FindSubject(model, id), notes),
            _ when model is { IsView: false, Cohort: { Subjects: [Subject only] } cohort } => KnownSubject(model, cohort, only, notes),
            _ => AsSubjectsBegan(model, notes),
        };

    /// <summary>The subjects among which an id is sought. One of the data may be asked about as if in another group.</summary>
    public static Cohort? SubjectsOf(Model model) => model.NewSubjects ?? model.Whole.Cohort;

    public static Subject FindSubject(Model model, string id)
    {
        Subject[] subjects = SubjectsOf(model)?.Subjects ?? [];
        if (Array.Find(subjects, subject => subject.Id == id) is Subject found)
        {
            return found;
        }

        string[] ids = [.. subjects.Select(subject => subject.Id).OfType<string>().Where(known => known.Length > 0)];
        if (ids.Length == 0)
        {
            throw new SojournException(
                ErrorCode.NoSubjects,
                $"{Option.Subject} {Words.Quote(id)}: there are no ids here. Use {Option.From:STATE} and {Option.Elapsed:T}."
            );
        }

        throw new SojournException(
            ErrorCode.UnknownSubject,
            $"{Option.Subject}: there is no subject {Words.Quote(id)}.{Words.Suggest(id, ids)} The ids are {Words.List(ids, MaxIdsNamed)}."
        )
        {
            Place = InputPlace.OfSubject(id),
        };
    }

    public static void NoteAveraging(Model model, List<Note> notes)
    {
        if (model.Covariates?.AveragedOver is { Count: > 0 } columns)
        {
            notes.Add(
                new Note(
                    NoteCode.Averaged,
                    $"Averaged over the observed subjects' values of {Words.List(columns)}. {Option.Given} fixes them."
                )
            );
        }
    }

    private static void NoteDate(Model model, List<Note> notes)
    {
        if (model.Context is { DependsOnDate: true } context)
        {
            notes.Add(new Note(NoteCode.Start, $"Time 0 is {model.Grid.At(context.TimeZeroOfNew)}. {Option.AsOf} changes it."));
        }
    }

    private static Origin[] NewSubject(Model model, string name, Duration elapsed, List<Note> notes, CancellationToken cancellation)
    {
        int state = StateIndex.Of(model.States, name, Option.From);
        int age = model.Grid.Steps(elapsed, Option.Elapsed, Limits.MaxStaySteps, notes);
        NoteAveraging(model, notes);
        NoteDate(model, notes);

        KernelShare[] population = model.Population;
        double[] weights = WeightsGivenAge(population, state, age);
        var origins = new Origin[population.Length];
        for (int part = 0; part < origins.Length; part++)
        {
            StateHazards[] kernel = [.. population[part].Kernel];
            if (age > 0)
            {
                kernel[state] = kernel[state].GivenOpenStay(age, cancellation)
                    ?? throw new SojournException(
                        ErrorCode.ImpossibleStart,
                        $"{Option.Elapsed} {elapsed}: in this process no stay in {Words.Quote(name)} lasts that long. Give a shorter time."
                    );
            }

            origins[part] = new Origin(
                kernel,
                [new Position(state, age, UnknownStart: false, weights[part]) { Past = population[part].Past }]
            );
        }

        return origins;
    }

    /// <summary>Having lasted so long also says which kind of subject this is likely to be, by Bayes' rule.</summary>
    private static double[] WeightsGivenAge(KernelShare[] population, int state, int age)
    {
        double[] logWeights = Array.ConvertAll(population, part => Math.Log(part.Weight));
        if (population.Length > 1)
        {
            for (int part = 0; part < population.Length; part++)
            {
                logWeights[part] += population[part].Kernel[state].Predictive(age).LogSurvival();
            }
        }

        double logTotal = logWeights.Aggregate(LaneMath.LogAdd);
        return Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - logTotal));
    }

    private static Origin[] OwnHistory(Model model, StateEvent[] events, Moment? until, List<Note> notes, CancellationToken cancellation)
    {
        Cohort cohort = NewCohorts.FromEvents(model, events, until, continuesFitted: false, cancellation);
        if (cohort.Subjects is not [Subject only])
        {
            throw new SojournException(
                cohort.Subjects.Length == 0 ? ErrorCode.NoData : ErrorCode.InvalidValue,
                $"A start needs the events of one subject whose state was seen, and these show {Words.Rounded(cohort.Subjects.Length)}. "
                    + $"For many subjects, use {Option.New}."
            );
        }

        notes.AddRange(model.NotesOn(cohort));
        return KnownSubject(model, cohort, only, notes);
    }

    private static Origin[] KnownSubject(Model model, Cohort cohort, Subject subject, List<Note> notes)
    {
        Position[] positions = model.StartOf(cohort, subject);
        bool hasId = !string.IsNullOrEmpty(subject.Id);
        string who = hasId ? Words.Quote(subject.Id!) : "the history";
        string state = Words.Quote(model.States[positions[0].State]);
        notes.Add(
            new Note(
                NoteCode.Start,
                $"Time 0 is {model.Grid.At(subject.Seen)}, when {who} was last seen: in {state} {DescribeAge(positions, model.Grid)}."
            )
            {
                Place = hasId ? InputPlace.OfSubject(subject.Id!) : null,
            }
        );
        return [new Origin(model.KernelOf(cohort, subject, subject.Seen), positions)];
    }

    private static string DescribeAge(Position[] positions, TimeGrid grid)
    {
        Position likeliest = positions[0];
        if (positions.Length == 1)
        {
            return $"for {(likeliest.UnknownStart ? "at least " : "")}{grid.InWords(likeliest.Age)}";
        }

        double probability = positions.Where(position => position.State == likeliest.State).Sum(position => position.Weight);
        string doubt = probability < Certain ? $"with a chance of {Words.Percent(probability)}, and " : "";
        return $"{doubt}for a time that is uncertain";
    }

    /// <summary>New subjects that start as those of the data did.</summary>
    private static Origin[] AsSubjectsBegan(Model model, List<Note> notes)
    {
        // A group that was never seen has no subjects of its own.
        Tally[] firstStays = model.Data is { FirstStays.Length: > 0 } data ? data.FirstStays : model.Whole.Data?.FirstStays ?? [];
        if (firstStays.Length == 0)
        {
            throw new SojournException(
                ErrorCode.MissingOption,
                $"There are no subjects to start from. Name a state with {Option.From}: {Words.List(model.States)}."
            );
        }

        double total = firstStays.Sum(stay => stay.Count);
        CohortMember[] members = Array.ConvertAll(firstStays, stay =>
        {
            var position = new Position(model.StateFromData(stay.Key.State), stay.Key.Entry, !stay.Key.HasLength, stay.Count / total);
            return new CohortMember(stay.Key.Profile, position);
        });
        notes.Add(DescribeCohort(model, members));
        NoteAveraging(model, notes);

        if (!model.Traits.IsStationary)
        {
            NoteDate(model, notes);
            return Array.ConvertAll(model.Population, part => new Origin(part.Kernel, [part.First!.Value]));
        }

        if (model.Covariates is null)
        {
            return ClusterCohort(model, members);
        }

        // Each starting state gets representatives of its own, for its subjects' covariates may differ from the others'.
        return [.. members.GroupBy(member => member.Position.State).SelectMany(alike => ClusterCohort(model, [.. alike]))];
    }

    private static Origin[] ClusterCohort(Model model, CohortMember[] members)
    {
        double share = members.Sum(member => member.Position.Weight);
        int maxClusters = Math.Max(2, (int)Math.Ceiling(Model.MaxRepresentatives * share));
        (int, double)[] profiles = Array.ConvertAll(members, member => (member.Profile, member.Position.Weight));
        ProfileCluster[] clusters = model.Cluster(model.Whole.Data!.Profiles, profiles, maxClusters);
        return Array.ConvertAll(clusters, cluster => Origin.Merging(cluster.Kernel, cluster.Members.Select(i => members[i].Position)));
    }

    private static Note DescribeCohort(Model model, CohortMember[] members)
    {
        string[] shares =
        [
            .. members
                .GroupBy(member => member.Position.State, member => member.Position.Weight)
                .OrderByDescending(weights => weights.Sum())
                .Select(weights => $"{Words.Percent(weights.Sum())} in {Words.Quote(model.States[weights.Key])}"),
        ];
        string list = string.Join(", ", shares.Take(MaxStatesNamed)) + (shares.Length > MaxStatesNamed ? ", …" : "");
        return new Note(NoteCode.Start, $"Starting as the subjects did: {list}. {Option.From} or {Option.Subject} changes it.");
    }

    private readonly record struct CohortMember(int Profile, Position Position);
}
