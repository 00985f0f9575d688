using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Models.Regression;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Turns a user's start into the solver's terms, and says what was assumed.</summary>
internal static class Starts
{
    public static Origin[] Resolve(SemiMarkovModel model, Start? start, List<Note> notes, CancellationToken cancellation) =>
        start switch
        {
            { Origin: Origin member } => [member],
            { State: string state } => NewSubject(model, state, start.Elapsed, notes, cancellation),
            { Id: string id } => KnownSubject(model, Find(model, id), notes),
            _ when model is { Whole: null, Data: { Subjects.Length: 1 } data } => KnownSubject(model, data.Subjects[0], notes),
            _ => Cohort(model, notes),
        };

    public static Position[] CellsOf(SemiMarkovModel model, Subject subject) =>
        subject.PossiblePositions ?? [new(model.Structure!.FromData[subject.State], subject.StepsSeen(model.Grid), subject.UnknownStart)];

    public static void NoteAveraging(SemiMarkovModel model, List<Note> notes) =>
        notes.AddRange(
            model.Regression?.Averaged is { Length: > 0 } names
                ? [new Note($"Averaged over the observed subjects' values of {Words.List(names)}. --given fixes them.")]
                : []
        );

    private static Origin[] NewSubject(
        SemiMarkovModel model,
        string name,
        Duration elapsed,
        List<Note> notes,
        CancellationToken cancellation
    )
    {
        int state = ModelStructure.Find(model.States, name, Option.From),
            age = model.Grid.Steps(elapsed, Option.Elapsed, Limits.MaxStaySteps, notes);
        (StateHazards Stay, double Weight)[] stays = StayTables.StaysOf(model, state);
        NoteAveraging(model, notes);

        // Having lasted so long also says which kind of subject this is likely to be.
        double[] logs =
        [
            .. stays.Select(part =>
                Math.Log(part.Weight) + (stays.Length > 1 ? part.Stay.Predictive(age).Survive.Skip(1).Sum(goOn => Math.Log(goOn + 1e-300)) : 0)
            ),
        ];
        double logSum = logs.Aggregate(LaneMath.LogAdd);
        return
        [
            .. model.Population.Select(
                (part, i) =>
                {
                    StateHazards[] kernel = [.. part.Kernel];
                    kernel[state] =
                        age == 0
                            ? kernel[state]
                            : kernel[state].GivenOpenStay(age, cancellation)
                                ?? throw new SojournException(
                                    $"--elapsed {elapsed}: in this process no stay in {Words.Quote(name)} lasts that long. Give a shorter time."
                                );
                    return new Origin(kernel, [new Position(state, age, UnknownStart: false, Math.Exp(logs[i] - logSum))]);
                }
            ),
        ];
    }

    private static Origin[] KnownSubject(SemiMarkovModel model, Subject subject, List<Note> notes)
    {
        Position[] cells = CellsOf(model, subject);
        (Position cell, double chance) = (cells[0], cells.Sum(other => other.State == cells[0].State ? other.Weight : 0));
        notes.Add(
            new Note(
                $"Time 0 is {model.Grid.At(subject.Seen)}, when {(subject.Id is { Length: > 0 } id ? Words.Quote(id) : "the history")} was last seen: "
                    + $"in {Words.Quote(model.States[cell.State])} "
                    + (
                        cells.Length == 1
                            ? $"for {(cell.UnknownStart ? "at least " : "")}{model.Grid.InWords(cell.Age)}."
                            : $"{(chance < 1 - 1e-9 ? $"with a chance of {Words.Percent(chance)}, and " : "")}for a time that is uncertain."
                    )
            )
        );
        return [new Origin(model.KernelOf(subject.Profile), cells)];
    }

    private static Origin[] Cohort(SemiMarkovModel model, List<Note> notes)
    {
        Tally[] firsts = model.Data is { FirstStays.Length: > 0 } data ? data.FirstStays : model.Whole?.Data?.FirstStays ?? [];
        if (firsts.Length == 0)
        {
            throw new SojournException($"There are no subjects to start from. Name a state with --from: {Words.List(model.States)}.");
        }

        double total = firsts.Sum(tally => tally.Count);
        Position[] cells =
        [
            .. firsts.Select(first => new Position(
                model.Structure!.FromData[first.Key.State],
                first.Key.Entry,
                !first.Key.HasLength,
                first.Count / total
            )),
        ];
        IEnumerable<string> shares = cells
            .GroupBy(cell => cell.State)
            .OrderByDescending(state => state.Sum(cell => cell.Weight))
            .Select(state => $"{Words.Percent(state.Sum(cell => cell.Weight))} in {Words.Quote(model.States[state.Key])}");
        notes.Add(
            new Note(
                $"Starting as the subjects did: {string.Join(", ", shares.Take(6))}{(shares.Count() > 6 ? ", …" : "")}. --from or --subject changes it."
            )
        );
        NoteAveraging(model, notes);
        return
        [
            .. Enumerable
                .Range(0, cells.Length)
                .GroupBy(i => model.Regression is null ? 0 : cells[i].State)
                .SelectMany(like =>
                {
                    int[] own = [.. like];
                    int most = (int)Math.Ceiling(RegressionModel.MaxRepresentatives * own.Sum(i => cells[i].Weight));
                    return model
                        .Condense([.. own.Select(i => (firsts[i].Key.Profile, cells[i].Weight))], Math.Max(2, most))
                        .Select(set => Origin.Of(set.Kernel, set.Members.Select(i => cells[own[i]])));
                }),
        ];
    }

    public static Subject Find(SemiMarkovModel model, string id)
    {
        Subject[] subjects = (model.Whole ?? model).Subjects;
        if (Array.Find(subjects, subject => subject.Id == id) is Subject found)
        {
            return found;
        }

        string[] ids = [.. subjects.Select(subject => subject.Id).OfType<string>().Where(known => known.Length > 0)];
        throw new SojournException(
            ids.Length == 0
                ? $"--subject {Words.Quote(id)}: there are no ids here. Use --from STATE and --elapsed T."
                : $"--subject: there is no subject {Words.Quote(id)}.{Words.Suggest(id, ids)} The ids are {Words.List(ids, 5)}."
        );
    }
}
