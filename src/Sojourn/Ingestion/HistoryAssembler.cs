using Sojourn.Data;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>
/// Makes histories from rows, continuing any that were read before. It streams on the guess that rows are in order and the
/// step is the usual one, and reads again where a guess proves wrong.
/// </summary>
internal static class HistoryAssembler
{
    public static Histories Assemble(
        IRowSource source,
        HistoryOptions options,
        IReadOnlyList<Histories> earlier,
        CancellationToken cancellation
    )
    {
        var notes = new List<Note>();
        TimeGrid grid = EarlierHistories.CommonGrid(earlier, source.Times, source.Profiles, options) ?? GridFor(source.Times, options.Step);
        grid = grid with { UnitName = source.Remember(options).UnitName };
        bool onTrial = earlier.Count == 0 && options.Step is null && source.Times != TimeKind.None,
            sort = false,
            inParallel = Environment.ProcessorCount > 1;
        double now = double.NaN;
        while (true)
        {
            var pass = new Pass(source, options, grid, now) { StepOnTrial = onTrial, KeepStays = options.KeepStays && earlier.Count == 0 };
            var ledger = new StayLedger(pass);
            var tracker = new StayTracker(pass, ledger);
            var interpreter = new RowInterpreter(pass, ledger, tracker) { IsSorted = sort };
            var resumed = new EarlierHistories(earlier, pass, ledger, tracker);
            RowSorter? sorter = sort ? new RowSorter(pass) : null;
            if (!RowSink.Drain(source, pass, sorter ?? (RowTaker)interpreter, inParallel))
            {
                inParallel = false;
                continue;
            }

            sorter?.Replay(interpreter, cancellation);
            if (interpreter.NeedsSorting && !sort)
            {
                sort = true;
                continue;
            }

            if (pass.States.Count == 0 || (interpreter.RowsAfterUntil == interpreter.Rows && earlier.Count == 0))
            {
                throw new SojournException(
                    interpreter.Rows == 0 ? $"{source.Describe(0)}: there are no rows of data."
                    : pass.States.Count == 0 ? $"{source.Describe(0)}: the state is missing on every row. Is --state the right column?"
                    : $"{source.Describe(0)}: every row is later than --until {options.Until}."
                );
            }

            double latest = double.IsFinite(pass.Until)
                ? Math.Max(pass.Until, resumed.Latest)
                : Math.Max(interpreter.Latest, resumed.Latest);
            latest = double.IsFinite(latest) ? latest : 0;
            Func<Histories> build = Finish(source, pass, ledger, tracker, interpreter, resumed, latest, notes);
            bool again = options.HalfLife is not null && now != latest;
            now = latest;
            if (onTrial)
            {
                (Duration step, string reason) = ledger.Chooser.Choose();
                notes.Add(
                    new Note($"Took a step of {new TimeGrid(step, grid.IsDated, grid.UnitName).InWords(1)}, {reason}. --step changes it.")
                );
                again |= step != grid.Step || ledger.Abandoned;
                (grid, onTrial) = (new TimeGrid(step, grid.IsDated, grid.UnitName), false);
            }

            if (!again)
            {
                return build();
            }
        }
    }

    public static TimeGrid GridFor(TimeKind times, Duration? given)
    {
        bool dated = times == TimeKind.Date;
        Duration step = given ?? StepChooser.FirstGuess(dated);
        string? problem =
            !(step.Value > 1e-200 && step.Value < 1e200) ? "must be above zero."
            : dated && step.Unit == TimeUnit.None ? "needs a unit, as the times are dates: 1d, 12h, 15min, 1w or 1mo, say."
            : times == TimeKind.Number && step.Unit != TimeUnit.None
                ? "has a unit, but the times are plain numbers. Give it as a number in their unit."
            : null;
        return problem is null ? new TimeGrid(step, dated) : throw new SojournException($"--step {step} {problem}");
    }

    /// <summary>Ends every history, which the choice of step needs, and leaves the rest until the pass is known to stand.</summary>
    private static Func<Histories> Finish(
        IRowSource source,
        Pass pass,
        StayLedger ledger,
        StayTracker tracker,
        RowInterpreter interpreter,
        EarlierHistories resumed,
        double latest,
        List<Note> notes
    )
    {
        string[] found = [.. Enumerable.Range(0, pass.States.Count).Select(pass.States.NameOf)];
        string[] states = NameOrder.Sort(found);
        int[] number = Array.ConvertAll(found, name => Array.IndexOf(states, name));
        var subjects = new List<Subject>(pass.Subjects.Count);
        var firsts = new List<Tally>(resumed.FirstStays);
        var neverSeen = new List<(string, double)>();
        int[] position = new int[pass.Subjects.Count];
        for (int i = 0; i < pass.Subjects.Count; i++)
        {
            position[i] = subjects.Count;
            if (tracker.Finish(i, number) is Subject subject)
            {
                subjects.Add(subject);
                if (!tracker[i].IsResumed)
                {
                    firsts.Add(new Tally(tracker[i].First, subject.Weight));
                }
            }
            else if (double.IsFinite(tracker[i].Clock))
            {
                neverSeen.Add((pass.Subjects[i], tracker[i].Clock));
            }
        }

        return () =>
            new Histories(
                pass.Grid,
                source.Remember(pass.Options) with
                {
                    Step = pass.Grid.Step,
                    Until = null,
                },
                states,
                Tally.Sum(ledger.Counts.Select(tally => tally with { Key = tally.Key.Renumber(number) })),
                [.. subjects, .. resumed.Nameless(number)],
                Tally.Sum(firsts.Select(tally => tally with { Key = tally.Key.Renumber(number) })),
                latest
            )
            {
                TimedStays =
                    ledger.Kept is null || interpreter.HasCounts
                        ? null
                        :
                        [
                            .. ledger
                                .Kept.Select(stay =>
                                    stay with
                                    {
                                        Subject = stay.Subject < 0 ? stay.Subject : position[stay.Subject],
                                        Key = stay.Key.Renumber(number),
                                    }
                                )
                                .OrderBy(stay => stay.Subject),
                        ],
                Profiles = source.Profiles.Any
                    ? source.Profiles with
                    {
                        Texts = [.. Enumerable.Range(0, pass.Profiles.Count).Select(profile => pass.Profiles[profile])],
                    }
                    : Profiles.None,
                NeverSeen = [.. neverSeen],
                FirstTransitions = [.. ledger.FirstMoves.Select(move => new FirstTransition(found[move.Key.From], found[move.Key.To], move.Value))],
                Notes =
                [
                    .. source.Notes,
                    .. notes,
                    .. ledger.Notes(),
                    .. pass.States.Notes(),
                    .. NotesOn(pass, tracker, interpreter),
                    .. resumed.Notes(interpreter.Rows),
                ],
            };
    }

    private static IEnumerable<Note> NotesOn(Pass pass, StayTracker tracker, RowInterpreter interpreter)
    {
        const string Effect = "The stay before each is left open, and the one after has an unknown start";
        if (interpreter.RowsAfterUntil > 0)
        {
            yield return new Note($"Left out {Words.Count(interpreter.RowsAfterUntil, "row")} after --until {pass.Options.Until}.");
        }

        if (tracker.MissingStates > 0)
        {
            string spellings = Words.List(pass.States.MissingSpellings());
            yield return new Note(
                $"The state is missing {Words.Count(tracker.MissingStates, "time")}. {Effect}."
                    + (spellings.Length > 0 ? $" If {spellings} is a state, give --missing another list." : "")
            );
        }

        if (interpreter.GapsBetweenIntervals > 0)
        {
            yield return new Note(
                $"Found {Words.Count(interpreter.GapsBetweenIntervals, "gap")} between one stay's end and the next one's start. {Effect}. "
                    + "--max-gap bridges short gaps, as where an end date is the stay's last day.",
                IsWarning: true
            );
        }
        else if (tracker.Gaps > 0)
        {
            yield return new Note($"Found {Words.Count(tracker.Gaps, "silence")} longer than --max-gap. {Effect}.");
        }

        if (interpreter.LooksLikeVisits)
        {
            yield return new Note(
                "These rows look like visits: many show the same state again after a while. Each change was taken to have happened at its row. If it may have happened "
                    + "at any time since the row before, give --panel.",
                IsWarning: true
            );
        }

        if (interpreter.ProfileChanges > 0)
        {
            yield return new Note(
                $"On {Words.Count(interpreter.ProfileChanges, "row")} the group or a covariate changes within a stay. Each stay keeps the values with which it began."
            );
        }

        if (interpreter.ContinuedWithoutTimes > 0)
        {
            yield return new Note(
                $"The new rows have no times, so they were taken to follow what the model holds for {Words.Count(interpreter.ContinuedWithoutTimes, "subject")}. Any sent again count twice."
            );
        }

        if (tracker.RowsSentAgain > 0)
        {
            yield return new Note($"Did not count again {Words.Count(tracker.RowsSentAgain, "row")} that the model already held.");
        }
    }
}
