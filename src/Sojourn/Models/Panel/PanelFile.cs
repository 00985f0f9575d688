using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.Models.Panel;

/// <summary>All that a panel model needs besides its data and its options.</summary>
/// <param name="Posterior">What was learned.</param>
/// <param name="Column">The name of what the visits show.</param>
/// <param name="ProfileWeights">The weight of each of the data's profiles, by which the covariates were centred and scaled.</param>
internal sealed record SavedPanel(PanelPosterior Posterior, string Column, double[] ProfileWeights);

/// <summary>The "panel" member of a model file. States are given by their place in "states". docs/files.md describes the keys.</summary>
internal static class PanelFile
{
    public const string Key = "panel";

    /// <summary>A coefficient beyond this is damage.</summary>
    private const double MaxMagnitude = 1e4;

    /// <summary>A share below this is damage.</summary>
    private const double MinShare = 1e-100;

    private static readonly string[] Keys =
    [
        "column",
        "profileWeights",
        "logRates",
        "longest",
        "gaps",
        "exact",
        "firstShares",
        "varying",
        "clocks",
        "groupScales",
        "unsettled",
        "samples",
    ];

    public static string Write(SavedPanel saved)
    {
        PanelPosterior posterior = saved.Posterior;
        PanelScales scales = posterior.Terms.Scales;
        return Object(
            ("column", Of(saved.Column)),
            ("profileWeights", Numbers(saved.ProfileWeights)),
            ("logRates", Numbers(scales.LogRates)),
            ("longest", Of(scales.Longest)),
            ("gaps", Numbers([scales.ShortGap, scales.UsualGap])),
            ("exact", Numbers([.. scales.ExactStates])),
            ("firstShares", scales.FirstShares is null ? null : Numbers(scales.FirstShares)),
            ("varying", List(scales.Varying.Select(Of))),
            ("clocks", scales.HasClock ? Numbers([.. posterior.EntryClocks]) : null),
            ("groupScales", Numbers(posterior.GroupScales)),
            ("unsettled", IfSet(!posterior.HasSettled)),
            ("samples", List(posterior.Samples.Select(sample => "\n    " + Numbers(sample))))
        );
    }

    public static PanelModel Read(JsonPlace place, Histories data, FitOptions options)
    {
        place.Only(Keys);
        StateSpec[] specs = new ModelStructure(data, options).Specs;
        int transitions = specs.Sum(spec => spec.Exits.Length);
        PanelScales scales = ReadScales(place, specs.Length, transitions);
        double[] weights = ReadNumbers(place["profileWeights"], data.Profiles.Texts.Length, 0, double.MaxValue);
        bool hasClockOfUnknownStart = scales.HasClock && data.Options.FirstStayUnknown;
        if (specs.Length != data.States.Count || weights.Sum() == 0 || hasClockOfUnknownStart)
        {
            throw place.Error(ErrorCode.InvalidJson, $"this does not fit the model's states, profiles or reading.");
        }

        var terms = new PanelTerms(scales, specs, new Design(data.Profiles, weights), data.Options.FirstStayUnknown);
        double[][] samples =
        [
            .. place["samples"].Items.Select(row => ReadNumbers(row, terms.All.ColumnCount, -MaxMagnitude, MaxMagnitude)),
        ];
        if (samples.Length == 0)
        {
            throw place.Error(ErrorCode.InvalidJson, $"there must be samples.");
        }

        double[] groupScales = ReadNumbers(place["groupScales"], transitions, 0, MaxMagnitude);
        var posterior = new PanelPosterior(terms, samples, groupScales, HasSettled: place.Optional("unsettled")?.Flag != true);
        if (place.Optional("clocks") is JsonPlace clocks)
        {
            posterior = posterior with
            {
                EntryClocks = Array.ConvertAll(clocks.Tuple(specs.Length), clock => clock.Whole(0, scales.Longest)),
            };
        }

        return new PanelModel(new SavedPanel(posterior, place["column"].Text, weights), data, options);
    }

    private static PanelScales ReadScales(JsonPlace place, int states, int transitions)
    {
        double[] gaps = ReadNumbers(place["gaps"], 2, 1, Limits.MaxStaySteps);
        return new PanelScales(
            ReadNumbers(place["logRates"], transitions, -MaxMagnitude, MaxMagnitude),
            place["longest"].Whole(1, PanelScales.MaxLongest),
            ShortGap: gaps[0],
            UsualGap: gaps[1],
            [.. place["exact"].Items.Select(state => state.Whole(0, states - 1))],
            place.Optional("firstShares") is JsonPlace shares ? ReadNumbers(shares, states, MinShare, 1) : null,
            [.. place["varying"].Items.Select(name => name.Text)],
            HasClock: place.Optional("clocks") is not null
        );
    }

    private static string Numbers(double[] values) => $"[{string.Join(',', values.Select(Of))}]";

    private static double[] ReadNumbers(JsonPlace list, int count, double min, double max) =>
        Array.ConvertAll(list.Tuple(count), item => item.Within(min, max));
}
