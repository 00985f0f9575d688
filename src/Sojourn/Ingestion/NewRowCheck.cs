using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Refuses a new subject's row that has a state or a level which the model has never seen.</summary>
/// <remarks>It reads the pass's names, so it must run on the thread that adds them.</remarks>
internal sealed class NewRowCheck(Pass pass, IKnownNames known)
{
    private readonly HashSet<int> goodProfiles = [];
    private readonly HashSet<int> goodValues = [];

    public void Require(in HistoryRow row)
    {
        // What comes after the end of observation is left out anyway.
        if (row.HasTime && row.Time > pass.Until)
        {
            return;
        }

        RequireKnown(row, row.State);
        RequireKnown(row, row.Next.State);
        RequireUsable(row, pass.Profiles, row.Profile, goodProfiles, known.FaultOfProfile);
        RequireUsable(row, pass.TrackedValues, row.TrackedValues, goodValues, known.FaultOfTracked);
    }

    private void RequireUsable(in HistoryRow row, NamePool texts, int index, HashSet<int> good, Func<string, SojournException?> faultOf)
    {
        if (texts.Count == 0 || good.Contains(index))
        {
            return;
        }

        if (faultOf(texts[index]) is SojournException fault)
        {
            throw pass.Error(row, fault.Kind, fault.Template);
        }

        good.Add(index);
    }

    /// <summary>The pass has numbered the model's states first.</summary>
    private void RequireKnown(in HistoryRow row, RowState state)
    {
        if (state.IsKnown && state.Index >= known.States.Count)
        {
            string name = pass.States.NameOf(state.Index);
            throw pass.Error(
                row,
                ErrorCode.UnknownState,
                $"the model has no state {Words.Quote(name)}.{Words.Suggest(name, known.States)} Its states are {Words.List(known.States)}."
            );
        }
    }
}
