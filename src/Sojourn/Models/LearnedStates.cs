using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>The "learned" member of a model file: for each state, the posterior of its hyper-parameters as weighted points.</summary>
internal sealed class LearnedStates
{
    /// <summary>Every hyper-parameter is a logarithm or a standardised coefficient, so a larger value is damage.</summary>
    private const double MaxCoordinate = 1000;

    private readonly JsonPlace list;
    private readonly Dictionary<string, JsonPlace> byState = [];

    public LearnedStates(JsonPlace file)
    {
        list = file["learned"];
        foreach (JsonPlace item in list.Items)
        {
            item.Only("state", "byDuration", "spikes", "knot", "logEvidence", "points", "moves");
            byState[item["state"].Text] = item;
        }
    }

    public JsonPlace this[string state] =>
        byState.GetValueOrDefault(state) ?? throw list.Error(ErrorCode.InvalidJson, $"{Words.Quote(state)} is missing.");

    /// <summary>The members that hold one posterior, and the knot of its centring hazard if that may bend.</summary>
    public static (string Key, string? Json)[] Write(double? knot, Mixture posterior)
    {
        // Single precision is what the sampler keeps.
        static string Single(double value) => ((float)value).ToString("R", CultureInfo.InvariantCulture);

        IEnumerable<string> points = posterior.Points.Zip(posterior.Weights, (point, weight) =>
            $"[{string.Join(',', point.Prepend(weight).Select(Single))}]"
        );
        return
        [
            ("knot", knot is double age ? JsonText.Of(age) : null),
            ("logEvidence", JsonText.Of(posterior.LogEvidence)),
            ("points", JsonText.List(points)),
        ];
    }

    public static double? ReadKnot(JsonPlace place) => place.Optional("knot")?.Within(1, Limits.MaxStaySteps);

    public static Mixture ReadPosterior(JsonPlace place, int dimension)
    {
        // Each row is a weight and then a point.
        double[] ReadRow(JsonPlace row) =>
            Array.ConvertAll(row.Tuple(1 + dimension), value => (double)(float)value.Within(-MaxCoordinate, MaxCoordinate));

        double[][] rows = [.. place["points"].Items.Select(ReadRow)];
        if (rows.Length == 0 || !rows.All(row => row[0] > 0))
        {
            throw place["points"].Error(ErrorCode.InvalidJson, $"there must be points, each with a weight above zero.");
        }

        return new Mixture([.. rows.Select(row => row[1..])], [.. rows.Select(row => row[0])], place["logEvidence"].Number);
    }
}
