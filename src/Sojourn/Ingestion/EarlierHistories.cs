using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Loads histories that were read before into a pass, so that new rows continue them and shards add up.</summary>
internal sealed class EarlierHistories
{
    private readonly Pass pass;
    private readonly StayLedger ledger;
    private readonly StayTracker tracker;

    /// <summary>The subjects that were saved without ids, with their states and profiles numbered as in the pass.</summary>
    private readonly List<Subject> withoutIds = [];

    /// <summary>Whether the subjects of each of the histories are numbered on from those of the one before.</summary>
    private readonly bool renumbers;
    private readonly long lastNumber;

    public EarlierHistories(IReadOnlyList<Histories> earlier, Pass pass, StayLedger ledger, StayTracker tracker)
    {
        this.pass = pass;
        this.ledger = ledger;
        this.tracker = tracker;
        AreNumbered = SubjectNumbers.AreInAll(earlier);
        renumbers = earlier.Count > 1 && AreNumbered;
        foreach (Histories histories in earlier)
        {
            Load(histories);
            if (renumbers)
            {
                lastNumber += SubjectNumbers.LastIn(histories);
            }
        }
    }

    /// <summary>Whether no subject of the histories has an id of its own.</summary>
    public bool AreNumbered { get; }

    /// <summary>The latest raw time in any of the histories, or −∞ if there are none.</summary>
    public double Latest { get; private set; } = double.NegativeInfinity;

    /// <summary>How the histories began, with states and profiles numbered as in the pass.</summary>
    public List<Tally> FirstStays { get; } = [];

    /// <summary>The grid that all earlier histories share and the new rows fit, or null if there are no earlier histories.</summary>
    public static TimeGrid? CommonGrid(IReadOnlyList<Histories> earlier, TimeKind times, Profiles profiles, HistoryOptions options)
    {
        if (earlier.Count == 0)
        {
            return null;
        }

        TimeGrid grid = earlier[0].Grid;
        foreach (Histories other in earlier)
        {
            RequireSameStep(other, grid, options.Step);
            RequireSameOptions(other, profiles, options);
        }

        bool rowsAreDated = times == TimeKind.Date;
        if (times != TimeKind.None && rowsAreDated != grid.IsDated)
        {
            string form = grid.IsDated ? "dates" : "plain numbers";
            throw Incompatible($"The model's times are {form}, and those of the new rows are not. Give them in the same form.");
        }

        return grid;
    }

    /// <summary>The subjects that were saved without ids, which no row can continue.</summary>
    /// <param name="states">The final index of each of the pass's states.</param>
    public IEnumerable<Subject> SubjectsWithoutIds(int[] states) =>
        withoutIds.Select(subject => subject with { State = states[subject.State] });

    public IEnumerable<Note> Notes(bool hasNewRows)
    {
        if (renumbers)
        {
            yield return new Note(
                NoteCode.SavedWithoutIds,
                $"The models' rows had no ids, so each model is taken to be of other subjects, and their numbers run on.",
                isWarning: true
            );
        }

        if (withoutIds.Count == 0)
        {
            yield break;
        }

        string others = hasNewRows ? "the new rows" : "the other models";
        yield return new Note(
            NoteCode.SavedWithoutIds,
            $"A model was saved with {Option.WithSubjects.Set(false)}, so {others} are taken to be of other subjects.",
            isWarning: true
        );
    }

    private static void RequireSameStep(Histories other, TimeGrid grid, Duration? requestedStep)
    {
        bool fitsGrid = other.Step == grid.Step && other.Grid.IsDated == grid.IsDated;
        bool fitsRequest = requestedStep is null || requestedStep == other.Step;
        if (fitsGrid && fitsRequest)
        {
            return;
        }

        Duration? expected = other.Step != grid.Step ? grid.Step : requestedStep;
        throw Incompatible(
            $"The steps differ: {other.Step} and {expected}. "
                + $"Counts cannot be moved to another grid: fit every part from its rows with the same {Option.Step}."
        );
    }

    private static void RequireSameOptions(Histories other, Profiles profiles, HistoryOptions options)
    {
        if (!other.Profiles.HasSameColumns(profiles))
        {
            throw Incompatible(
                $"The model was not fitted with this {Option.By} and these {Option.Covariates}, and they cannot be changed afterwards. "
                    + $"Fit from the rows, giving every part the same ones."
            );
        }

        if (!other.Options.Varying.SequenceEqual(options.Varying) || other.Options.Origin != options.Origin)
        {
            throw Incompatible(
                $"The model was not fitted with these {Option.Varying} and this {Option.Origin}, and they cannot be changed afterwards. "
                    + $"Fit from the rows, giving every part the same ones."
            );
        }

        if (other.Grid.IsDated && !Zone.AreSame(other.Grid.Zone, Zone.Find(options.TimeZone)))
        {
            throw Incompatible($"The time zones differ. Fit every part from its rows with the same {Option.TimeZone}.");
        }

        if (!Equals(other.Grid.Work, options.WorkingHours is string hours ? new WorkingClock(hours, []) : null))
        {
            throw Incompatible($"The working hours differ. Fit every part from its rows with the same {Option.WorkingHours}.");
        }

        if (other.Options.HalfLife != options.HalfLife)
        {
            throw Incompatible($"The half-lives differ. Fit every part from its rows with the same {Option.HalfLife}.");
        }
    }

    private static SojournException Incompatible(Message problem) => new(ErrorCode.IncompatibleModels, problem);

    private static SojournException InTwoModels(string id)
    {
        bool hasId = id.Length > 0;
        string finding = hasId ? $"Subject {Words.Quote(id)} is in two of the models" : "Two of the models hold a history without an id";
        return new SojournException(
            ErrorCode.DuplicateInput,
            $"{finding}, so merging them could count its stays twice. "
                + $"Shards must split the data by subject; to add later rows, give the model and the rows."
        )
        {
            Place = hasId ? InputPlace.OfSubject(id) : null,
        };
    }

    private void Load(Histories histories)
    {
        int[] states = [.. histories.States.Select(pass.States.AddSaved)];
        int[] profiles = Array.ConvertAll(histories.Profiles.Texts, pass.Profiles.Intern);
        StayKey Renumber(StayKey key) => key.Renumber(states) with { Profile = profiles[key.Profile] };

        // The saved counts are discounted to their own latest time, and from there they all age alike.
        double discount = pass.Discount(histories.Latest);
        foreach (Tally tally in histories.Closed)
        {
            ledger.Add(Renumber(tally.Key), tally.Count * discount);
        }

        foreach (Tally tally in histories.FirstStays)
        {
            FirstStays.Add(tally with { Key = Renumber(tally.Key) });
        }

        int firstSubject = pass.Subjects.Count + histories.NeverSeen.Length;
        LoadSubjects(histories, states, profiles);
        if (ledger.Kept is not null)
        {
            // Each subject's last stay is still open, and the tracker has it.
            foreach (TimedStay stay in histories.ClosedTimedStays())
            {
                int subject = stay.HasSubject ? firstSubject + stay.Subject : TimedStay.NoSubject;
                ledger.Kept.Add(stay with { Subject = subject, Key = Renumber(stay.Key) });
            }
        }

        Latest = Math.Max(Latest, histories.Latest);
    }

    private void LoadSubjects(Histories histories, int[] states, int[] profiles)
    {
        foreach ((string id, double clock) in histories.NeverSeen)
        {
            tracker[NumberNewSubject(id)] = Cursor.NeverSeenUpTo(clock);
        }

        foreach (Subject subject in histories.Subjects)
        {
            if (subject.Id is null)
            {
                withoutIds.Add(subject with { State = states[subject.State], Profile = profiles[subject.Profile], Ties = [] });
            }
            else
            {
                int index = NumberNewSubject(subject.Id);
                tracker.Resume(index, subject, states, profiles);
                pass.Readings?.Resume(index, subject.Readings, histories.TrackedColumns);
            }
        }
    }

    private int NumberNewSubject(string id)
    {
        int knownSubjects = pass.Subjects.Count;
        int subject = pass.Subjects.Intern(SubjectNumbers.Shifted(id, lastNumber));
        if (subject < knownSubjects)
        {
            throw InTwoModels(id);
        }

        return subject;
    }
}
