using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>Interprets rows of <see cref="RowKind.Transition"/>, each of which ends the stay that the row before it began.</summary>
internal sealed class TransitionInterpreter(Pass pass, StayTracker tracker, RowGate gate, StayRows stays)
{
    public void Add(in HistoryRow row, ref Cursor cursor)
    {
        if (!cursor.HasClock)
        {
            BeginHistory(row, ref cursor);
        }

        if (!gate.Admit(row.Time, cursor.EarliestInOrder))
        {
            return;
        }

        if (row.Time > cursor.Clock)
        {
            tracker.LeaveSavedClock(row.Subject);
        }

        // At a saved subject's last time the row may have been sent again, so it need not follow from the open stay.
        if (!cursor.AtSavedClock)
        {
            if (!cursor.Interrupted && cursor.DiffersFrom(row.State))
            {
                gate.Clash(row, BrokenChain(row, cursor));
                return;
            }

            // The row before began this stay, but it is this row that gives its group and covariates.
            if (cursor.Start == cursor.Seen && row.State == cursor.State)
            {
                cursor.AmendStay(cursor.Entry, unknownStart: false, row.Profile);
            }
        }

        stays.End(row, ref cursor, row.Time, isStated: true);
    }

    /// <summary>A numeric history starts at 0. A dated one is first seen at its first transition, in a stay of unknown start.</summary>
    private void BeginHistory(in HistoryRow row, ref Cursor cursor)
    {
        bool isDated = pass.Grid.IsDated;
        if (!isDated && row.Time < 0)
        {
            throw pass.Error(
                row,
                ErrorCode.InvalidValue,
                $"the time {pass.Grid.At(row.Time)} is before 0, where histories of moves start. Shift the times, or use the events layout."
            );
        }

        tracker.See(row.Subject, isDated ? row.Time : 0, row.State, row.Place);
        cursor.AmendStay(entry: 0, unknownStart: isDated, row.Profile);
    }

    private Message BrokenChain(in HistoryRow row, in Cursor cursor) =>
        $"{stays.BrokenChain(row, cursor)} If the times are lengths of stay and not clock times, name their column with {Option.Duration}.";
}
