using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn;

/// <summary>Histories of subjects moving between states, as stays on a grid of steps. Immutable.</summary>
public sealed partial class Histories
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
        double halfLife = HalfLife.InRawTime(options, grid);
        tallies = new Lazy<Tally[]>(() =>
            Tally.Sum(
                closed.Concat(
                    subjects.Select(subject => new Tally(
                        subject.Key(grid),
                        subject.Weight * HalfLife.Discount(subject.Start, latest, halfLife)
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

    internal FirstTransition[] FirstTransitions { get; init; } = [];

    /// <summary>The subjects by which the timed stays are numbered, where those here are only some of them.</summary>
    private Subject[]? Owners { get; init; }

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

    private string? NameOfNext(StayKey key) => key.IsCensored ? null : States[key.Next];

    private Stay ToStay(string? subject, StayKey key, int steps) =>
        new(States[key.State], steps, NameOfNext(key))
        {
            Subject = subject,
            Entry = key.Entry,
            UnknownStart = !key.HasLength,
        };
}
