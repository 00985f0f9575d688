namespace Sojourn;

/// <summary>Turns a user's start and horizon into the solver's terms, and says what was assumed.</summary>
internal static class Starts
{
    /// <summary>Where more than this share of stays outlasts the data within the horizon, the note becomes a warning.</summary>
    private const double MuchBeyondData = 0.05;

    public static Origin Resolve(SemiMarkovModel model, Start? start, List<Note> notes, CancellationToken cancellation) => start switch
    {
        { State: string state } => NewSubject(model, state, start.Elapsed, notes, cancellation),
        { Id: string id } => KnownSubject(model, Find(model, id), notes),
        _ when model.Data is { Subjects.Length: 1 } data => KnownSubject(model, data.Subjects[0], notes),
        _ => Cohort(model, notes),
    };

    public static StartCell CellOf(SemiMarkovModel model, Subject subject) =>
        new(model.Structure!.FromData[subject.State], subject.StepsSeen(model.Grid), subject.UnknownStart);

    /// <summary>The horizon in steps, chosen if none was given, with a note where it or an age lies beyond the data.</summary>
    public static int Horizon(SemiMarkovModel model, Origin origin, Duration? horizon, List<Note> notes)
    {
        int steps = horizon is Duration given ? model.Grid.Steps(given, "--horizon", Limits.HorizonSteps, notes) : Choose(model, origin, notes);
        Limits.RequireMemory(64.0 * origin.Kernel.Length * steps, "This answer", "Shorten --horizon or use a larger --step.");
        var beyond = new List<(double Share, string Text)>();
        foreach (int state in model.Data is null ? [] : origin.Reachable.Where(state => !origin.Kernel[state].IsAbsorbing))
        {
            int seen = model.Kernel[state].Risk?.Steps ?? 0;
            int age = origin.Cells.Where(cell => cell.State == state).Select(cell => cell.Age).DefaultIfEmpty().Max();
            string longest = $"stay in {Words.Quote(model.States[state])} was seen beyond {model.Grid.InWords(seen)}";
            if (age > seen)
            {
                notes.Add(new Note($"No {longest}, so the outlook at {model.Grid.InWords(age)} rests on the prior.", IsWarning: true));
            }
            else if (age + origin.Delay + steps - origin.Distances[state] > seen)
            {
                int from = origin.Cells.Length == 1 ? age : 0;
                beyond.Add((origin.Kernel[state].Predictive(seen).GoOn.Skip(from + 1).Aggregate(1.0, (a, b) => a * b), longest));
            }
        }

        if (beyond.Count > 0)
        {
            (double share, string longest) = beyond.MaxBy(state => state.Share);
            notes.Add(new Note(
                $"The horizon lies beyond the data: no {longest}. Longer stays, expected to be {Words.Percent(share)} of all, follow the prior.",
                share > MuchBeyondData));
        }

        return steps;
    }

    private static int Choose(SemiMarkovModel model, Origin origin, List<Note> notes)
    {
        // Long enough for most stays to end, and for a few of them where they are short.
        int longest = 10;
        foreach (StayModel stay in origin.Reachable.Select(state => origin.Kernel[state]).Where(stay => !stay.IsAbsorbing))
        {
            int seen = stay.Risk is { Steps: > 0 } risk ? risk.Steps : 1000;
            longest = Math.Max(longest, Math.Min(3 * Math.Min(StayTables.Quantile(stay, 0.75) ?? seen, seen), Math.Max(seen, 30)));
        }

        double size = Math.Pow(10, Math.Floor(Math.Log10(longest)));
        int steps = (int)Math.Min(10_000, Math.Floor(longest / size) * size);
        notes.Add(new Note($"Took a horizon of {model.Grid.InWords(steps)}. --horizon changes it."));
        return steps;
    }

    private static Origin NewSubject(SemiMarkovModel model, string name, Duration elapsed, List<Note> notes, CancellationToken cancellation)
    {
        int state = ModelStructure.Find(model.States, name, "--from"), age = model.Grid.Steps(elapsed, "--elapsed", Limits.StaySteps, notes);
        StayModel[] kernel = [.. model.Kernel];
        if (age > 0 && kernel[state] is UrnPosterior posterior)
        {
            kernel[state] = StateLearner.With(posterior, new StayKey(state, 0, age, StayKey.None), cancellation);
        }
        else if (age > 0 && kernel[state] is KnownStay { IsAbsorbing: false } known && !known.CanOutlast(age))
        {
            throw new SojournException($"--elapsed {elapsed}: in this process no stay in {Words.Quote(name)} lasts that long. Give a shorter time.");
        }

        return new Origin(kernel, [new StartCell(state, age, UnknownStart: false)]);
    }

    private static Origin KnownSubject(SemiMarkovModel model, Subject subject, List<Note> notes)
    {
        StartCell cell = CellOf(model, subject);
        notes.Add(new Note(
            $"Time 0 is {model.Grid.At(subject.Seen)}, when {(subject.Id is { Length: > 0 } id ? Words.Quote(id) : "the history")} was last seen: " +
            $"in {Words.Quote(model.States[cell.State])} for {(cell.UnknownStart ? "at least " : "")}{model.Grid.InWords(cell.Age)}."));
        return new Origin(model.Kernel, [cell]);
    }

    private static Origin Cohort(SemiMarkovModel model, List<Note> notes)
    {
        Tally[] firsts = model.Data?.FirstStays ?? [];
        if (firsts.Length == 0)
        {
            throw new SojournException($"There are no subjects to start from. Name a state with --from: {Words.List(model.States)}.");
        }

        double total = firsts.Sum(tally => tally.Count);
        StartCell[] cells = [.. firsts.Select(first =>
            new StartCell(model.Structure!.FromData[first.Key.State], first.Key.Entry, !first.Key.HasLength, first.Count / total))];
        IEnumerable<string> shares = cells.GroupBy(cell => cell.State).OrderByDescending(state => state.Sum(cell => cell.Weight))
            .Select(state => $"{Words.Percent(state.Sum(cell => cell.Weight))} in {Words.Quote(model.States[state.Key])}");
        notes.Add(new Note($"Starting as the subjects did: {string.Join(", ", shares.Take(6))}{(shares.Count() > 6 ? ", …" : "")}. --from or --subject changes it."));
        return new Origin(model.Kernel, cells);
    }

    private static Subject Find(SemiMarkovModel model, string id)
    {
        Subject[] subjects = model.Data?.Subjects ?? [];
        if (Array.Find(subjects, subject => subject.Id == id) is Subject found)
        {
            return found;
        }

        string[] ids = [.. subjects.Select(subject => subject.Id).OfType<string>().Where(known => known.Length > 0)];
        throw new SojournException(ids.Length == 0
            ? $"--subject {Words.Quote(id)}: there are no ids here. Use --from STATE and --elapsed T."
            : $"--subject: there is no subject {Words.Quote(id)}.{Words.Suggest(id, ids)} The ids are {Words.List(ids, 5)}.");
    }
}
