namespace Sojourn.Ingestion;

/// <summary>Applies <see cref="HistoryOptions.Bridge"/>: a short run of missing states within one state does not interrupt its stay.</summary>
internal sealed class Bridges(GapLimit limit, RowCounts counts)
{
    // For each subject whose state is now missing: since when, and how many missing states had been counted by then.
    private readonly Dictionary<int, Run> runs = [];

    /// <summary>Says that a subject's state is missing at a time, with no other break since it was last seen.</summary>
    public void Begin(int subject, double time) => runs[subject] = new Run(time);

    /// <summary>Counts one more row in a subject's run of missing states, if it has one.</summary>
    public void CountRow(int subject)
    {
        if (runs.TryGetValue(subject, out Run? run))
        {
            run.Rows++;
        }
    }

    /// <summary>Says that something other than a missing state has broken a subject's history, which no bridge spans.</summary>
    public void Cancel(int subject) => runs.Remove(subject);

    /// <summary>Ends a subject's run, and says whether its stay goes on across it.</summary>
    public bool TrySpan(int subject, double time, bool isSameState)
    {
        if (!runs.Remove(subject, out Run? run) || !isSameState || !limit.Bridges(time - run.Since))
        {
            return false;
        }

        counts.Bridged++;
        counts.MissingStates -= run.Rows;
        return true;
    }

    private sealed record Run(double Since)
    {
        public long Rows { get; set; }
    }
}
