using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.Models.Hidden;

/// <summary>The "hidden" member of a model file. States are given by their place in "states".</summary>
internal static class HiddenFile
{
    public const string Key = "hidden";

    private const double Largest = 1e200;

    public static string Write(HiddenPosterior hidden) =>
        Object(
            ("emission", IfSet(hidden.Emission?.Kind)),
            ("parameters", List(hidden.Parameters.Select(Of))),
            ("columns", List(hidden.Columns.Select(Of))),
            ("regimes", IfSet(hidden.Regimes)),
            ("meanStay", Of(hidden.MeanStay)),
            ("rHat", Of(hidden.Convergence.RHat)),
            ("effectiveSamples", Of(hidden.Convergence.EffectiveSamples)),
            (
                "samples",
                List(
                    hidden.Samples.Select(sample =>
                        "\n    "
                        + Object(
                            ("theta", Table(sample.Thetas)),
                            ("parameters", Table(sample.Parameters.Select(own => own[..hidden.Parameters.Count]))),
                            (
                                "stays",
                                Table(sample.Stays.Select(stay => (double[])[stay.Key.State, stay.Key.Steps, stay.Key.Next, stay.Count]))
                            )
                        )
                    )
                )
            )
        );

    public static HiddenPosterior Read(JsonPlace place, ModelStructure structure)
    {
        place.Only("emission", "parameters", "columns", "regimes", "meanStay", "rHat", "effectiveSamples", "samples");
        (string[] names, string[] columns) = (
            [.. place["parameters"].Items.Select(name => name.Text)],
            [.. place["columns"].Items.Select(name => name.Text)]
        );
        (bool regimes, double meanStay, StateSpec[] specs) = (
            place.Optional("regimes")?.Flag ?? false,
            place["meanStay"].Within(1, Largest),
            structure.Specs
        );
        Emission? emission = place.Optional("emission")?.Text switch
        {
            null => null,
            "normal" when names.Length == 2 * columns.Length => new NormalEmission(columns, []),
            "poisson" when names.Length == columns.Length => new PoissonEmission(columns, []),
            "categorical" => Emission.Categorical,
            "visits" => new VisitEmission([]),
            _ => throw place["emission"].Error("this is not a known emission, or its parameters do not fit its columns."),
        };
        StateSpec[] laws = regimes ? [HiddenPosterior.RegimeSpec(specs[0])] : specs;
        HiddenSample[] samples =
        [
            .. place["samples"]
                .Items.Select(sample => new HiddenSample(
                    [
                        .. sample
                            .Only("theta", "parameters", "stays")["theta"]
                            .Tuple(laws.Length)
                            .Select((theta, state) => Numbers(theta, HiddenPosterior.PriorOf(laws[state], meanStay).Dimension)),
                    ],
                    [.. sample["stays"].Items.Select(StayOf)],
                    [
                        .. sample["parameters"]
                            .Tuple(regimes ? Math.Clamp(sample["parameters"].Items.Count(), 2, specs.Length) : specs.Length)
                            .Select(own => Numbers(own, names.Length)),
                    ]
                )),
        ];
        bool InLine() =>
            !specs.Where((spec, state) => spec.Exits.Any(exit => exit != state + 1)).Any()
            && samples.All(sample =>
                sample.Stays.Where(stay => stay.Key.IsCensored).ToArray() is [{ Key: { HasLength: true } open }]
                && specs[open.State].Exits.Length > 0
            );
        return samples.Length > 0 && (!regimes || InLine())
            ? new HiddenPosterior(
                emission,
                names,
                columns,
                regimes,
                meanStay,
                samples,
                new Convergence(place["rHat"].Number, place["effectiveSamples"].Number)
            )
            : throw place.Error("there must be samples, and each regime must lead to the next until one is open.");

        Tally StayOf(JsonPlace row)
        {
            JsonPlace[] cells = row.Tuple(4);
            var key = new StayKey(
                cells[0].Whole(0, specs.Length - 1),
                0,
                cells[1].Whole(StayKey.None, Limits.MaxStaySteps),
                cells[2].Whole(StayKey.None, specs.Length - 1)
            );
            return key.IsCensored || (key.Steps != 0 && specs[key.State].Exits.Contains(key.Next))
                ? new Tally(key, cells[3].Within(0, Limits.MaxWeight))
                : throw row.Error("the model has no such move.");
        }
    }

    private static double[] Numbers(JsonPlace list, int count) => [.. list.Tuple(count).Select(value => value.Within(-Largest, Largest))];
}
