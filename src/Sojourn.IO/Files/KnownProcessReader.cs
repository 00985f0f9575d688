using Sojourn.Diagnostics;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>Reads the file of a known process.</summary>
internal static class KnownProcessReader
{
    public static KnownProcess Read(JsonPlace file)
    {
        List<(string State, JsonPlace Value)> states = ProcessFormat.StatesOf(file);
        string[] names = [.. states.Select(member => member.State)];
        var transitions = new List<Move>();
        foreach ((string state, JsonPlace place) in states)
        {
            transitions.AddRange(ReadTransitionsFrom(state, place, names));
        }

        return file.Make(() => new KnownProcess(transitions, names));
    }

    private static List<Move> ReadTransitionsFrom(string state, JsonPlace place, string[] states)
    {
        if (place.Optional("absorbing")?.Flag == true)
        {
            place.Only("absorbing");
            return [];
        }

        place.Only("next", "holding", "absorbing");
        HoldingLaw? sharedHolding = SavedDistribution.ReadHolding(place);
        List<(string State, JsonPlace Value)> exits = ProcessFormat.ByState(place["next"]);
        if (exits.Count == 0)
        {
            throw place.Error(ErrorCode.InvalidPrior, $"\"next\" is empty. A state that is never left is \"absorbing\": true.");
        }

        var transitions = new List<Move>();
        foreach ((string next, JsonPlace exit) in exits)
        {
            // An exit is either its probability alone, or an object that may also give a holding time of its own.
            HoldingLaw? ownHolding = exit.IsObject ? SavedDistribution.ReadHolding(exit.Only("probability", "holding")) : null;
            RequireListed(next, exit, states);
            JsonPlace probabilityPlace = exit.IsObject ? exit["probability"] : exit;
            double probability = probabilityPlace.Within(0, 1);
            HoldingLaw holding = ownHolding ?? sharedHolding ?? throw place.Error(ErrorCode.InvalidPrior, $"\"holding\" is missing.");
            transitions.Add(new Move(state, next, probability, holding));
        }

        return transitions;
    }

    private static void RequireListed(string next, JsonPlace exit, string[] states)
    {
        if (!states.Contains(next))
        {
            throw exit.Error(
                ErrorCode.InvalidPrior,
                $"there is no such state.{Words.Suggest(next, states)} If it is never left, list it with \"absorbing\": true."
            );
        }
    }
}
