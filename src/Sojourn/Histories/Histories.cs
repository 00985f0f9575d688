namespace Sojourn;

/// <summary>Histories of subjects moving between states, as stays on a grid of steps. Immutable.</summary>
public sealed class Histories
{
    private readonly Lazy<Tally[]> tallies;

    internal Histories(
        TimeGrid grid,
        HistoryOptions options,
        string[] states,
        Tally[] closed,
        Subject[] subjects,
        Tally[] firstStays,
        double latest
    )
    {
        (Grid, Options, States, Closed, Subjects, FirstStays, Latest) = (
            grid,
            options,
            Array.AsReadOnly(states),
            closed,
            subjects,
            firstStays,
            latest
        );
        double halfLife = Pass.HalfLifeOf(options, grid);
        tallies = new Lazy<Tally[]>(() =>
            Tally.Sum(
                closed.Concat(
                    subjects.Select(subject => new Tally(
                        subject.Key(grid),
                        subject.Weight * Pass.Discount(subject.Start, latest, halfLife)
                    ))
                )
            )
        );
    }

    /// <summary>The length of one step.</summary>
    public Duration Step => Grid.Step;

    /// <summary>The states seen, sorted, with numeric codes as numbers.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>How many subjects there are.</summary>
    public int SubjectCount => Subjects.Length;

    /// <summary>What was assumed in reading the rows.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>The counts of like stays, which without covariates or groups are all that fitting needs.</summary>
    public IEnumerable<StayCount> Counts =>
        Tally
            .Sum(Tallies.Select(tally => tally with { Key = tally.Key with { Profile = 0 } }))
            .Select(tally => new StayCount(
                States[tally.Key.State],
                tally.Key.Entry,
                tally.Key.HasLength ? tally.Key.Steps : null,
                NameOfNext(tally.Key),
                tally.Count
            ));

    /// <summary>Each subject's last stay, from which its forecast starts.</summary>
    public IEnumerable<Stay> OpenStays => Subjects.Select(subject => ToStay(subject.Id, subject.Key(Grid), subject.StepsSeen(Grid)));

    /// <summary>Every stay, subject by subject. Null where only counts were kept, as in a saved model.</summary>
    public IEnumerable<Stay>? Stays =>
        TimedStays?.Select(stay => ToStay(stay.Subject < 0 ? null : (Owners ?? Subjects)[stay.Subject].Id, stay.Key, stay.StepsSeen));

    internal TimeGrid Grid { get; }

    /// <summary>How the rows were read, and how later ones will be.</summary>
    internal HistoryOptions Options { get; }

    /// <summary>The stays that no later row can continue.</summary>
    internal Tally[] Closed { get; }

    internal Subject[] Subjects { get; }

    /// <summary>The closed stays and each subject's open one.</summary>
    internal Tally[] Tallies => tallies.Value;

    /// <summary>How the histories began.</summary>
    internal Tally[] FirstStays { get; }

    /// <summary>The raw time of the latest row, or of --until.</summary>
    internal double Latest { get; }

    /// <summary>Subjects whose state has been missing on every row, with the time of the last. Their first stay will have an unknown start.</summary>
    internal (string Id, double Clock)[] NeverSeen { get; init; } = [];

    internal Profiles Profiles { get; init; } = Profiles.None;

    internal TimedStay[]? TimedStays { get; init; }

    internal FirstMove[] FirstMoves { get; init; } = [];

    /// <summary>The subjects by which the timed stays are numbered, where those here are only some of them.</summary>
    private Subject[]? Owners { get; init; }

    /// <summary>Reads an event log. Subjects may interleave, and rows may be in any order.</summary>
    /// <exception cref="SojournException">The events or the options are faulty.</exception>
    public static Histories FromEvents(
        IEnumerable<StateEvent> events,
        HistoryOptions? options = null,
        CancellationToken cancellation = default
    ) => HistoryAssembler.Assemble(MemoryRows.OfEvents([.. events], cancellation), options ?? new(), [], cancellation);

    /// <summary>Reads one history given as its state at each step. Null is a missing state.</summary>
    /// <exception cref="SojournException">The sequence is empty or the options are faulty.</exception>
    public static Histories FromSequence(IEnumerable<string?> states, HistoryOptions? options = null) =>
        HistoryAssembler.Assemble(MemoryRows.OfSequence([.. states]), options ?? new(), [], CancellationToken.None);

    /// <summary>Takes stays whose lengths are already in steps. Those of one subject must be in order.</summary>
    /// <exception cref="SojournException">A stay is faulty or does not follow from the one before it.</exception>
    public static Histories FromStays(IEnumerable<Stay> stays, HistoryOptions? options = null) =>
        HistoryAssembler.Assemble(MemoryRows.OfStays([.. stays], options?.Step?.Value ?? 1), options ?? new(), [], CancellationToken.None);

    /// <summary>Adds up shards that hold different subjects.</summary>
    /// <exception cref="SojournException">The shards share a subject, or their steps differ.</exception>
    public static Histories Merge(params IEnumerable<Histories> shards)
    {
        Histories[] all = [.. shards];
        return HistoryAssembler.Assemble(
            MemoryRows.None(all.FirstOrDefault()?.Profiles ?? Profiles.None),
            all.FirstOrDefault()?.Options ?? new(),
            all,
            CancellationToken.None
        );
    }

    /// <summary>These histories continued by later events, which are read as the first were.</summary>
    /// <param name="events">Events no older than each subject's last. Those repeated at its last time count once.</param>
    /// <param name="until">When observation ended this time.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">An event is older than what is held for its subject.</exception>
    public Histories Append(IEnumerable<StateEvent> events, Moment? until = null, CancellationToken cancellation = default) =>
        HistoryAssembler.Assemble(MemoryRows.OfEvents([.. events], cancellation), Options with { Until = until }, [this], cancellation);

    /// <summary>Other stays on the same grid and states, of no subject.</summary>
    internal Histories With(Tally[] stays) => new(Grid, Options, [.. States], stays, [], [], Latest) { Profiles = Profiles };

    /// <summary>The stays and subjects of some profiles.</summary>
    internal Histories Where(Func<int, bool> profile) =>
        new(
            Grid,
            Options,
            [.. States],
            Array.FindAll(Closed, stay => profile(stay.Key.Profile)),
            Array.FindAll(Subjects, subject => profile(subject.Profile)),
            Array.FindAll(FirstStays, stay => profile(stay.Key.Profile)),
            Latest
        )
        {
            Profiles = Profiles,
            Notes = Notes,
            Owners = Subjects,
            TimedStays = TimedStays is null ? null : Array.FindAll(TimedStays, stay => profile(stay.Key.Profile)),
        };

    private string? NameOfNext(StayKey key) => key.IsOpen ? null : States[key.Next];

    private Stay ToStay(string? subject, StayKey key, int steps) =>
        new(States[key.State], steps, NameOfNext(key))
        {
            Subject = subject,
            Entry = key.Entry,
            UnknownStart = !key.HasLength,
        };
}

/// <summary>Where a kind of move was first seen.</summary>
internal sealed record FirstMove(string From, string To, Sighting Sighting);
