using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Ingestion;
using Sojourn.IO.Files;
using Sojourn.IO.Tables;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO;

/// <summary>Reads priors from JSON; <see cref="ModelFile.Load"/> opens known processes. docs/priors.md gives the format.</summary>
public static class PriorFile
{
    private static readonly string[] Families = ["geometric", "weibull", "table", "poisson", "negative-binomial", "uniform"];

    /// <summary>Reads a prior, for <see cref="FitOptions.Prior"/>.</summary>
    /// <exception cref="SojournException">The file cannot be read or is no prior.</exception>
    public static SemiMarkovPrior Load(string path)
    {
        using var input = Input.Open(path);
        JsonPlace root = JsonInput.Parse(input);
        return root.Optional("format") is not null
                ? throw root.Error("this is a saved model, not a prior. Give it as the input, without --prior.")
            : IsKnown(root)
                ? throw root.Error(
                    "this is a known process, which data cannot change. Give it as the input, or take out \"known\" to make it a prior."
                )
            : ReadPrior(root);
    }

    internal static bool IsKnown(JsonPlace root) => root.Optional("known")?.Flag == true;

    internal static SemiMarkovPrior ReadPrior(JsonPlace root) =>
        root.Make(() =>
            new SemiMarkovPrior(
                StatesOf(root)
                    .Select(state =>
                    {
                        JsonPlace place = state.Value.Only("next", "holding", "precision", "absorbing");
                        return KeyValuePair.Create(
                            state.Key,
                            new StatePrior
                            {
                                Next = place.Optional("next") is JsonPlace next
                                    ? Named(next).ToDictionary(exit => exit.Key, exit => Mass(exit.Value))
                                    : null,
                                Holding = place.Optional("holding") is JsonPlace holding ? ReadLaw(holding) : null,
                                Precision = place.Optional("precision") is JsonPlace c
                                    ? c.Make(() => Precision.ByStep((c.IsList ? c.Items : [c]).Select(item => item.Number)))
                                    : null,
                                Absorbing = place.Optional("absorbing")?.Flag ?? false,
                            }
                        );
                    })
            )
        );

    internal static KnownProcess ReadProcess(JsonPlace root)
    {
        var moves = new List<Move>();
        List<(string Key, JsonPlace Value)> states = StatesOf(root);
        foreach ((string state, JsonPlace place) in states)
        {
            if (place.Optional("absorbing")?.Flag == true)
            {
                place.Only("absorbing");
                continue;
            }

            HoldingLaw? shared = place.Only("next", "holding", "absorbing").Optional("holding") is JsonPlace holding
                ? ReadLaw(holding)
                : null;
            List<(string Key, JsonPlace Value)> exits = Named(place["next"]);
            foreach (
                (string next, JsonPlace exit) in exits.Count > 0
                    ? exits
                    : throw place.Error("\"next\" is empty. A state that is never left is \"absorbing\": true.")
            )
            {
                HoldingLaw? law =
                    exit.IsObject && exit.Only("probability", "holding").Optional("holding") is JsonPlace own ? ReadLaw(own) : shared;
                moves.Add(
                    states.Exists(other => other.Key == next)
                        ? new Move(
                            state,
                            next,
                            (exit.IsObject ? exit["probability"] : exit).Within(0, 1),
                            law ?? throw place.Error("\"holding\" is missing.")
                        )
                        : throw exit.Error(
                            $"there is no such state.{Words.Suggest(next, states.Select(other => other.Key))} If it is never left, list it with \"absorbing\": true."
                        )
                );
            }
        }

        return root.Make(() => new KnownProcess(moves, states.Select(state => state.Key)));
    }

    /// <summary>A prior in a form that does not depend on the order of its keys.</summary>
    internal static string Write(SemiMarkovPrior prior) =>
        JsonText.Object(
            (
                "states",
                JsonText.Object(
                    NameOrder
                        .Sort(prior.States.Keys)
                        .Select(name =>
                        {
                            StatePrior state = prior.States[name];
                            return state.Holding is { Name: null } || state.Precision is { Values: null }
                                ? throw new SojournException(
                                    $"The prior of {Words.Quote(name)} holds a function, which no file can. Use HoldingLaw.Table and Precision.ByStep."
                                )
                                : (
                                    name,
                                    (string?)
                                        JsonText.Object(
                                            (
                                                "next",
                                                state.Next is null
                                                    ? null
                                                    : JsonText.Object(
                                                        NameOrder
                                                            .Sort(state.Next.Keys)
                                                            .Select(exit => (exit, (string?)JsonText.Of(state.Next[exit])))
                                                    )
                                            ),
                                            ("holding", state.Holding?.Name is LawName law ? WriteLaw(law) : null),
                                            (
                                                "precision",
                                                state.Precision?.Values is double[] values
                                                    ? JsonText.List(values.Select(JsonText.Of))
                                                    : null
                                            ),
                                            ("absorbing", JsonText.IfSet(state.Absorbing))
                                        )
                                );
                        })
                )
            )
        );

    private static string WriteLaw(LawName law) =>
        JsonText.Object([
            ("family", JsonText.Of(law.Family)),
            .. law.Parameters.Select(parameter => (parameter.Key, JsonText.Of(parameter.Value))),
            ("probabilities", law.Probabilities is null ? null : JsonText.List(law.Probabilities.Select(JsonText.Of))),
        ]);

    private static List<(string Key, JsonPlace Value)> StatesOf(JsonPlace root) => Named(root.Only("states", "known")["states"]);

    /// <summary>Members whose keys are names of states, which are trimmed as in data.</summary>
    private static List<(string Key, JsonPlace Value)> Named(JsonPlace place)
    {
        List<(string Key, JsonPlace Value)> members = [.. place.Members.Select(member => (StateNames.Clean(member.Key), member.Value))];
        return members.Exists(member => member.Key.Length == 0) || members.DistinctBy(member => member.Key).Count() < members.Count
            ? throw place.Error("a state's name is empty or is given twice.")
            : members;
    }

    private static double Mass(JsonPlace exit) =>
        exit.IsObject
            ? throw exit.Error(
                "an exit has a law of its own only in a known process. In a prior, give its mass and use --exits by-duration."
            )
            : exit.Within(0, 1e30);

    private static HoldingLaw ReadLaw(JsonPlace law)
    {
        string family = law["family"].Text;
        return law.Make(() =>
            family.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-') switch
            {
                "geometric" => HoldingLaw.Geometric(law.Only("family", "p")["p"].Number),
                "weibull" => HoldingLaw.DiscreteWeibull(law.Only("family", "q", "k")["q"].Number, law["k"].Number),
                "table" => HoldingLaw.Table(law.Only("family", "probabilities")["probabilities"].Items.Select(item => item.Number)),
                "poisson" => HoldingLaw.Poisson(law.Only("family", "lambda")["lambda"].Number),
                "negative-binomial" => HoldingLaw.NegativeBinomial(law.Only("family", "r", "p")["r"].Number, law["p"].Number),
                "uniform" => HoldingLaw.Uniform(
                    law.Only("family", "min", "max").Optional("min")?.Whole(1, Limits.MaxStaySteps) ?? 1,
                    law["max"].Whole(1, Limits.MaxStaySteps)
                ),
                _ => throw law["family"]
                    .Error(
                        $"the family {Words.Quote(family)} is not known.{Words.Suggest(family, Families)} The families are {string.Join(", ", Families)}."
                    ),
            }
        );
    }
}
