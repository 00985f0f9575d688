namespace Sojourn;

/// <summary>What every question has: its model, its start, how to draw, and the notes gathered on the way.</summary>
internal sealed class Asking
{
    public Asking(SemiMarkovModel model, Start? start, DrawOptions? options, CancellationToken cancellation)
        : this(model, options, notes => Starts.Resolve(model, start, notes, cancellation), cancellation) => Fleet = start?.Fleet;

    public Asking(SemiMarkovModel model, DrawOptions? options, Func<List<Note>, Origin[]> resolve, CancellationToken cancellation)
    {
        (Model, Options, Cancellation) = (model, DrawOptions.Checked(options), cancellation);
        Parts = resolve(Notes);
    }

    public SemiMarkovModel Model { get; }

    public DrawOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public List<Note> Notes { get; } = [];

    /// <summary>The start, in parts that each have one kernel. Their answers add up.</summary>
    public Origin[] Parts { get; }

    /// <summary>Where the question is one of many, asked of each subject, the whole of them.</summary>
    public Fleet? Fleet { get; }

    public TimeGrid Grid => Model.Grid;

    /// <summary>The horizon in steps. Where none is given, the function may lengthen the usual choice.</summary>
    public int Horizon(Duration? given, Func<Origin[], int, int>? lengthen = null)
    {
        int steps =
            given is Duration length ? Grid.Steps(length, "--horizon", Limits.HorizonSteps, Notes)
            : Fleet is null ? Choose(Parts)
            : Fleet.Shared("horizon", () => Choose(Fleet.Parts));
        Limits.RequireMemory(64.0 * Model.States.Count * steps, "This answer", "Shorten --horizon or use a larger --step.");
        Notes.AddRange(given is null ? [Horizons.Chosen(Grid, steps)] : []);
        Notes.AddRange(
            Fleet is null
                ? Horizons.BeyondData(Model, Parts, steps)
                : Fleet.Shared(steps, () => Horizons.BeyondData(Model, Fleet.Parts, steps))
        );
        return steps;

        int Choose(Origin[] parts) => lengthen?.Invoke(parts, Horizons.Usual(parts)) ?? Horizons.Usual(parts);
    }

    public Estimate[] Draw(Question question) => DrawEngine.Run(question, Options, Cancellation);

    /// <summary>The numbers of the states that a flag names.</summary>
    public int[] States(IEnumerable<string> names, string flag) =>
        names.Select(name => ModelStructure.Find(Model.States, name, flag)).Distinct().ToArray() is { Length: > 0 } states
            ? states
            : throw new SojournException($"{flag} needs at least one state. The states are {Words.List(Model.States)}.");
}
