using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>
/// The "counts" and "starts" of a model file. Each row is [state, entry, steps, next, count], and then the number of its profile if
/// the model has any. The steps are null where the start is unknown, and the next state is null where the stay is censored.
/// </summary>
internal static class SavedCounts
{
    private const int StateCell = 0;
    private const int EntryCell = 1;
    private const int StepsCell = 2;
    private const int NextCell = 3;
    private const int CountCell = 4;
    private const int ProfileCell = 5;

    /// <summary>A count is a sum of weights. This allows for a billion of the largest.</summary>
    private const double MaxCount = Limits.MaxWeight * 1e9;

    public static string Write(Tally tally, string[] quotedStates, bool hasProfiles)
    {
        StayKey stay = tally.Key;
        string steps = stay.HasLength ? Of(stay.Steps) : Null;
        string next = stay.IsCensored ? Null : quotedStates[stay.Next];
        string profile = hasProfiles ? ", " + Of(stay.Profile) : "";
        return $"[{quotedStates[stay.State]}, {Of(stay.Entry)}, {steps}, {next}, {Of(tally.Count)}{profile}]";
    }

    public static Tally[] Read(JsonPlace list, SavedStates states, Profiles profiles) =>
        Tally.Sum(list.Items.Select(row => ReadRow(row, states, profiles)));

    private static Tally ReadRow(JsonPlace row, SavedStates states, Profiles profiles)
    {
        int lastCell = profiles.Any ? ProfileCell : CountCell;
        JsonPlace[] cells = row.Tuple(lastCell + 1);
        int entry = cells[EntryCell].Whole(0, Limits.MaxStaySteps);
        bool isCensored = cells[NextCell].IsNull;
        int next = isCensored ? StayKey.None : states.NumberOf(cells[NextCell]);

        // A stay can be seen to end only at a step after it was first seen.
        int minSteps = isCensored ? entry : entry + 1;
        int steps = cells[StepsCell].IsNull ? StayKey.None : cells[StepsCell].Whole(minSteps, Limits.MaxStaySteps);
        int state = states.NumberOf(cells[StateCell]);
        if (next == state)
        {
            throw row.Error(ErrorCode.InvalidJson, $"a stay cannot lead to its own state.");
        }

        int profile = profiles.Any ? cells[ProfileCell].Whole(0, profiles.Texts.Length - 1) : 0;
        return new Tally(new StayKey(state, entry, steps, next, profile), cells[CountCell].Within(0, MaxCount));
    }
}
