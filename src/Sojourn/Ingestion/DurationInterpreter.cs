using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>Interprets rows of <see cref="RowKind.Duration"/>. A subject's stays are laid end to end, from time 0.</summary>
internal sealed class DurationInterpreter(Pass pass, StayTracker tracker, RowGate gate, StayRows stays, RowCounts counts)
{
    public void Add(in HistoryRow row, ref Cursor cursor)
    {
        if (cursor.AtSavedClock)
        {
            counts.ContinuedWithoutTimes++;
            tracker.LeaveSavedClock(row.Subject);
        }

        ref PreviousRow previous = ref stays.PreviousOf(row.Subject);
        double start = StartAfter(previous, cursor);
        cursor.StartsAfresh = IsSeparateStay(row, previous, cursor);
        if (start >= pass.Until)
        {
            counts.AfterUntil++;
            return;
        }

        // The rows have no times by which sorting could mend this.
        if (previous.EndedInTransition && cursor.DiffersFrom(row.State))
        {
            throw BrokenChain(row, cursor);
        }

        gate.NoteTime(row.Length);
        stays.Begin(row, ref cursor, start, row.Length);
        stays.End(row, ref cursor, start + row.Length, isStated: true);
        previous = new PreviousRow(row with { Time = start, End = start + row.Length });
    }

    /// <summary>The cursor's clock stops short of a stay that ends after observation does, so it serves only for a first row.</summary>
    private static double StartAfter(in PreviousRow previous, in Cursor cursor)
    {
        if (previous.Exists)
        {
            return previous.End;
        }

        return cursor.HasClock ? cursor.Clock : 0;
    }

    /// <summary>Whether the stay before this row's is censored, so that this one neither continues it nor is where it led.</summary>
    private static bool IsSeparateStay(in HistoryRow row, in PreviousRow previous, in Cursor cursor)
    {
        if (previous.Exists && previous.State.IsMissing && !previous.EndedInTransition)
        {
            return true;
        }

        if (!previous.Exists || previous.EndedInTransition)
        {
            return false;
        }

        // An empty next state defaults to that of the following stay, and a next state equal to a stay's own means censored.
        return previous.WasCensored || row.UnknownStart || (previous.LeftNextEmpty && row.State == cursor.State);
    }

    private SojournException BrokenChain(in HistoryRow row, in Cursor cursor) =>
        pass.Error(
            row,
            ErrorCode.InconsistentHistory,
            $"{stays.BrokenChain(row, cursor)} Rows with durations must be in order within each subject."
        );
}
