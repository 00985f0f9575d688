using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>Finds the state that a user named.</summary>
internal static class StateIndex
{
    /// <summary>The state's number, whatever the case of its name if that leaves no doubt.</summary>
    public static int Of(IReadOnlyList<string> states, string name, Option option) => Of(states, name, () => $"{option}");

    /// <summary>The same for a name that came from something other than an option, such as "The chart".</summary>
    public static int Of(IReadOnlyList<string> states, string name, string source) => Of(states, name, () => $"{source}");

    public static bool DifferOnlyInCase(string name, string other) => string.Equals(name, other, StringComparison.OrdinalIgnoreCase);

    private static int Of(IReadOnlyList<string> states, string name, Func<Message> source)
    {
        string trimmed = name.Trim();
        var alike = new List<int>();
        for (int state = 0; state < states.Count; state++)
        {
            if (states[state] == name)
            {
                return state;
            }

            if (DifferOnlyInCase(states[state], trimmed))
            {
                alike.Add(state);
            }
        }

        if (alike.Count == 1)
        {
            return alike[0];
        }

        throw new SojournException(
            ErrorCode.UnknownState,
            $"{source()}: there is no state {Words.Quote(name)}.{Words.Suggest(name, states)} The states are {Words.List(states)}."
        );
    }
}
