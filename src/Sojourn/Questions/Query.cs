using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>One asking of a question: the model, the start, how to draw, and the notes gathered on the way.</summary>
internal sealed class Query
{
    /// <summary>About the size of one row of an answer.</summary>
    private const double BytesPerRow = 64;

    /// <summary>Enough for the fast path's precision where a probability has a posterior standard deviation of 0.13.</summary>
    private const int MaxFastDraws = 8192;

    // The recursion for hazards that change with time evaluates about half a billion hazards a second. Unless the draws are set, it
    // takes fewer where the usual number would cost more than the first figure. It refuses work beyond the second.
    private const double UsualRecursionWork = 2e9;
    private const double MaxRecursionWork = 1e12;
    private const int MinRecursionDraws = 256;

    private int horizon;

    public Query(Model model, Start? start, DrawOptions? options, CancellationToken cancellation)
        : this(model, options, notes => Starts.Resolve(model, start, notes, cancellation), cancellation)
    {
        Peers = start?.Peers;
        Member = start?.Member;
        IsFast = Options.LeavesDrawsOpen && (start?.Events is not null || Peers?.TakeFastPath == true);
    }

    /// <summary>For a question that finds its own origins, and adds to the notes while it does.</summary>
    public Query(Model model, DrawOptions? options, Func<List<Note>, Origin[]> findOrigins, CancellationToken cancellation)
    {
        Model = model;
        Options = DrawOptions.Checked(options);
        Cancellation = cancellation;
        Origins = WhatIfs.Apply(model.Changes, findOrigins(Notes));
    }

    public Model Model { get; }

    public DrawOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public List<Note> Notes { get; } = [];

    /// <summary>The start, in parts that each have one kernel. Their answers add up.</summary>
    public Origin[] Origins { get; }

    /// <summary>Where the same question is being asked of each open subject, all of them. They share a horizon and its notes.</summary>
    public OpenSubjects? Peers { get; }

    /// <summary>Which of those this is.</summary>
    public OpenSubject? Member { get; }

    /// <summary>Whether the question takes only as many draws as it needs, on the calling thread.</summary>
    public bool IsFast { get; }

    public TimeGrid Grid => Model.Grid;

    /// <summary>The horizon in steps.</summary>
    /// <param name="requested">The user's horizon, if any.</param>
    /// <param name="lengthen">Given the origins and the usual choice, the horizon that this question would rather have.</param>
    public int Horizon(Duration? requested, Func<Origin[], int, int>? lengthen = null)
    {
        int steps = requested is Duration length
            ? Grid.Steps(length, Option.Horizon, Limits.MaxHorizonSteps, Notes)
            : OnceForAllPeers("horizon", Choose);
        Limits.RequireMemory(
            BytesPerRow * Model.States.Count * steps,
            "This answer",
            $"Shorten {Option.Horizon} or use a larger {Option.Step}."
        );

        if (requested is null)
        {
            Notes.Add(Horizons.Chosen(Grid, steps));
        }

        horizon = steps;
        Notes.AddRange(OnceForAllPeers(("beyond data", steps), origins => Horizons.BeyondData(Model, origins, steps)));
        return steps;

        int Choose(Origin[] origins)
        {
            int usual = Horizons.Usual(origins);
            return Math.Min(Horizons.MaxChosenFor(origins), lengthen?.Invoke(origins, usual) ?? usual);
        }
    }

    public Estimate[] Estimate(SummedEstimand estimand)
    {
        if (!IsFast || !estimand.IsUncertain || !AdaptiveRun.CanHold(estimand))
        {
            return DrawEngine.Run(estimand, AffordableOptions(), Cancellation);
        }

        RequireAffordable(RecursionWork() * AdaptiveRun.DrawsForQuantiles);
        int maxDraws = Model.Traits.IsStationary ? MaxFastDraws : AdaptiveRun.DrawsForQuantiles;

        // A memory that an interrupted draw may have left half written does not go back to the pool.
        DrawMemory memory = Model.Whole.DrawMemories.Rent();
        estimand.Memory = memory;
        Estimate[] estimates = Options.Width.Run(new AdaptiveRun(estimand, Options, maxDraws, Cancellation));
        estimand.Memory = null;
        Model.Whole.DrawMemories.Return(memory);
        return estimates;
    }

    /// <summary>The numbers of the states that an option names, of which there must be some.</summary>
    public int[] States(IEnumerable<string> names, Option option)
    {
        int[] states = [.. names.Select(name => StateIndex.Of(Model.States, name, option)).Distinct()];
        if (states.Length == 0)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{option} needs at least one state. The states are {Words.List(Model.States)}."
            );
        }

        return states;
    }

    private static void RequireAffordable(double work)
    {
        if (work > MaxRecursionWork)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"With context, the work grows with the square of the horizon, and this answer would take hours. {DrawEngine.SmallerWork}"
            );
        }
    }

    /// <summary>The hazards that one draw evaluates, where they change with time.</summary>
    private double RecursionWork() => Origins.Sum(origin => origin.IsStationary ? 0 : new Pasts(origin).HazardsEvaluated(horizon));

    private DrawOptions AffordableOptions()
    {
        double work = RecursionWork();
        DrawOptions options = Options;
        if (Options.LeavesDrawsOpen && work * Options.Draws > UsualRecursionWork)
        {
            options = Options with { Draws = Math.Max(MinRecursionDraws, (int)(UsualRecursionWork / work)) };
            Notes.Add(
                new Note(NoteCode.FewerDraws, $"Took {Words.Count(options.Draws, "draw")}, as each is costly. {Option.Draws} sets more.")
            );
        }

        RequireAffordable(work * options.Draws);
        return options;
    }

    private T OnceForAllPeers<T>(object key, Func<Origin[], T> compute) =>
        Peers is null ? compute(Origins) : Peers.Cached(key, () => compute(Peers.TypicalOrigins()));
}
