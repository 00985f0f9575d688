namespace Sojourn.Cli.Flags;

/// <summary>Reads a flag such as A=100,A:B=5, which says what time in a state or a move is worth.</summary>
internal static class ValueFlag
{
    public static Values Read(Call call, Flag flag)
    {
        Dictionary<string, double> amounts = call.Amounts(flag, _ => true, "numbers");
        IEnumerable<string> states = amounts.Keys.Where(name => !NamesTransition(name));
        IEnumerable<string> transitions = amounts.Keys.Where(NamesTransition);
        return new Values
        {
            PerTime = states.ToDictionary(EscapedText.Unescape, name => amounts[name]),
            PerMove = transitions.ToDictionary(name => flag.ParsePair(name, ':'), name => amounts[name]),
        };
    }

    private static bool NamesTransition(string escapedName) => EscapedText.Split(escapedName, ':').Count > 1;
}
