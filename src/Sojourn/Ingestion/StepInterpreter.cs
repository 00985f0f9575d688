using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>Interprets rows of <see cref="RowKind.Step"/>, each of which is a sighting one step after the subject's last.</summary>
internal sealed class StepInterpreter(Pass pass, StayTracker tracker, RowCounts counts)
{
    private readonly double step = pass.Grid.Step.Value;

    public void Add(in HistoryRow row, ref Cursor cursor)
    {
        if (cursor.IsResumed && row.RepeatsColumns)
        {
            throw ColumnsSentAgain(row);
        }

        if (cursor.AtSavedClock)
        {
            counts.ContinuedWithoutTimes++;
        }

        // Going by the number of steps, and not adding their lengths, keeps rounding errors from building up.
        double time = cursor.HasClock ? (Math.Round(cursor.Clock / step) + 1) * step : 0;
        if (time > pass.Until)
        {
            counts.AfterUntil++;
        }

        if (row.State.IsCensored)
        {
            tracker.Censor(row.Subject, time, row.Place);
        }
        else
        {
            tracker.See(row.Subject, time, row.State, row.Place);
        }
    }

    private SojournException ColumnsSentAgain(in HistoryRow row) =>
        pass.Error(
            row,
            ErrorCode.DuplicateInput,
            $"the model already holds this subject, and columns of these names. Give only the new ones with {Option.Columns:FIRST:LAST}, "
                + $"renaming them if they reuse old names, or fit this file afresh without the model."
        );
}
