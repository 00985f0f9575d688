using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>
/// Passes each row to the interpreter of its <see cref="RowKind"/>. Those turn rows into sightings for the
/// <see cref="StayTracker"/>, and refuse rows that contradict one another.
/// </summary>
internal sealed class RowInterpreter : RowConsumer
{
    private readonly Pass pass;
    private readonly StayTracker tracker;
    private readonly RowCounts counts;
    private readonly RowGate gate;
    private readonly EventInterpreter events;
    private readonly StepInterpreter steps;
    private readonly TransitionInterpreter transitions;
    private readonly DurationInterpreter durations;
    private readonly IntervalInterpreter intervals;
    private readonly LoneStayInterpreter loneStays;
    private readonly NewRowCheck? newRows;
    private readonly ReadingLog? readings;

    public RowInterpreter(Pass pass, StayLedger ledger, StayTracker tracker, RowCounts counts, bool isSorted)
    {
        this.pass = pass;
        this.tracker = tracker;
        this.counts = counts;
        gate = new RowGate(pass, counts, ledger.Chooser, isSorted);
        var stays = new StayRows(pass, tracker);
        events = new EventInterpreter(pass, tracker, gate, counts);
        steps = new StepInterpreter(pass, tracker, counts);
        transitions = new TransitionInterpreter(pass, tracker, gate, stays);
        durations = new DurationInterpreter(pass, tracker, gate, stays, counts);
        intervals = new IntervalInterpreter(pass, tracker, gate, stays, counts);
        loneStays = new LoneStayInterpreter(pass, ledger, gate, stays);
        newRows = pass.Options.KnownNames is IKnownNames known ? new NewRowCheck(pass, known) : null;
        readings = pass.Readings;
    }

    /// <summary>The latest raw time of any subject that had a row.</summary>
    public double Latest { get; private set; } = double.NegativeInfinity;

    /// <inheritdoc cref="RowGate.NeedsSorting"/>
    public bool NeedsSorting => gate.NeedsSorting;

    /// <inheritdoc cref="LoneStayInterpreter.HasCounts"/>
    public bool HasCounts => loneStays.HasCounts;

    /// <inheritdoc cref="InclusiveEnds.AreEvident"/>
    public bool EndsLookInclusive => intervals.InclusiveEnds.AreEvident;

    public override void Prefetch(ReadOnlySpan<HistoryRow> rows) => tracker.Prefetch(rows);

    public override bool Add(in HistoryRow row)
    {
        counts.Rows++;
        if (!row.HasSubject)
        {
            loneStays.Add(row);
            return true;
        }

        newRows?.Require(row);
        ref Cursor cursor = ref tracker[row.Subject];
        if (cursor.Weight != row.Weight)
        {
            SetWeight(row, ref cursor);
        }

        tracker.Profile = row.Profile;
        long afterUntil = counts.AfterUntil;
        switch (row.Kind)
        {
            case not (RowKind.Event or RowKind.Step) when row.State.IsCensored:
                CensorAtStart(row, ref cursor);
                break;
            case RowKind.Event:
                events.Add(row, ref cursor);
                break;
            case RowKind.Step:
                steps.Add(row, ref cursor);
                break;
            case RowKind.Transition:
                transitions.Add(row, ref cursor);
                break;
            case RowKind.Duration:
                durations.Add(row, ref cursor);
                break;
            case RowKind.Interval or RowKind.AtRisk:
                intervals.Add(row, ref cursor);
                break;
        }

        if (counts.AfterUntil != afterUntil)
        {
            cursor.IsIncomplete = true;
        }
        else if (row.State.IsMissing && row.Lifecycle != Lifecycle.Other)
        {
            tracker.CountMissingRow(row.Subject);
        }

        if (readings is not null && counts.AfterUntil == afterUntil)
        {
            readings.Add(row.Subject, BeginningOf(row, cursor), row.TrackedValues);
        }

        // A stay keeps the profile with which it began, so a later row of the same stay cannot give it another.
        if (cursor.Profile != row.Profile && cursor.State == row.State && cursor.Seen > cursor.Start)
        {
            counts.ProfileChanges++;
        }

        Latest = double.MaxNative(Latest, cursor.Clock);
        return !gate.NeedsSorting;
    }

    /// <summary>The raw time from which a row speaks, given its subject's cursor after the row.</summary>
    private static double BeginningOf(in HistoryRow row, in Cursor cursor)
    {
        if (row.HasTime)
        {
            return row.Time;
        }

        return row.Kind == RowKind.Duration ? cursor.Clock - row.Length : cursor.Clock;
    }

    /// <summary>A stay in a state that means "censored" ends observation where it begins.</summary>
    private void CensorAtStart(in HistoryRow row, ref Cursor cursor)
    {
        double time = row.HasTime ? row.Time : Math.Max(0, cursor.Clock);
        if (gate.Admit(time, cursor.EarliestInOrder))
        {
            tracker.Censor(row.Subject, time, row.Place);
        }
    }

    private void SetWeight(in HistoryRow row, ref Cursor cursor)
    {
        if (!double.IsNaN(cursor.Weight))
        {
            throw pass.Error(
                row,
                ErrorCode.InconsistentHistory,
                $"the weight is {Words.Number(row.Weight)} here and {Words.Number(cursor.Weight)} on another row. "
                    + $"{Option.Weight} takes one weight per subject."
            );
        }

        cursor.Weight = row.Weight;
    }
}
