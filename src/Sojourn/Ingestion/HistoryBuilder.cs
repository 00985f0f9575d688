using Sojourn.Data;
using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>
/// Makes one pass over the rows, in three stages: it reads them, ends observation, and builds the histories. Rows go through a
/// <see cref="RowSink"/>, perhaps a <see cref="RowSorter"/>, the <see cref="RowInterpreter"/> and the <see cref="StayTracker"/>,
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
    }

    public StayLedger Ledger { get; }

    /// <inheritdoc cref="RowGate.NeedsSorting"/>
    public bool NeedsSorting => interpreter.NeedsSorting;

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
        if (!sorts)
        {
            return RowSink.TryDrain(source, pass, interpreter, mayUseThread);
        }

        var sorter = new RowSorter(pass.Subjects);
        if (!RowSink.TryDrain(source, pass, sorter, mayUseThread))
        {
            return false;
        }

        sorter.Replay(interpreter, cancellation);
        return true;
    }

    /// <summary>Ends every history. It refuses a source that gave nothing to go by.</summary>
    public FinishedSubjects EndObservation()
    {
        RequireUsableRows();
        return new FinishedSubjects(pass, tracker);
    }

    /// <param name="finished">What <see cref="EndObservation"/> gave.</param>
    /// <param name="stepNotes">What was assumed about the step, which an earlier pass may have settled.</param>
    public Histories Build(FinishedSubjects finished, IEnumerable<Note> stepNotes)
    {
        SortedStates states = finished.States;
        HistoryOptions options = source.Remember(pass.Options) with { Step = pass.Grid.Step, Until = null };
        Tally[] closed = Renumber(Ledger.Tallies, states);
        Subject[] subjects = [.. finished.Seen, .. earlier.SubjectsWithoutIds(states.FinalIndices)];
        Tally[] firstStays = Renumber(earlier.FirstStays.Concat(finished.FirstStays), states);
        return new Histories(pass.Grid, options, states.Names, closed, subjects, firstStays, Latest)
        {
            TimedStays = StaysBySubject(finished),
            Profiles = ProfilesFound(),
            NeverSeen = [.. finished.NeverSeen],
            FirstTransitions = Ledger.FirstTransitions(states.NamesInPass),
            Notes =
            [
                .. source.Notes,
                .. stepNotes,
                .. Ledger.Notes(),
                .. pass.States.Notes(),
                .. counts.Notes(pass),
                .. earlier.Notes(hasNewRows: counts.Rows > 0),
            ],
        };
    }

    private static Tally[] Renumber(IEnumerable<Tally> tallies, SortedStates states) =>
        Tally.Sum(tallies.Select(tally => tally with { Key = tally.Key.Renumber(states.FinalIndices) }));

    private void RequireUsableRows()
    {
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

    private TimedStay[]? StaysBySubject(FinishedSubjects finished)
    {
        if (Ledger.Kept is null || interpreter.HasCounts)
        {
            return null;
        }

        IEnumerable<TimedStay> renumbered = Ledger.Kept.Select(stay =>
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
        return source.Profiles with { Texts = texts };
    }
}
