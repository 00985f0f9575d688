using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>A holding-time distribution as JSON: its "family", and that family's parameters.</summary>
internal static class SavedDistribution
{
    private static readonly Family[] Families =
    [
        new("geometric", ["p"], place => HoldingLaw.Geometric(place["p"].Number)),
        new("weibull", ["q", "k"], place => HoldingLaw.DiscreteWeibull(place["q"].Number, place["k"].Number)),
        new("table", ["probabilities"], place => HoldingLaw.Table(place["probabilities"].Items.Select(item => item.Number))),
        new("poisson", ["lambda"], place => HoldingLaw.Poisson(place["lambda"].Number)),
        new("negative-binomial", ["r", "p"], place => HoldingLaw.NegativeBinomial(place["r"].Number, place["p"].Number)),
        new("uniform", ["min", "max"], ReadUniform),
    ];

    /// <summary>The "holding" of a state or an exit, or null if it has none.</summary>
    public static HoldingLaw? ReadHolding(JsonPlace owner)
    {
        if (owner.Optional("holding") is not JsonPlace place)
        {
            return null;
        }

        Family family = FindFamily(place["family"]);
        place.Only(["family", .. family.Parameters]);
        return place.Make(() => family.Read(place));
    }

    public static string Write(LawName name) =>
        JsonText.Object([
            ("family", JsonText.Of(name.Family)),
            .. name.Parameters.Select(parameter => (parameter.Key, JsonText.Of(parameter.Value))),
            ("probabilities", name.Probabilities is null ? null : JsonText.List(name.Probabilities.Select(JsonText.Of))),
        ]);

    private static Family FindFamily(JsonPlace place)
    {
        string given = place.Text;
        string name = given.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        if (Array.Find(Families, family => family.Name == name) is Family found)
        {
            return found;
        }

        string[] names = Array.ConvertAll(Families, family => family.Name);
        throw place.Error(
            ErrorCode.InvalidPrior,
            $"the family {Words.Quote(given)} is not known.{Words.Suggest(given, names)} The families are {string.Join(", ", names)}."
        );
    }

    private static HoldingLaw ReadUniform(JsonPlace place)
    {
        int min = place.Optional("min")?.Whole(1, Limits.MaxStaySteps) ?? 1;
        int max = place["max"].Whole(1, Limits.MaxStaySteps);
        return HoldingLaw.Uniform(min, max);
    }

    private sealed record Family(string Name, string[] Parameters, Func<JsonPlace, HoldingLaw> Read);
}
