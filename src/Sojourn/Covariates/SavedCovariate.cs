using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.Covariates;

/// <summary>A covariate in a model file, with the terms that the data gave it.</summary>
internal static class SavedCovariate
{
    private const double MinScale = 1e-300;

    public static string Write(Covariate covariate) =>
        Object(
            ("name", Of(covariate.Name)),
            ("levels", covariate.Levels is null ? null : List(covariate.Levels.Select(Of))),
            ("range", List([Of(covariate.Min), Of(covariate.Max)])),
            ("outlier", IfSet(covariate.HasOutlier)),
            ("missing", Of(covariate.MissingStays)),
            ("terms", List(covariate.Terms.Select(term => List([Of(term.Name), Of(term.Level), Of(term.Centre), Of(term.Scale)]))))
        );

    public static Covariate Read(JsonPlace place)
    {
        place.Only("name", "levels", "range", "outlier", "missing", "terms");
        JsonPlace[] range = place["range"].Tuple(2);
        return new Covariate(place["name"].Text, [.. place["terms"].Items.Select(ReadTerm)])
        {
            Levels = place.Optional("levels") is JsonPlace levels ? [.. levels.Items.Select(level => level.Text)] : null,
            Min = range[0].Number,
            Max = range[1].Number,
            HasOutlier = place.Optional("outlier")?.Flag ?? false,
            MissingStays = place["missing"].Number,
        };
    }

    private static Term ReadTerm(JsonPlace row)
    {
        JsonPlace[] cells = row.Tuple(4);
        return new Term(cells[0].Text, cells[1].IsNull ? null : cells[1].Text, cells[2].Number, cells[3].Within(MinScale, double.MaxValue));
    }
}
