using System.Runtime.CompilerServices;
using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>Interprets rows of <see cref="RowKind.Interval"/> and <see cref="RowKind.AtRisk"/>, which give a start and an end.</summary>
internal sealed class IntervalInterpreter(Pass pass, StayTracker tracker, RowGate gate, StayRows stays, RowCounts counts)
{
    private readonly bool hasInclusiveEnds = pass.Options.HasInclusiveEnds;

    public InclusiveEnds InclusiveEnds { get; } = new(pass);

    public void Add(in HistoryRow row, ref Cursor cursor)
    {
        if (!hasInclusiveEnds || !row.HasEnd)
        {
            AddHalfOpen(row, ref cursor);
            return;
        }

        // An end on the day before the start is a fault, though the extra day would hide it.
        if (row.End < row.Time)
        {
            throw EndBeforeStart(row);
        }

        AddHalfOpen(row with { End = pass.Grid.NextDay(row.End) }, ref cursor);
    }

    /// <summary>Takes an interval that runs up to its end, and does not include it.</summary>
    private void AddHalfOpen(in HistoryRow row, ref Cursor cursor)
    {
        // A stay that still goes on is seen only at its start.
        double end = row.HasEnd ? row.End : row.Time;
        if (end < row.Time)
        {
            throw EndBeforeStart(row);
        }

        ref PreviousRow previous = ref stays.PreviousOf(row.Subject);
        if (IsCompetingRisk(row, previous))
        {
            AddCompetingRisk(row, ref cursor, ref previous);
            return;
        }

        if (!gate.Admit(row.Time, previous.Exists ? previous.Start : double.NegativeInfinity))
        {
            return;
        }

        gate.NoteTime(end);
        InclusiveEnds.Add(row, previous);
        counts.CountEnd(row);
        double start = row.Time;
        if (cursor.AtSavedClock)
        {
            TrimToSavedClock(row, ref cursor, ref start, ref end);
        }
        else if (start < cursor.Clock - StayRows.RoundingError(start))
        {
            gate.Clash(row, Overlap(row, cursor));
            return;
        }

        // An overlap that is only a rounding error must not turn the clock back.
        if (!cursor.AtSavedClock)
        {
            start = Math.Max(start, cursor.Clock);
        }

        if (!TryLink(row, ref cursor, previous, start))
        {
            return;
        }

        double length = row.HasEnd ? end - row.Time : double.PositiveInfinity;
        stays.Begin(row, ref cursor, start, length);
        stays.End(row, ref cursor, Math.Max(start, end), isStated: row.HasEnd);
        previous = new PreviousRow(row);
    }

    /// <summary>Whether the row is about the same stay as the one before it, and another of its possible transitions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsCompetingRisk(in HistoryRow row, in PreviousRow previous) =>
        row.Kind == RowKind.AtRisk
        && previous.Exists
        && previous.Start == row.Time
        && previous.End == row.End
        && previous.State == row.State;

    /// <summary>The stay has been taken already, so the row matters only if its transition is the one that happened.</summary>
    private void AddCompetingRisk(in HistoryRow row, ref Cursor cursor, ref PreviousRow previous)
    {
        if (!row.Next.IsKnown)
        {
            return;
        }

        if (previous.EndedInTransition)
        {
            throw TwoTransitions(row);
        }

        stays.End(row, ref cursor, row.End, isStated: true);
        previous = new PreviousRow(row);
    }

    /// <summary>
    /// Cuts off the part of an interval that a saved model already holds. Its open stay may come again with a later end, and so
    /// may the row that ended at its last time. Any other interval keeps its early start, which the tracker then refuses.
    /// </summary>
    private void TrimToSavedClock(in HistoryRow row, ref Cursor cursor, ref double start, ref double end)
    {
        bool isOpenStay = row.State == cursor.State && start >= cursor.Start && (end >= cursor.Clock || !row.HasEnd);
        if (start < cursor.Clock && (isOpenStay || end == cursor.Clock))
        {
            start = cursor.Clock;
        }

        end = Math.Max(start, end);
        if (start >= cursor.Clock && end > cursor.Clock)
        {
            tracker.LeaveSavedClock(row.Subject);
        }
    }

    /// <summary>Settles how a row's stay follows the open one: after a gap, after censoring, or directly.</summary>
    /// <returns>False if the row clashes with the one before it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLink(in HistoryRow row, ref Cursor cursor, in PreviousRow previous, double start)
    {
        if (FollowsGap(cursor, previous, start))
        {
            counts.GapsBetweenIntervals++;
            tracker.Interrupt(row.Subject);
            return true;
        }

        // A row that gives the time during which the state was missing also gives the start of the next stay.
        if (cursor.Shown.IsMissing)
        {
            cursor.StartsAfresh = true;
            return true;
        }

        bool changesState = previous.Exists && !cursor.AtSavedClock && !cursor.Interrupted && cursor.DiffersFrom(row.State);
        if (!changesState)
        {
            return true;
        }

        // Rows at risk list every transition that was possible, so if none of them happened the state cannot have changed.
        if (previous.EndedInTransition || (row.Kind == RowKind.AtRisk && previous.WasCensored))
        {
            gate.Clash(row, BrokenChain(row, cursor));
            return false;
        }

        cursor.StartsAfresh = previous.WasCensored;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FollowsGap(in Cursor cursor, in PreviousRow previous, double start)
    {
        bool startsLater = cursor.HasStay && start > cursor.Clock + StayRows.RoundingError(start);
        if (!startsLater || pass.MaxGap.Bridges(start - cursor.Clock))
        {
            return false;
        }

        // A stay whose row gave no end lasts until the next begins. For a saved subject, the cursor remembers whether it gave one.
        return previous.Exists ? previous.HasEnd : cursor.Censored;
    }

    private SojournException EndBeforeStart(in HistoryRow row)
    {
        Message cure = $"Are {Option.Start} and {Option.End} the right columns?";
        if (ClockChange.CouldExplain(row.Time, row.End, pass))
        {
            cure = $"If the clocks went back between them, name their zone with {Option.TimeZone}.";
        }

        return pass.Error(
            row,
            ErrorCode.InconsistentHistory,
            $"the stay ends at {pass.Grid.At(row.End)}, before its start at {pass.Grid.At(row.Time)}. {cure}"
        );
    }

    private SojournException TwoTransitions(in HistoryRow row) =>
        pass.Error(
            row,
            ErrorCode.InconsistentHistory,
            $"two moves out of {pass.Name(row.State)} both have status 1 at {pass.Grid.At(row.End)}. "
                + $"Only one can have happened: is {Option.Status} the right column?"
        );

    private Message Overlap(in HistoryRow row, in Cursor cursor) =>
        $"the stay in {pass.Name(row.State)} starts at {pass.Grid.At(row.Time)}, "
        + $"but the one before it runs to {pass.Grid.At(cursor.Clock)}. "
        + $"Stays of one subject must not overlap: mend the times, or name the subjects' column with {Option.Id}.";

    private Message BrokenChain(in HistoryRow row, in Cursor cursor) => $"{stays.BrokenChain(row, cursor)} Is a row missing between them?";
}
