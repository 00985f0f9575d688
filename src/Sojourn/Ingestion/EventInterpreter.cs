using System.Runtime.CompilerServices;

namespace Sojourn.Ingestion;

/// <summary>Interprets rows of <see cref="RowKind.Event"/>, each of which is one sighting.</summary>
internal sealed class EventInterpreter(Pass pass, StayTracker tracker, RowGate gate, RowCounts counts)
{
    /// <summary>Rows further apart than this many steps have a step between them at which the subject was not seen.</summary>
    private const double StepsOfSilence = 1.5;

    private readonly RunningActivities activities = new();
    private readonly GapLimit maxGap = pass.MaxGap;
    private readonly double minSilence = StepsOfSilence * pass.Grid.StepInRawTime();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in HistoryRow row, ref Cursor cursor)
    {
        if (!gate.Admit(row.Time, cursor.EarliestInOrder))
        {
            return;
        }

        if (cursor.HasStay)
        {
            double sinceLastRow = row.Time - cursor.Clock;
            if (maxGap.IsExceededBy(sinceLastRow))
            {
                tracker.Interrupt(row.Subject);
            }

            if (sinceLastRow > minSilence && row.Lifecycle == Lifecycle.None)
            {
                CountSilence(isRepeat: row.State == cursor.State);
            }
        }

        if (row.State.IsCensored)
        {
            tracker.Censor(row.Subject, row.Time, row.Place);
        }
        else if (row.Lifecycle == Lifecycle.None || activities.Enters(row))
        {
            tracker.See(row.Subject, row.Time, row.State, row.Place);
        }
        else
        {
            tracker.SeeUnchanged(row.Subject, row.Time, row.Place);
        }

        cursor.Censored |= row.Next.IsCensored;
        cursor.IsIncomplete |= row.Next.IsCensored;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountSilence(bool isRepeat)
    {
        if (isRepeat)
        {
            counts.RepeatsAfterSilence++;
        }
        else
        {
            counts.ChangesAfterSilence++;
        }
    }
}
