using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>What every question has: its model, its start, how to draw, and the notes gathered on the way.</summary>
internal sealed class Query
{
    public Query(SemiMarkovModel model, Start? start, DrawOptions? options, CancellationToken cancellation)
        : this(model, options, notes => Starts.Resolve(model, start, notes, cancellation), cancellation) => Fleet = start?.Fleet;

    public Query(SemiMarkovModel model, DrawOptions? options, Func<List<Note>, Origin[]> resolve, CancellationToken cancellation)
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
    public OpenSubjects? Fleet { get; }

    public TimeGrid Grid => Model.Grid;

    /// <summary>The horizon in steps. Where none is given, the function may lengthen the usual choice.</summary>
    public int Horizon(Duration? given, Func<Origin[], int, int>? lengthen = null)
    {
        int steps =
            given is Duration length ? Grid.Steps(length, Option.Horizon, Limits.MaxHorizonSteps, Notes)
            : Fleet is null ? Choose(Parts)
            : Fleet.Shared("horizon", () => Choose(Fleet.Parts));
        Limits.RequireMemory(64.0 * Model.States.Count * steps, "This answer", $"Shorten {Option.Horizon} or use a larger {Option.Step}.");
        Notes.AddRange(given is null ? [Horizons.Chosen(Grid, steps)] : []);
        Notes.AddRange(
            Fleet is null
                ? Horizons.BeyondData(Model, Parts, steps)
                : Fleet.Shared(steps, () => Horizons.BeyondData(Model, Fleet.Parts, steps))
        );
        return steps;

        int Choose(Origin[] parts) => lengthen?.Invoke(parts, Horizons.Usual(parts)) ?? Horizons.Usual(parts);
    }

    public Estimate[] Draw(Estimand question) => DrawEngine.Run(question, Options, Cancellation);

    /// <summary>The numbers of the states that a flag names.</summary>
    public int[] States(IEnumerable<string> names, Option option) =>
        names.Select(name => ModelStructure.Find(Model.States, name, option)).Distinct().ToArray() is { Length: > 0 } states
            ? states
            : throw new SojournException(ErrorCode.InvalidOption, $"{option} needs at least one state. The states are {Words.List(Model.States)}.");
}
