using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Storage;

namespace Sojourn.IO.Files;

/// <summary>What the files of priors and of known processes have in common. docs/priors.md gives the format.</summary>
internal static class ProcessFormat
{
    /// <summary>Whether the file is a known process. If not, it is a prior.</summary>
    public static bool IsKnown(JsonPlace file) => file.Optional("known")?.Flag == true;

    public static List<(string State, JsonPlace Value)> StatesOf(JsonPlace file) => ByState(file.Only("states", "known")["states"]);

    /// <summary>The members of an object whose keys are the names of states, which are cleaned as they are in data.</summary>
    public static List<(string State, JsonPlace Value)> ByState(JsonPlace place)
    {
        List<(string State, JsonPlace Value)> members = [.. place.Members.Select(member => (StateNames.Clean(member.Key), member.Value))];
        var seen = new HashSet<string>();
        foreach ((string state, _) in members)
        {
            if (state.Length == 0 || !seen.Add(state))
            {
                throw place.Error(ErrorCode.InvalidPrior, $"a state's name is empty or is given twice.");
            }
        }

        return members;
    }
}
