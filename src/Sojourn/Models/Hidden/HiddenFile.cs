using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;

namespace Sojourn.Models.Hidden;

/// <summary>The "hidden" member of a model file. States are given by their place in "states". docs/files.md describes the keys.</summary>
internal static class HiddenFile
{
    public const string Key = "hidden";

    /// <summary>A number beyond this is damage.</summary>
    private const double MaxMagnitude = 1e200;

    /// <summary>A sample has parameters for at least one regime that has begun, and for one that is yet to come.</summary>
    private const int MinRegimeParameters = 2;

    public static string Write(HiddenPosterior posterior)
    {
        // Each sample gets a line of its own.
        IEnumerable<string> samples = posterior.Samples.Select(sample => "\n    " + WriteSample(sample, posterior.ParameterNames.Count));
        return JsonText.Object(
            ("emission", JsonText.IfSet(posterior.Emission?.Kind)),
            ("parameters", JsonText.List(posterior.ParameterNames.Select(JsonText.Of))),
            ("columns", JsonText.List(posterior.Columns.Select(JsonText.Of))),
            ("regimes", JsonText.IfSet(posterior.HasRegimes)),
            ("exact", posterior.ExactStates.Length > 0 ? JsonText.List(posterior.ExactStates.Select(state => JsonText.Of(state))) : null),
            ("meanStay", JsonText.Of(posterior.MeanStay)),
            ("rHat", JsonText.Of(posterior.Convergence.RHat)),
            ("effectiveSamples", JsonText.Of(posterior.Convergence.EffectiveSamples)),
            ("samples", JsonText.List(samples))
        );
    }

    public static HiddenPosterior Read(JsonPlace place, ModelStructure structure)
    {
        place.Only("emission", "parameters", "columns", "regimes", "exact", "meanStay", "rHat", "effectiveSamples", "samples");
        string[] parameterNames = ReadTexts(place["parameters"]);
        string[] columns = ReadTexts(place["columns"]);
        bool hasRegimes = place.Optional("regimes")?.Flag ?? false;
        double meanStay = place["meanStay"].Within(1, MaxMagnitude);
        Emission? emission = ReadEmission(place, columns, parameterNames.Length);

        StateSpec[] specs = structure.Specs;
        StateSpec[] specsWithTheta = hasRegimes ? [Regimes.SpecFrom(specs[0])] : specs;
        int[] thetaLengths = Array.ConvertAll(specsWithTheta, spec => HiddenPrior.Of(spec, meanStay).Dimension);
        var layout = new SampleLayout(specs, hasRegimes, meanStay, thetaLengths, parameterNames.Length);
        HiddenSample[] samples = [.. place["samples"].Items.Select(sample => ReadSample(sample, layout))];
        if (samples.Length == 0 || (hasRegimes && !AreRegimes(specs, samples)))
        {
            throw place.Error(ErrorCode.InvalidJson, $"there must be samples, and each regime must lead to the next until one is open.");
        }

        var convergence = new Convergence(place["rHat"].Number, place["effectiveSamples"].Number);
        return new HiddenPosterior(emission, parameterNames, columns, hasRegimes, meanStay, samples, convergence)
        {
            ExactStates = [.. place.Optional("exact")?.Items.Select(state => state.Whole(0, specs.Length - 1)) ?? []],
        };
    }

    private static string WriteSample(HiddenSample sample, int parameterCount)
    {
        static double[] StayRow(Tally stay) => [stay.Key.State, stay.Key.Steps, stay.Key.Next, stay.Count];

        static string WriteFirstStays(StateSample[] states) =>
            JsonText.Object(
                ("theta", JsonText.Table(states.Select(state => state.Theta))),
                ("stays", JsonText.Table(states.SelectMany(state => state.Stays).Select(StayRow)))
            );

        // Only parameters that have names are kept, and those of visits have none.
        return JsonText.Object(
            ("theta", JsonText.Table(sample.Thetas)),
            ("parameters", JsonText.Table(sample.Parameters.Select(ofState => ofState[..parameterCount]))),
            ("stays", JsonText.Table(sample.Stays.Select(StayRow))),
            ("first", sample.FirstStays is null ? null : WriteFirstStays(sample.FirstStays))
        );
    }

    /// <summary>A restored emission only draws rows from saved parameters, so it needs no prior.</summary>
    private static Emission? ReadEmission(JsonPlace place, string[] columns, int parameterCount)
    {
        if (place.Optional("emission") is not JsonPlace kind)
        {
            return null;
        }

        int normalParameters = NormalEmission.ParametersPerColumn * columns.Length;
        return kind.Text switch
        {
            NormalEmission.KindName when parameterCount == normalParameters => new NormalEmission(columns, []),
            PoissonEmission.KindName when parameterCount == columns.Length => new PoissonEmission(columns, []),
            CategoricalEmission.KindName => Emission.Categorical,
            VisitEmission.KindName => new VisitEmission([]),
            _ => throw kind.Error(ErrorCode.InvalidJson, $"this is not a known emission, or its parameters do not fit its columns."),
        };
    }

    private static HiddenSample ReadSample(JsonPlace place, SampleLayout layout)
    {
        place.Only("theta", "parameters", "stays", "first");
        JsonPlace[] thetaLists = place["theta"].Tuple(layout.ThetaLengths.Length);
        double[][] thetas = [.. thetaLists.Zip(layout.ThetaLengths, ReadNumbers)];
        Tally[] stays = [.. place["stays"].Items.Select(row => ReadStay(row, layout.Specs))];

        // Each sample has its own number of regimes.
        JsonPlace parameterLists = place["parameters"];
        int states = layout.Specs.Length;
        int count = layout.HasRegimes ? Math.Min(Math.Max(parameterLists.Items.Count(), MinRegimeParameters), states) : states;
        double[][] parameters = Array.ConvertAll(parameterLists.Tuple(count), list => ReadNumbers(list, layout.ParameterCount));
        return new HiddenSample(thetas, stays, parameters)
        {
            FirstStays = place.Optional("first") is JsonPlace first ? ReadFirstStays(first, layout) : null,
        };
    }

    private static StateSample[] ReadFirstStays(JsonPlace place, SampleLayout layout)
    {
        place.Only("theta", "stays");
        int[] lengths = Array.ConvertAll(layout.Specs, spec => HiddenPrior.Of(StateChain.SpecOfFirstStay(spec), layout.MeanStay).Dimension);
        double[][] thetas = [.. place["theta"].Tuple(lengths.Length).Zip(lengths, ReadNumbers)];
        var all = new HiddenSample(thetas, [.. place["stays"].Items.Select(row => ReadStay(row, layout.Specs))], Parameters: []);
        return [.. Enumerable.Range(0, lengths.Length).Select(all.Of)];
    }

    private static Tally ReadStay(JsonPlace row, StateSpec[] specs)
    {
        JsonPlace[] cells = row.Tuple(4);
        int state = cells[0].Whole(0, specs.Length - 1);
        int steps = cells[1].Whole(StayKey.None, Limits.MaxStaySteps);
        int next = cells[2].Whole(StayKey.None, specs.Length - 1);
        var key = new StayKey(state, 0, steps, next);
        if (!key.IsCensored && (steps == 0 || !specs[state].Exits.Contains(next)))
        {
            throw row.Error(ErrorCode.InvalidJson, $"the model has no such move.");
        }

        return new Tally(key, cells[3].Within(0, Limits.MaxWeight));
    }

    /// <summary>Whether each state leads only to the next, and each sample has one open stay, of known age, that can end.</summary>
    private static bool AreRegimes(StateSpec[] specs, HiddenSample[] samples)
    {
        bool LeadsOnlyToNext(int state) => specs[state].Exits.All(exit => exit == state + 1);
        bool HasPresentRegime(HiddenSample sample)
        {
            Tally[] open = Array.FindAll(sample.Stays, stay => stay.Key.IsCensored);
            return open.Length == 1 && open[0].Key.HasLength && specs[open[0].Key.State].Exits.Length > 0;
        }

        return Enumerable.Range(0, specs.Length).All(LeadsOnlyToNext) && samples.All(HasPresentRegime);
    }

    private static string[] ReadTexts(JsonPlace list) => [.. list.Items.Select(item => item.Text)];

    private static double[] ReadNumbers(JsonPlace list, int count) =>
        Array.ConvertAll(list.Tuple(count), item => item.Within(-MaxMagnitude, MaxMagnitude));

    /// <summary>What every sample in a file must look like.</summary>
    /// <param name="Specs">The model's states.</param>
    /// <param name="HasRegimes">Whether they are regimes.</param>
    /// <param name="MeanStay">The centre of the prior on each state's mean stay.</param>
    /// <param name="ThetaLengths">The length of each θ.</param>
    /// <param name="ParameterCount">The number of each state's emission parameters.</param>
    private sealed record SampleLayout(StateSpec[] Specs, bool HasRegimes, double MeanStay, int[] ThetaLengths, int ParameterCount);
}
