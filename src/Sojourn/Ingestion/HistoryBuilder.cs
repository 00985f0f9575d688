using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>
/// Makes one pass over the rows, in three stages: it reads them, ends observation, and builds the histories. Rows go through a
/// <see cref="RowSink"/>, perhaps a <see cref="RowSorter"/> and a <see cref="RowRepairer"/>, the
/// <see cref="RowInterpreter"/> and the <see cref="StayTracker"/>,
/// and end as counts in the <see cref="StayLedger"/>.
/// </summary>
internal sealed class HistoryBuilder
{
    private readonly IRowSource source;
    private readonly Pass pass;
    private readonly bool sorts;
    private readonly bool continuesEarlier;
    private readonly RowCounts counts = new();
    private readonly StayTracker tracker;
    private readonly RowInterpreter interpreter;
    private readonly EarlierHistories earlier;
    private readonly int savedStates;
    private readonly int savedProfiles;

    /// <summary>Null where the first bad row is an error.</summary>
    private readonly RowRepairer? repairer;
    private long reorderedTies;

    public HistoryBuilder(IRowSource source, Pass pass, IReadOnlyList<Histories> earlier, bool sorts)
    {
        this.source = source;
        this.pass = pass;
        this.sorts = sorts;
        continuesEarlier = earlier.Count > 0;
        Ledger = new StayLedger(pass);
        tracker = new StayTracker(pass, Ledger, counts);
        interpreter = new RowInterpreter(pass, Ledger, tracker, counts, isSorted: sorts);
        this.earlier = new EarlierHistories(earlier, pass, Ledger, tracker);
        savedStates = pass.States.Count;
        savedProfiles = pass.Profiles.Count;
        repairer = pass.Options.BadRows == BadRows.Stop ? null : new RowRepairer(pass, tracker, interpreter, isSorted: sorts);
    }

    public StayLedger Ledger { get; }

    /// <inheritdoc cref="RowGate.NeedsSorting"/>
    public bool NeedsSorting => interpreter.NeedsSorting || repairer?.NeedsSorting == true || pass.Order.HasTiesToReverse;

    /// <summary>Whether these rows show that ends are inclusive. Earlier rows, where there are any, have settled that already.</summary>
    public bool EndsLookInclusive => interpreter.EndsLookInclusive && !continuesEarlier;

    /// <summary>The raw time at which observation ends, once the rows have been read. It is 0 where nothing has a time.</summary>
    public double Latest
    {
        get
        {
            double ofNewRows = double.IsFinite(pass.Until) ? pass.Until : interpreter.Latest;
            double latest = Math.Max(ofNewRows, earlier.Latest);
            return double.IsFinite(latest) ? latest : 0;
        }
    }

    /// <returns>False if the pass must be made again on one thread.</returns>
    public bool TryReadRows(bool mayUseThread, CancellationToken cancellation)
    {
        RowConsumer inOrder = repairer ?? (RowConsumer)interpreter;
        RowSorter? sorter = sorts ? new RowSorter(pass.Subjects, pass.Order) : null;
        RowConsumer consumer = sorter ?? inOrder;
        if (repairer is not null)
        {
            // The source and the repairer share the log of faults, so they must be on one thread.
            consumer = new FaultyRowFilter(pass, consumer);
            mayUseThread = false;
        }

        if (!RowSink.TryDrain(source, pass, consumer, mayUseThread))
        {
            return false;
        }

        sorter?.Replay(inOrder, cancellation);
        repairer?.Flush();
        reorderedTies = sorter?.ReorderedTies ?? 0;
        return true;
    }

    /// <summary>Ends every history. It refuses a source that gave nothing to go by.</summary>
    public FinishedSubjects EndObservation()
    {
        RequireUsableRows();
        return new FinishedSubjects(pass, tracker, state => state < savedStates || repairer?.UsedStates.Contains(state) != false);
    }

    /// <param name="finished">What <see cref="EndObservation"/> gave.</param>
    /// <param name="stepNotes">What was assumed about the step, which an earlier pass may have settled.</param>
    public Histories Build(FinishedSubjects finished, IEnumerable<Note> stepNotes)
    {
        SortedStates states = finished.States;
        FirstTransition[] firstTransitions = Ledger.FirstTransitions(states.NamesInPass);
        RefuseExitFromFinalState(firstTransitions);
        HistoryOptions remembered = source.Remember(pass.Options);
        HistoryOptions options = remembered with
        {
            Step = pass.Grid.Step,
            Until = null,
            Asked = [],
            KnownNames = null,
            HasInclusiveEnds = pass.Options.HasInclusiveEnds,
            HasNumberedSubjects = remembered.HasNumberedSubjects && earlier.AreNumbered,
        };
        Tally[] closed = Renumber(Ledger.Tallies, states);
        Subject[] subjects = [.. finished.Seen, .. earlier.SubjectsWithoutIds(states.FinalIndices)];
        Tally[] firstStays = Renumber(earlier.FirstStays.Concat(finished.FirstStays), states);
        return new Histories(pass.Grid, options, states.Names, closed, subjects, firstStays, Latest)
        {
            TimedStays = Ledger.Kept is null || interpreter.HasCounts ? null : BySubject(Ledger.Kept, finished),
            Sample = continuesEarlier ? [] : BySubject(Ledger.Sample.Stays, finished),
            Profiles = ProfilesFound(),
            TrackedColumns = pass.Readings?.Columns ?? [],
            EndsAsGiven = pass.Options.Until is not null,
            NeverSeen = [.. finished.NeverSeen],
            FirstTransitions = firstTransitions,
            Rejects = pass.BadRows.Rejects(source),
            Notes =
            [
                .. source.Notes,
                .. pass.BadRows.Notes(),
                .. NotesOnOrder(),
                .. stepNotes,
                .. Ledger.Notes(),
                .. pass.States.Notes(),
                .. counts.Notes(pass),
                .. DoubtfulIds.Notes(finished.Seen),
                .. NotesOnEnds(finished, closed),
                .. earlier.Notes(hasNewRows: counts.Rows > 0),
            ],
        };
    }

    private static Tally[] Renumber(IEnumerable<Tally> tallies, SortedStates states) =>
        Tally.Sum(tallies.Select(tally => tally with { Key = tally.Key.Renumber(states.FinalIndices) }));

    private IEnumerable<Note> NotesOnOrder()
    {
        foreach (Note note in pass.Order.Notes())
        {
            yield return note;
        }

        if (reorderedTies > 0)
        {
            string sets = Words.Count(reorderedTies, "set");
            yield return new Note(NoteCode.TiesReordered, $"Put {sets} of moves with the same time in the order in which they chain.");
        }
    }

    private IEnumerable<Note> NotesOnEnds(FinishedSubjects finished, Tally[] closed)
    {
        if (pass.Options.HasInclusiveEnds && counts.Rows > 0)
        {
            yield return InclusiveEnds.Note();
        }

        // An end may be only the end of observation. But not where others are left empty, or where nothing else ever happens.
        int ended = finished.Seen.Count(subject => subject.Censored);
        bool endsMeanMore = counts.OpenEnds > 0 || closed.All(stay => stay.Key.IsCensored);
        if (pass.Options.Finish is null && counts.EndsWithoutNext > 0 && ended > 0 && endsMeanMore)
        {
            yield return new Note(
                NoteCode.EndsWithoutNext,
                $"For {Words.Count(ended, "subject")} the last stay has an end and no next state, so it was left open there. "
                    + $"If such an end means that the subject left, name the state that it enters with {Option.Finish:STATE}.",
                isWarning: true
            );
        }
    }

    private void RefuseExitFromFinalState(FirstTransition[] transitions)
    {
        if (pass.Options.Finish is not string final)
        {
            return;
        }

        if (Array.Find(transitions, transition => pass.States.AreSame(final, transition.From)) is FirstTransition exit)
        {
            throw new SojournException(
                ErrorCode.ForbiddenTransition,
                $"there is a move from {Words.Quote(exit.From)} to {Words.Quote(exit.To)}, but {Option.Finish} makes "
                    + $"{Words.Quote(exit.From)} the final state. Mend the row, or give {Option.Finish} a name that no row has."
            ).At(exit.Sighting.Where);
        }
    }

    private void RequireUsableRows()
    {
        if (counts.Rows == 0 && !continuesEarlier && pass.BadRows.FirstFault is SojournException fault)
        {
            throw fault.FollowedBy($"No row is left once {Option.BadRows} has left out the faulty ones.");
        }

        bool hasStates = pass.States.Count > 0;
        if (hasStates && (continuesEarlier || counts.AfterUntil != counts.Rows))
        {
            return;
        }

        if (counts.Rows == 0)
        {
            throw NoData($"there are no rows of data.");
        }

        if (!hasStates)
        {
            throw NoData($"the state is missing on every row. Is {Option.State} the right column?");
        }

        throw NoData($"every row is later than {Option.Until} {pass.Options.Until}.");
    }

    private SojournException NoData(Message problem) => new SojournException(ErrorCode.NoData, problem).At(source.Place);

    private static TimedStay[] BySubject(List<TimedStay> stays, FinishedSubjects finished)
    {
        IEnumerable<TimedStay> renumbered = stays.Select(stay =>
            stay with
            {
                Subject = stay.HasSubject ? finished.FinalIndices[stay.Subject] : TimedStay.NoSubject,
                Key = stay.Key.Renumber(finished.States.FinalIndices),
            }
        );

        // This sort is stable, so each subject's stays remain in time order.
        return [.. renumbered.OrderBy(stay => stay.Subject)];
    }

    private Profiles ProfilesFound()
    {
        if (!source.Profiles.Any)
        {
            return Profiles.None;
        }

        string[] texts = [.. Enumerable.Range(0, pass.Profiles.Count).Select(profile => pass.Profiles[profile])];

        // Only rows that were left out have the other profiles. Giving them a used one's text keeps their values out of the model.
        bool IsUsed(int profile) => profile < savedProfiles || repairer?.UsedProfiles.Contains(profile) != false;
        string? usedText = texts.Where((_, profile) => IsUsed(profile)).FirstOrDefault();
        texts = [.. texts.Select((text, profile) => IsUsed(profile) ? text : usedText ?? text)];
        return source.Profiles with { Texts = texts };
    }
}
