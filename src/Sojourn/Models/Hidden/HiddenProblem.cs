using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Numerics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>All that is settled before sampling: the rows on a grid, the states and moves, and the priors.</summary>
/// <param name="Data">The rows.</param>
/// <param name="Options">The user's options, with every direct move listed.</param>
/// <param name="Structure">The states; for regimes, only the first two.</param>
/// <param name="Emission">How the states show.</param>
/// <param name="MeanStay">In steps, the mean stay around which each state's is sought.</param>
internal sealed record HiddenProblem(Timeline Data, HiddenOptions Options, ModelStructure Structure, Emission Emission, double MeanStay)
{
    private const int MaxStates = 50;

    public StateSpec[] Specs { get; } = Options.Changepoints ? [HiddenPosterior.RegimeSpec(Structure.Specs[0])] : Structure.Specs;

    public bool FirstStayUnknown => Data.Series.Options.FirstStayUnknown;

    /// <summary>For each state, whether its entry is timed exactly.</summary>
    public bool[] Exact { get; private init; } = new bool[Structure.States.Count];

    /// <summary>Whether nothing but their emissions tells the states apart, so that they must be put in order.</summary>
    public bool IsExchangeable { get; private init; }

    public LaneWidth Width { get; init; }

    public static HiddenProblem Of(Series series, HiddenOptions options)
    {
        string? problem = options switch
        {
            { Panel: true } and ({ States: not null } or { Changepoints: true } or { Emission: not null }) =>
                "--panel takes the states as seen, so it goes with no --hidden, --changepoints or --emission.",
            { Panel: true } when series.Levels is null =>
                "--panel needs the state at each visit, and these rows were read as measurements. Leave out --observe.",
            { Panel: false, Exact.Count: > 0 } => "--exact applies only with --panel.",
            { Changepoints: true }
            and ({ States: not null } or { Prior: not null } or { Exits: not null } or { Allow.Count: > 0 } or { Absorbing.Count: > 0 }) =>
                "--changepoints infers the regimes, each of which leads to the next. Leave out --hidden, --prior, --exits, --allow and --absorbing.",
            { Changepoints: true } when series.Tracks.Length > 1 =>
                $"--changepoints takes one series, and there are {Words.Rounded(series.Tracks.Length)}. Give each alone, or use --hidden K for states that they share.",
            { Changepoints: true } when series.Options.FirstStayUnknown =>
                "--changepoints counts the first regime from the first row. Leave out --first-stay.",
            { Panel: false, Changepoints: false, States: null } when series.Levels is null =>
                "Say how many states there are with --hidden K, or give --changepoints. --hidden 2,3,4 compares several.",
            { Panel: false, Changepoints: false } when (options.States ?? series.Levels!.Length) is < 1 or > MaxStates =>
                $"There must be from 1 to {MaxStates} hidden states. Say how many with --hidden K.",
            { Chains: < 1 or > 64 } or { Sweeps: < 12 or > 10_000_000 } =>
                "--chains must be from 1 to 64, and --sweeps from 12 to ten million.",
            { Threads: < 1 } => "--threads must be at least 1.",
            { Exits: ExitModel.Auto } => "--exits auto needs stays that were seen. Say independent or by-duration.",
            _ when series.Options is { HalfLife: not null } or { MaxGap: not null } or { UnderWay: not null } =>
                "--half-life, --max-gap and --under-way need stays that were seen. Leave them out.",
            _ => null,
        };
        HiddenProblem settled =
            problem is not null ? throw new SojournException(problem)
            : options.Panel ? OfVisits(series, options)
            : OfMeasurements(series, options);
        Limits.RequireMemory(
            (8.0 * settled.Data.Times.Length * settled.Specs.Length)
                + (64.0 * settled.Data.Longest * settled.Specs.Sum(spec => 2 + spec.Exits.Length)),
            "Sampling these paths",
            $"Use a larger {Option.Step} or fewer states."
        );
        return settled;
    }

    /// <summary>Regimes 1 … n in a line, as states and moves.</summary>
    public static (string[] States, HiddenOptions Options) Regimes(int count, HiddenOptions options)
    {
        string[] states = Numbered(count);
        return (states, options with { Allow = [.. states.Zip(states.Skip(1))] });
    }

    public Chain Start(Random random, CancellationToken cancellation) =>
        Options.Changepoints ? new RegimeChain(this, random) : StateChain.BestOfSeveral(this, random, cancellation);

    private static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(number => Words.Number(number))];

    private static ModelStructure StructureOf(Series series, string[] states, FitOptions options) =>
        new(new Histories(TimeGrid.Unit, series.Options, states, [], [], [], 0), options);

    /// <summary>The options with these moves, unless --allow, or for their state a prior or --absorbing, says which there are.</summary>
    private static HiddenOptions WithMoves(
        Series series,
        string[] states,
        HiddenOptions options,
        IEnumerable<(string From, string To)> moves
    )
    {
        ModelStructure given = StructureOf(series, states, options);
        bool IsFree(string state) =>
            given.Specs[StateIndex.Of(given.States, state, Option.Allow)].Prior is { Next: null, Absorbing: false };
        return options.Allow.Count > 0
            ? options
            : options with
            {
                Allow = [.. moves.Distinct().Where(move => move.From != move.To && IsFree(move.From))],
            };
    }

    private static HiddenProblem OfMeasurements(Series series, HiddenOptions options)
    {
        List<Note> notes = [];
        TimeGrid grid = Timeline.GridFor(series, visits: false, notes);
        Timeline data = Timeline.Lay(series, grid, notes, (track, row) =>
            track.Times[row] > track.Times[row - 1]
                ? 1
                : throw new SojournException(
                    $"{(track.Id.Length > 0 ? Words.Quote(track.Id) : "The series")} has two rows at {grid.When(track.Times[row])}. Keep one, or name the column that tells series apart with --id."
                )
        );
        int count = options.Changepoints ? 1 : options.States ?? series.Levels!.Length;
        Emission emission = (options.Emission ?? (series.Levels is null ? Emission.Normal : Emission.Categorical)).SuitedTo(series, count);
        string[] states = emission.IsExchangeable ? Numbered(count) : series.Levels!;
        bool exchangeable =
            emission.IsExchangeable && options is { Prior: null, Allow.Count: 0, Absorbing.Count: 0, Exits: not ExitModel.ByDuration };
        (states, options) = options.Changepoints
            ? Regimes(2, options)
            : (states, WithMoves(series, states, options, states.SelectMany(from => states.Select(to => (from, to)))));
        ModelStructure structure = StructureOf(series, states, options);
        double length = (double)data.Times.Length / data.Subjects;
        return structure.States.Count > states.Length
            ? throw new SojournException(
                $"The prior has {Words.List(structure.States.Except(states))}, but the hidden states are {Words.List(states)}. Use those names in it."
            )
            : new HiddenProblem(
                data,
                options,
                structure,
                emission,
                Math.Max(2, options.Changepoints ? length / 2 : Math.Min(100, Math.Sqrt(length)))
            )
            {
                IsExchangeable = exchangeable,
            };
    }

    private static HiddenProblem OfVisits(Series series, HiddenOptions options)
    {
        string[] names = series.Levels!;
        Track[] seen =
        [
            .. series.Tracks.Select(track => new Track(
                track.Id,
                [.. track.Times.Where((_, row) => !double.IsNaN(track.Values[row]))],
                [.. track.Values.Where(value => !double.IsNaN(value))]
            )),
        ];
        int unseen = series.Tracks.Sum(track => track.Times.Length) - seen.Sum(track => track.Times.Length);
        List<Note> notes =
            unseen > 0
                ? [new Note($"The state is missing at {Words.Count(unseen, "visit")}, which say nothing and were passed over.")]
                : [];
        series = new Series([.. series.Columns], names, Array.FindAll(seen, track => track.Times.Length > 0), series.Times, series.Options)
        {
            Notes = series.Notes,
        };
        (string, string)[] changes =
        [
            .. seen.SelectMany(track => track.Values.Zip(track.Values.Skip(1), (from, to) => (names[(int)from], names[(int)to])))
                .Where(pair => pair.Item1 != pair.Item2),
        ];
        notes.AddRange(
            options.Allow.Count > 0
                ? []
                :
                [
                    new Note(
                        "Took each change seen between two visits as a direct move. If some pass through other states, list all the direct moves with --allow."
                    ),
                ]
        );
        options = WithMoves(series, names, options, changes);
        ModelStructure structure = StructureOf(series, names, options);
        int[] exact = [.. options.Exact.Select(name => StateIndex.Of(structure.States, name, Option.Exact))];
        int[][] fewest = [.. structure.FromData.Select(from => FewestMoves(structure.Specs, exact, from))];
        TimeGrid grid = Timeline.GridFor(series, visits: true, notes);
        Timeline data = Timeline.Lay(series, grid, notes, (track, row) =>
            fewest[(int)track.Values[row - 1]][structure.FromData[(int)track.Values[row]]] is >= 0 and int moves
                ? moves
                : throw new SojournException(
                    $"{(track.Id.Length > 0 ? Words.Quote(track.Id) : "The history")} is in {Words.Quote(names[(int)track.Values[row - 1]])} at {grid.When(track.Times[row - 1])} and in "
                        + $"{Words.Quote(names[(int)track.Values[row]])} at {grid.When(track.Times[row])}, but no allowed moves lead there. Mend the row, or list every direct move in --allow."
                )
        );
        return new HiddenProblem(
            data,
            options,
            structure,
            new VisitEmission(structure.FromData),
            Math.Max(2, data.Times.Length / (1.0 + changes.Length))
        )
        {
            Exact = [.. structure.States.Select((_, state) => exact.Contains(state))],
        };
    }

    /// <summary>The fewest moves to each state, or −1. None passes through a state whose entry would have been recorded.</summary>
    private static int[] FewestMoves(StateSpec[] specs, int[] exact, int from)
    {
        int[] moves = [.. specs.Select((_, state) => state == from ? 0 : -1)];
        for (Queue<int> reached = new([from]); reached.TryDequeue(out int state);)
        {
            foreach (int exit in state == from || !exact.Contains(state) ? specs[state].Exits.Where(exit => moves[exit] < 0) : [])
            {
                moves[exit] = moves[state] + 1;
                reached.Enqueue(exit);
            }
        }

        return moves;
    }
}
