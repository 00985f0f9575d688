using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn;

/// <summary>Histories of subjects moving between states, as stays on a grid of steps. Immutable.</summary>
public sealed partial class Histories
{
    private readonly Lazy<Tally[]> tallies;
    private readonly Lazy<Dictionary<Subject, ArraySegment<TimedStay>>> staysBySubject;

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
        Grid = grid;
        Options = options;
        States = Array.AsReadOnly(states);
        Closed = closed;
        Subjects = subjects;
        FirstStays = firstStays;
        Latest = latest;

        double halfLife = HalfLife.InRawTime(options, grid);
        tallies = new Lazy<Tally[]>(() => Tally.Sum(Closed.Concat(OpenTallies(halfLife))));
        staysBySubject = new Lazy<Dictionary<Subject, ArraySegment<TimedStay>>>(IndexStays);
    }

    /// <summary>The length of one step.</summary>
    public Duration Step => Grid.Step;

    /// <summary>The states seen, sorted, with numeric codes as numbers.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>How many subjects there are.</summary>
    public int SubjectCount => Subjects.Length;

    /// <summary>What was assumed in reading the rows.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>The rows that <see cref="HistoryOptions.BadRows"/> changed or left out in this reading. A saved model has none.</summary>
    public IReadOnlyList<RejectedRow> Rejects { get; internal init; } = [];

    /// <summary>The counts of like stays, which without covariates or groups are all that fitting needs.</summary>
    public IEnumerable<StayCount> Counts
    {
        get
        {
            IEnumerable<Tally> withoutProfiles = Tallies.Select(tally => tally with { Key = tally.Key with { Profile = 0 } });
            return Tally.Sum(withoutProfiles).Select(ToStayCount);
        }
    }

    /// <summary>Each subject's last stay, from which its forecast starts.</summary>
    public IEnumerable<Stay> OpenStays => Subjects.Select(subject => ToStay(subject.Id, subject.Key(Grid), subject.StepsSeen(Grid)));

    /// <summary>Every stay, subject by subject. Null where only counts were kept, as in a saved model.</summary>
    public IEnumerable<Stay>? Stays => TimedStays?.Select(stay => ToStay(SubjectIdOf(stay), stay.Key, stay.StepsSeen));

    internal TimeGrid Grid { get; }

    /// <summary>How the rows were read, and how later ones will be.</summary>
    internal HistoryOptions Options { get; }

    /// <summary>The stays that no later row can continue.</summary>
    internal Tally[] Closed { get; }

    internal Subject[] Subjects { get; }

    /// <summary>The closed stays and each subject's open one.</summary>
    internal Tally[] Tallies => tallies.Value;

    /// <summary>How the histories began: each subject's first stay as it was when first seen.</summary>
    internal Tally[] FirstStays { get; }

    /// <summary>The raw time of the latest row, or of <see cref="HistoryOptions.Until"/>.</summary>
    internal double Latest { get; }

    /// <summary>
    /// The subjects whose state has been missing on every row, each with the time of its last row. If later rows show their
    /// state, their first stay has an unknown start.
    /// </summary>
    internal (string Id, double Clock)[] NeverSeen { get; init; } = [];

    internal Profiles Profiles { get; init; } = Profiles.None;

    /// <summary>Every stay with its raw times, in the order of the subjects; or null where only counts were kept.</summary>
    internal TimedStay[]? TimedStays { get; init; }

    /// <summary>The timed stays of some subjects, even where only counts were kept. A saved or continued model has none.</summary>
    internal TimedStay[] Sample { get; init; } = [];

    /// <summary>The names of the columns in the subjects' <see cref="Subject.Readings"/>.</summary>
    internal string[] TrackedColumns { get; init; } = [];

    /// <summary>Whether <see cref="Latest"/> is the end of observation that the user gave.</summary>
    internal bool EndsAsGiven { get; init; }

    internal FirstTransition[] FirstTransitions { get; init; } = [];

    /// <summary>Where these histories are a selection, the subjects of the whole, by which the timed stays are still numbered.</summary>
    private Subject[]? SubjectsOfWhole { get; init; }

    /// <summary>Histories on the same grid and states that hold only the given stays, and no subjects.</summary>
    internal Histories With(Tally[] stays) =>
        new(Grid, Options, [.. States], closed: stays, subjects: [], firstStays: [], Latest) { Profiles = Profiles };

    /// <summary>Whether later rows can add to <see cref="TimedStays"/>. They cannot where these are a selection.</summary>
    internal bool CanContinueStays => TimedStays is not null && SubjectsOfWhole is null;

    /// <summary>The timed stays other than each subject's last.</summary>
    internal IEnumerable<TimedStay> ClosedTimedStays()
    {
        TimedStay[] stays = TimedStays ?? [];
        bool IsLastOfSubject(int i) => stays[i].HasSubject && (i + 1 == stays.Length || stays[i + 1].Subject != stays[i].Subject);
        return stays.Where((_, i) => !IsLastOfSubject(i));
    }

    /// <summary>A subject's timed stays, which are none where only counts were kept.</summary>
    internal ArraySegment<TimedStay> StaysOf(Subject subject) =>
        staysBySubject.Value.GetValueOrDefault(subject, ArraySegment<TimedStay>.Empty);

    /// <summary>A subject's latest value of a tracked column, which is empty if no row gave one.</summary>
    internal string LatestValue(Subject subject, string column) =>
        subject.Readings is [.., Reading last] ? last.Values[Array.IndexOf(TrackedColumns, column)] : "";

    /// <summary>The stays and subjects whose profile passes a test.</summary>
    internal Histories Where(Func<int, bool> profile)
    {
        Tally[] closed = Array.FindAll(Closed, stay => profile(stay.Key.Profile));
        Subject[] subjects = Array.FindAll(Subjects, subject => profile(subject.Profile));
        Tally[] firstStays = Array.FindAll(FirstStays, stay => profile(stay.Key.Profile));
        return new Histories(Grid, Options, [.. States], closed, subjects, firstStays, Latest)
        {
            Profiles = Profiles,
            Notes = Notes,
            TrackedColumns = TrackedColumns,
            EndsAsGiven = EndsAsGiven,
            SubjectsOfWhole = Subjects,
            TimedStays = TimedStays is null ? null : Array.FindAll(TimedStays, stay => profile(stay.Key.Profile)),
        };
    }

    private Dictionary<Subject, ArraySegment<TimedStay>> IndexStays()
    {
        TimedStay[] stays = TimedStays ?? [];
        Subject[] numbered = SubjectsOfWhole ?? Subjects;
        var bySubject = new Dictionary<Subject, ArraySegment<TimedStay>>(ReferenceEqualityComparer.Instance);
        int first = 0;
        for (int next = 1; next <= stays.Length; next++)
        {
            if (next < stays.Length && stays[next].Subject == stays[first].Subject)
            {
                continue;
            }

            if (stays[first].HasSubject)
            {
                bySubject[numbered[stays[first].Subject]] = new ArraySegment<TimedStay>(stays, first, next - first);
            }

            first = next;
        }

        return bySubject;
    }

    private IEnumerable<Tally> OpenTallies(double halfLife)
    {
        foreach (Subject subject in Subjects)
        {
            double weight = subject.Weight * HalfLife.Discount(subject.Start, Latest, halfLife);
            yield return new Tally(subject.Key(Grid), weight);
        }
    }

    private string? SubjectIdOf(TimedStay stay) => stay.HasSubject ? (SubjectsOfWhole ?? Subjects)[stay.Subject].Id : null;

    private string? NameOfNext(StayKey key) => key.IsCensored ? null : States[key.Next];

    private StayCount ToStayCount(Tally tally)
    {
        StayKey key = tally.Key;
        int? steps = key.HasLength ? key.Steps : null;
        return new StayCount(States[key.State], key.Entry, steps, NameOfNext(key), tally.Count);
    }

    private Stay ToStay(string? subject, StayKey key, int steps) =>
        new(States[key.State], steps, NameOfNext(key))
        {
            Subject = subject,
            Entry = key.Entry,
            UnknownStart = !key.HasLength,
        };
}
