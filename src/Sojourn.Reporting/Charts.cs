using Sojourn.Models;

namespace Sojourn.Reporting;

/// <summary>Answers as SVG documents. A state has the same colour in every chart of one model.</summary>
public static class Charts
{
    /// <summary>With more states than this, each gets a panel of its own.</summary>
    internal const int MaxInOneChart = 5;

    /// <summary>The probability of each state over time, with its band.</summary>
    public static string Svg(SemiMarkovModel model, Answer<ForecastRow> forecast) => Picture(Of(model, forecast));

    /// <summary>The head count of each state over time, with its predictive interval.</summary>
    public static string Svg(SemiMarkovModel model, Answer<CensusRow> census) => Picture(Of(model, census));

    /// <summary>The probability of having reached some states, with its band.</summary>
    public static string Svg(SemiMarkovModel model, Answer<ReachRow> reach, IEnumerable<string> to) => Of(model, reach, [.. to]).ToSvg();

    internal static Chart[] Of(SemiMarkovModel model, IEnumerable<ForecastRow> forecast) =>
        ByState(
            model,
            new Chart("", TimeLabel(model, "ahead"), "chance of being there") { Percent = true },
            forecast.Select(row => (row.State, row.Time, row.Mean, row.Lower, row.Upper))
        );

    internal static Chart[] Of(SemiMarkovModel model, IEnumerable<CensusRow> census) =>
        ByState(
            model,
            new Chart("", TimeLabel(model, "ahead"), "number of subjects"),
            census.Select(row => (row.State, row.Time, row.Mean, row.Lower, row.Upper))
        );

    internal static Chart Of(SemiMarkovModel model, IEnumerable<ReachRow> reach, string[] to) =>
        new Chart("", TimeLabel(model, "ahead"), "chance of having got there") { Percent = true }.WithBand(
            reach.Select(row => (row.Time, row.Mean, row.Lower, row.Upper)),
            new() { Label = "reached " + string.Join(" or ", to), Colour = to.Length == 1 ? ColourOf(model, to[0]) : null }
        );

    internal static int ColourOf(SemiMarkovModel model, string state) => StateIndex.Of(model.States, state, "The chart");

    /// <summary>"days ahead", or "time ahead" where the data's unit has no name.</summary>
    internal static string TimeLabel(SemiMarkovModel model, string what) =>
        $"{(model.Model.Grid.Noun is string noun ? noun + "s" : "time")} {what}";

    internal static string Picture(Chart[] charts) => charts.Length == 1 ? charts[0].ToSvg() : Chart.Grid(3, charts);

    private static Chart[] ByState(
        SemiMarkovModel model,
        Chart empty,
        IEnumerable<(string State, double Time, double Mean, double Lower, double Upper)> rows
    )
    {
        var states = rows.GroupBy(row => row.State).Where(state => state.Any(row => row.Mean > 0)).ToList();
        Chart Add(Chart chart, IGrouping<string, (string State, double Time, double Mean, double Lower, double Upper)> state) =>
            chart.WithBand(
                state.Select(row => (row.Time, row.Mean, row.Lower, row.Upper)),
                new() { Label = state.Key, Colour = ColourOf(model, state.Key) }
            );
        return states.Count <= MaxInOneChart ? [states.Aggregate(empty, Add)] : [.. states.Select(state => Add(empty, state))];
    }
}
