using Sojourn.Models;
using Sojourn.Reporting.Drawing;

namespace Sojourn.Reporting.Figures;

/// <summary>The charts of the answers that have any, for the report and for SVG files.</summary>
internal static class AnswerCharts
{
    /// <summary>With more states than this, each gets a panel of its own.</summary>
    public const int MaxStatesInOneChart = 5;

    private const int PanelsPerRow = 3;

    public static Chart[] Forecast(SemiMarkovModel model, IEnumerable<ForecastRow> rows)
    {
        var empty = new Chart("", TimeLabel(model, "ahead"), "chance of being there") { Percent = true };
        return ByState(model, empty, rows.GroupBy(row => row.State, row => new ChartPoint(row.Time, row.Mean, row.Lower, row.Upper)));
    }

    public static Chart[] Census(SemiMarkovModel model, IEnumerable<CensusRow> rows)
    {
        var empty = new Chart("", TimeLabel(model, "ahead"), "number of subjects");
        return ByState(model, empty, rows.GroupBy(row => row.State, row => new ChartPoint(row.Time, row.Mean, row.Lower, row.Upper)));
    }

    public static Chart Reach(SemiMarkovModel model, IEnumerable<ReachRow> rows, string[] targets)
    {
        var empty = new Chart("", TimeLabel(model, "ahead"), "chance of having got there") { Percent = true };
        var style = new ChartStyle
        {
            Label = "reached " + string.Join(" or ", targets),
            Colour = targets is [string only] ? ColourOf(model, only) : null,
        };
        return empty.WithBand(rows.Select(row => (row.Time, row.Mean, row.Lower, row.Upper)), style);
    }

    /// <summary>One chart at full size, or several as panels.</summary>
    public static string ToSvg(Chart[] charts) => charts is [Chart only] ? only.ToSvg() : Chart.Grid(PanelsPerRow, charts);

    /// <summary>A state's number in the palette, which is its index among the model's states.</summary>
    public static int ColourOf(SemiMarkovModel model, string state) => StateIndex.Of(model.States, state, "The chart");

    /// <summary>The title of an axis of time: "days ahead", or "time ahead" where the data's unit has no name.</summary>
    public static string TimeLabel(SemiMarkovModel model, string relativeTo)
    {
        string units = model.Grid.Noun is string unit ? unit + "s" : "time";
        return $"{units} {relativeTo}";
    }

    private static Chart[] ByState(SemiMarkovModel model, Chart empty, IEnumerable<IGrouping<string, ChartPoint>> states)
    {
        var bands = new List<Mark>();
        foreach (IGrouping<string, ChartPoint> state in states)
        {
            bool isEverOccupied = state.Any(point => point.Y > 0);
            if (isEverOccupied)
            {
                bands.Add(new Mark(MarkKind.Band, [.. state], new ChartStyle { Label = state.Key, Colour = ColourOf(model, state.Key) }));
            }
        }

        if (bands.Count > MaxStatesInOneChart)
        {
            return [.. bands.Select(empty.With)];
        }

        return [bands.Aggregate(empty, (chart, band) => chart.With(band))];
    }
}
