using Sojourn.Data;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Loads histories that were read before into a pass, so that new rows continue them and shards add up.</summary>
internal sealed class EarlierHistories
{
    private readonly List<(Subject Subject, int[] States)> nameless = [];

    public EarlierHistories(IReadOnlyList<Histories> earlier, Pass pass, StayLedger ledger, StayTracker tracker)
    {
        foreach (Histories histories in earlier)
        {
            int[] states = [.. histories.States.Select(pass.States.Settle)];
            int[] profiles = Array.ConvertAll(histories.Profiles.Texts, pass.Profiles.Intern);
            StayKey Renumber(StayKey key) => key.Renumber(states) with { Profile = profiles[key.Profile] };
            Latest = Math.Max(Latest, histories.Latest);
            foreach (Tally tally in histories.Closed)
            {
                ledger.Add(Renumber(tally.Key), tally.Count * pass.Discount(histories.Latest));
            }

            FirstStays.AddRange(histories.FirstStays.Select(tally => tally with { Key = Renumber(tally.Key) }));
            foreach ((string id, double clock) in histories.NeverSeen)
            {
                tracker[Admit(id, pass)] = Cursor.Unseen with
                {
                    Clock = clock,
                    Shown = HistoryRow.Missing,
                    Interrupted = true,
                    AtSavedClock = true,
                };
            }

            foreach (Subject subject in histories.Subjects)
            {
                if (subject.Id is null)
                {
                    nameless.Add((subject with { Profile = profiles[subject.Profile] }, states));
                }
                else
                {
                    tracker.Resume(Admit(subject.Id, pass), subject, states, profiles);
                }
            }
        }
    }

    public double Latest { get; } = double.NegativeInfinity;

    public List<Tally> FirstStays { get; } = [];

    /// <summary>The grid that all earlier histories share and the new rows fit, or null if there are none.</summary>
    public static TimeGrid? CommonGrid(IReadOnlyList<Histories> earlier, TimeKind times, Profiles profiles, HistoryOptions options)
    {
        if (earlier.Count == 0)
        {
            return null;
        }

        TimeGrid grid = earlier[0].Grid;
        foreach (Histories other in earlier)
        {
            if (other.Step != grid.Step || other.Grid.IsDated != grid.IsDated || other.Step != (options.Step ?? other.Step))
            {
                throw new SojournException(
                    $"The steps differ: {other.Step} and {(other.Step != grid.Step ? grid.Step : options.Step)}. "
                        + "Counts cannot be moved to another grid: fit every part from its rows with the same --step."
                );
            }

            if (!other.Profiles.HasSameColumns(profiles))
            {
                throw new SojournException(
                    "The model was not fitted with this --by and these --covariates, and they cannot be changed afterwards. Fit from the rows, "
                        + "giving every part the same ones."
                );
            }

            if (other.Options.HalfLife != options.HalfLife)
            {
                throw new SojournException("The half-lives differ. Fit every part from its rows with the same --half-life.");
            }
        }

        return times == TimeKind.None || (times == TimeKind.Date) == grid.IsDated
            ? grid
            : throw new SojournException(
                $"The model's times are {(grid.IsDated ? "dates" : "plain numbers")}, and those of the new rows are not. Give them in the same form."
            );
    }

    /// <summary>The subjects saved without ids, which no row can continue.</summary>
    public IEnumerable<Subject> Nameless(int[] number) =>
        nameless.Select(saved => saved.Subject with { State = number[saved.States[saved.Subject.State]], Ties = [] });

    public IEnumerable<Note> Notes(long newRows)
    {
        if (nameless.Count > 0)
        {
            yield return new Note(
                $"A model was saved with --no-subjects, so {(newRows > 0 ? "the new rows" : "the other models")} are taken to be of other subjects.",
                IsWarning: true
            );
        }
    }

    private static int Admit(string id, Pass pass) =>
        pass.Subjects.Count is int known && pass.Subjects.Intern(id) == known
            ? known
            : throw new SojournException(
                (id.Length == 0 ? "Two of the models hold a history without an id" : $"Subject {Words.Quote(id)} is in two of the models")
                    + ", so merging them could count its stays twice. Shards must split the data by subject; to add later rows, give the model and the rows."
            );
}
