namespace Sojourn.Ingestion;

/// <summary>What a row of a process log says of its activity.</summary>
internal enum Lifecycle : byte
{
    /// <summary>The log has one row for each activity, which is then entered.</summary>
    None,

    Start,

    /// <summary>The activity is entered here only if it had no start.</summary>
    Complete,

    /// <summary>Such as "schedule" or "suspend". The row shows only that time has passed, and has no state.</summary>
    Other,
}

/// <summary>The activities that have started and not yet completed. Only those are held, so the memory stays small.</summary>
internal sealed class RunningActivities
{
    private readonly Dictionary<(int Subject, RowState Activity), int> running = [];

    /// <summary>Takes a row, and says whether its subject enters its activity there.</summary>
    public bool Enters(in HistoryRow row)
    {
        (int, RowState) key = (row.Subject, row.State);
        if (row.Lifecycle == Lifecycle.Start)
        {
            running[key] = running.GetValueOrDefault(key) + 1;
            return true;
        }

        if (row.Lifecycle == Lifecycle.Other)
        {
            return false;
        }

        if (!running.Remove(key, out int count))
        {
            return true;
        }

        if (count > 1)
        {
            running[key] = count - 1;
        }

        return false;
    }
}
