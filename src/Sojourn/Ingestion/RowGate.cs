using System.Runtime.CompilerServices;
using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>Decides whether a row is taken: it must be in time order, within the time of observation, and free of clashes.</summary>
/// <param name="pass">The pass.</param>
/// <param name="counts">Where the rows left out are counted.</param>
/// <param name="chooser">Is shown the times that are taken, or is null where the step is settled.</param>
/// <param name="isSorted">Whether the rows come sorted, so that a clash between them is final.</param>
internal sealed class RowGate(Pass pass, RowCounts counts, StepChooser? chooser, bool isSorted)
{
    private readonly double until = pass.Until;

    /// <summary>Whether a subject's rows were out of time order, or clashed in a way that sorting them may mend.</summary>
    public bool NeedsSorting { get; private set; }

    /// <summary>Whether to take a row with this time, which must not be before the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admit(double time, double previousTime)
    {
        if (time < previousTime)
        {
            NeedsSorting = true;
            return false;
        }

        if (time > until)
        {
            counts.AfterUntil++;
            return false;
        }

        NoteTime(time);
        return true;
    }

    /// <summary>Lets a time or a length count toward the choice of step.</summary>
    public void NoteTime(double time) => chooser?.AddTime(time);

    /// <summary>Reports a row that contradicts the one before it. That is an error only once the rows have been sorted.</summary>
    public void Clash(in HistoryRow row, Message problem)
    {
        if (isSorted)
        {
            throw pass.Error(row, ErrorCode.InconsistentHistory, problem);
        }

        NeedsSorting = true;
    }
}
