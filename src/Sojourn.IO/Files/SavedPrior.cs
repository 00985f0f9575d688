using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Storage;
using Sojourn.Wording;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>A prior as JSON, in a file of its own or inside a model file.</summary>
internal static class SavedPrior
{
    /// <summary>The largest mass that <see cref="SemiMarkovPrior"/> takes. Checking it here lets the error name the exit.</summary>
    private const double MaxExitMass = 1e30;

    public static SemiMarkovPrior Read(JsonPlace place)
    {
        // The constructor checks each state before the next is read, so the first faulty state is the one that is reported.
        IEnumerable<KeyValuePair<string, StatePrior>> states = ProcessFormat
            .StatesOf(place)
            .Select(member => KeyValuePair.Create(member.State, ReadState(member.Value)));
        return place.Make(() => new SemiMarkovPrior(states));
    }

    /// <summary>The keys are sorted, so priors that say the same have the same text.</summary>
    public static string Write(SemiMarkovPrior prior)
    {
        string states = SortedObject(prior.States.Keys, state => WriteState(state, prior.States[state]));
        return Object(("states", states));
    }

    private static StatePrior ReadState(JsonPlace place)
    {
        place.Only("next", "holding", "precision", "absorbing");
        return new StatePrior
        {
            Next = place.Optional("next") is JsonPlace next ? ReadExitMasses(next) : null,
            Holding = SavedDistribution.ReadHolding(place),
            Precision = place.Optional("precision") is JsonPlace precision ? ReadPrecision(precision) : null,
            Absorbing = place.Optional("absorbing")?.Flag ?? false,
        };
    }

    private static Dictionary<string, double> ReadExitMasses(JsonPlace place)
    {
        var masses = new Dictionary<string, double>();
        foreach ((string next, JsonPlace exit) in ProcessFormat.ByState(place))
        {
            if (exit.IsObject)
            {
                throw exit.Error(
                    ErrorCode.InvalidPrior,
                    $"an exit has a law of its own only in a known process. "
                        + $"In a prior, give its mass and use {Option.Exits.Set(ExitModel.ByDuration)}."
                );
            }

            masses[next] = exit.Within(0, MaxExitMass);
        }

        return masses;
    }

    /// <summary>One number, or a list with a number for each step.</summary>
    private static Precision ReadPrecision(JsonPlace place)
    {
        IEnumerable<JsonPlace> values = place.IsList ? place.Items : [place];
        return place.Make(() => Precision.ByStep(values.Select(value => value.Number)));
    }

    private static string WriteState(string state, StatePrior prior)
    {
        bool holdsFunction = prior.Holding is { Name: null } || prior.Precision is { Values: null };
        if (holdsFunction)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"The prior of {Words.Quote(state)} holds a function, which no file can. Use HoldingLaw.Table and Precision.ByStep."
            );
        }

        return Object(
            ("next", prior.Next is null ? null : SortedObject(prior.Next.Keys, next => Of(prior.Next[next]))),
            ("holding", prior.Holding?.Name is LawName name ? SavedDistribution.Write(name) : null),
            ("precision", prior.Precision?.Values is double[] values ? List(values.Select(Of)) : null),
            ("absorbing", IfSet(prior.Absorbing))
        );
    }

    private static string SortedObject(IEnumerable<string> states, Func<string, string?> jsonOf) =>
        Object(NameOrder.Sort(states).Select(state => (state, jsonOf(state))));
}
