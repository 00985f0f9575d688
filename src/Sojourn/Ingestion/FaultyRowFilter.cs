namespace Sojourn.Ingestion;

/// <summary>Leaves out the rows of subjects that are known to be faulty, and passes on the rest.</summary>
internal sealed class FaultyRowFilter(Pass pass, RowConsumer next) : RowConsumer
{
    // By subject: whether it was known to be faulty at its first row. That spares a look-up of its id on every row.
    private readonly List<bool> isFaulty = [];

    public override void Prefetch(ReadOnlySpan<HistoryRow> rows) => next.Prefetch(rows);

    public override bool Add(in HistoryRow row)
    {
        if (row.HasSubject && IsFaulty(row.Subject))
        {
            pass.BadRows.LeaveOut(row.Place, pass.Subjects[row.Subject]);
            return true;
        }

        if (pass.BadRows.IsFaulty(row.Place))
        {
            pass.BadRows.LeaveOut(row.Place, subject: "");
            return true;
        }

        return next.Add(row);
    }

    private bool IsFaulty(int subject)
    {
        while (isFaulty.Count <= subject)
        {
            isFaulty.Add(pass.BadRows.IsFaulty(pass.Subjects[isFaulty.Count]));
        }

        return isFaulty[subject];
    }
}
