using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>
/// Stands before the interpreter where bad rows are tolerated. A fault among rows that are not yet sorted may be only their order, so
/// it asks for them sorted. It then repairs what it may, and logs the other faults.
/// </summary>
internal sealed class RowRepairer(Pass pass, StayTracker tracker, RowInterpreter interpreter, bool isSorted) : RowConsumer
{
    private readonly BadRowLog log = pass.BadRows;
    private readonly bool repairs = pass.BadRows.Policy == BadRows.Repair;

    // An interval is held back until the next row shows whether it overlaps that.
    private HistoryRow? held;

    // Sorted rows come subject by subject, so only the last subject can be faulty or cut off.
    private int? faultySubject;
    private int? cutSubject;

    /// <summary>Whether a fault was met among rows that were not sorted.</summary>
    public bool NeedsSorting { get; private set; }

    /// <summary>What the rows that were taken have used. Other states and profiles came only from rows that were left out.</summary>
    public HashSet<int> UsedStates { get; } = [];

    public HashSet<int> UsedProfiles { get; } = [];

    public override void Prefetch(ReadOnlySpan<HistoryRow> rows) => interpreter.Prefetch(rows);

    public override bool Add(in HistoryRow row)
    {
        if (!isSorted || !repairs)
        {
            return Take(row);
        }

        if (held is HistoryRow earlier && Overlaps(earlier, row))
        {
            if (IsRepeatOf(earlier, row))
            {
                Log(Repair.DroppedRepeat, row, wasChanged: false, $"it lies within the stay on line {earlier.Place.Line}.");
                return true;
            }

            held = Trimmed(earlier, row);
        }

        Flush();
        if (row.Kind == RowKind.Interval)
        {
            held = row;
            return true;
        }

        return Take(row);
    }

    /// <summary>Passes on the row that is held back, if any.</summary>
    public void Flush()
    {
        if (held is HistoryRow row)
        {
            held = null;
            Take(row);
        }
    }

    private static bool Overlaps(in HistoryRow earlier, in HistoryRow later) =>
        later.Kind == RowKind.Interval && later.Subject == earlier.Subject && later.Time < earlier.End - StayRows.RoundingError(later.Time);

    /// <summary>Whether the later row tells nothing that the earlier does not.</summary>
    private static bool IsRepeatOf(in HistoryRow earlier, in HistoryRow later)
    {
        bool isWithin = later.State == earlier.State && later.Time <= later.End && later.End <= earlier.End;
        bool hasSameEnd = later.End == earlier.End && earlier.EndsInTransition && later.Next.State == earlier.Next.State;
        return isWithin && (!later.EndsInTransition || hasSameEnd);
    }

    /// <summary>
    /// Ends a stay where the next begins. Where the next lies within it, or they begin together in different states, that would lose
    /// one of them. The row then stays as it is, and the interpreter refuses it.
    /// </summary>
    private HistoryRow Trimmed(HistoryRow earlier, in HistoryRow later)
    {
        bool endsWithin = later.End < earlier.End;
        bool beginsTogether = later.Time == earlier.Time && later.State != earlier.State;
        if (endsWithin || beginsTogether)
        {
            return earlier;
        }

        Message reason = $"its end was moved back from {pass.Grid.At(earlier.End)} to the next stay's start, {pass.Grid.At(later.Time)}.";
        Log(Repair.TrimmedOverlap, earlier, wasChanged: true, reason);
        earlier.End = later.Time;
        return earlier;
    }

    private bool Take(HistoryRow row)
    {
        if (row.HasSubject && row.Subject == faultySubject)
        {
            return true;
        }

        try
        {
            return !TryKeepAbsorbed(ref row) || Interpret(row);
        }
        catch (SojournException error) when (log.Tolerates(error))
        {
            NeedsSorting = !isSorted;
            if (isSorted)
            {
                log.AddFault(error, row.Place);
                faultySubject = error.Place?.Subject is null ? null : row.Subject;
            }

            return isSorted;
        }
    }

    private bool Interpret(in HistoryRow row)
    {
        UsedProfiles.Add(row.Profile);
        UsedStates.Add(row.State.Index);
        UsedStates.Add(row.Next.State.Index);
        return interpreter.Add(row);
    }

    /// <summary>Keeps a subject in an absorbing state once it is there, or refuses the row that would take it out.</summary>
    /// <returns>False if the row is left out.</returns>
    private bool TryKeepAbsorbed(ref HistoryRow row)
    {
        if (row.HasSubject && row.Subject == cutSubject)
        {
            CutOff(row, tracker[row.Subject].State);
            return false;
        }

        // Rows beyond the end of observation are left out anyway.
        if (row.Time > pass.Until)
        {
            return true;
        }

        RowState present = row.HasSubject ? tracker[row.Subject].State : RowState.None;
        if (pass.IsAbsorbing(present) && row.State.IsKnown && row.State != present && !tracker[row.Subject].AtSavedClock)
        {
            RequireRepairs(row, present, row.State);
            cutSubject = row.Subject;
            CutOff(row, present);
            return false;
        }

        if (pass.IsAbsorbing(row.State) && row.EndsInTransition)
        {
            RequireRepairs(row, row.State, row.Next.State);
            Log(Repair.CutAtAbsorbingState, row, wasChanged: true, $"its move out of {pass.Name(row.State)}, which is absorbing, was dropped.");
            cutSubject = row.HasSubject ? row.Subject : null;
            row.Next = NextState.Censored;
        }

        return true;
    }

    private void CutOff(in HistoryRow row, RowState absorbing) =>
        Log(Repair.CutAtAbsorbingState, row, wasChanged: false, $"it comes after the subject entered {pass.Name(absorbing)}, which is absorbing.");

    private void RequireRepairs(in HistoryRow row, RowState from, RowState to)
    {
        if (!repairs || !isSorted)
        {
            throw pass.Error(row, ErrorCode.ForbiddenTransition, $"there is a move to {pass.Name(to)} from {pass.Name(from)}, which is absorbing.");
        }
    }

    private void Log(Repair repair, in HistoryRow row, bool wasChanged, Message reason) =>
        log.AddRepair(repair, row.Place, row.HasSubject ? pass.Subjects[row.Subject] : "", wasChanged, reason);
}
