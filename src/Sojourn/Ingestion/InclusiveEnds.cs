using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>Gathers the evidence that an interval's end is its last day, and not the day on which the next begins.</summary>
internal sealed class InclusiveEnds(Pass pass)
{
    // With MaxGap the user has said how gaps are to be closed.
    private bool isPossible = pass.Grid.IsDated && pass.Options is { MaxGap: null, HasInclusiveEnds: false };
    private bool isSeen;

    /// <summary>Whether every stay that follows another begins exactly one day after that ends, with dates alone.</summary>
    public bool AreEvident => isPossible && isSeen;

    public static Note Note() =>
        new(NoteCode.InclusiveEnds, $"Each stay begins the day after the one before it ends, so an end was taken as the stay's last day.");

    public void Add(in HistoryRow row, in PreviousRow previous)
    {
        if (!isPossible)
        {
            return;
        }

        isPossible = pass.Grid.IsWholeDay(row.Time) && (!row.HasEnd || pass.Grid.IsWholeDay(row.End));
        if (previous.Exists && previous.HasEnd)
        {
            isSeen = true;
            isPossible &= row.Time == pass.Grid.NextDay(previous.End);
        }
    }
}
