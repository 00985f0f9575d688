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

    /// <summary>A census, with its axis named after what it counts, and with its limit as a dashed line.</summary>
    public static Chart[] Totals(SemiMarkovModel model, IReadOnlyList<CensusRow> rows, CensusOptions census)
    {
        string label = (census.AmountColumn, census.Count) switch
        {
            (string column, CensusCount.Entries) => $"{column} entered so far",
            (string column, _) => column,
            (_, CensusCount.Entries) => "entries so far",
            _ => "number of subjects",
        };
        Chart[] charts = Array.ConvertAll(Census(model, rows), chart => chart with { YLabel = label });
        if (census.Above is not double limit || rows.Count == 0)
        {
            return charts;
        }

        var style = new ChartStyle { Label = "limit", Dashed = true };
        return Array.ConvertAll(charts, chart => chart.WithLine([(rows[0].Time, limit), (rows[^1].Time, limit)], style));
    }

    /// <summary>The cost against the age, beside that of never, with a dot at the cheapest age.</summary>
    public static Chart[] Policy(SemiMarkovModel model, IReadOnlyList<PolicyRow> rows)
    {
        // The earliest ages cost so much that they would flatten all the others.
        const double MaxMultipleOfNever = 1.5;
        PolicyRow never = rows[^1];
        PolicyRow[] ages = [.. rows.SkipLast(1)];
        PolicyRow[] shown = [.. ages.SkipWhile(row => row.Mean > never.Mean + ((MaxMultipleOfNever - 1) * Math.Abs(never.Mean)))];
        shown = shown.Length > 1 ? shown : ages;
        PolicyRow best = ages.MinBy(row => row.Mean)!;
        ChartPoint[] cheapest = [new(best.Age, best.Mean, best.Lower, best.Upper)];
        Chart chart = new Chart("", TimeLabel(model, "at which stays are ended"), $"cost per {model.Grid.Noun ?? "unit of time"}")
            .WithBand(shown.Select(row => (row.Age, row.Mean, row.Lower, row.Upper)), new ChartStyle { Label = "at that age", Colour = 0 })
            .WithLine([(shown[0].Age, never.Mean), (shown[^1].Age, never.Mean)], new ChartStyle { Label = "never", Dashed = true });
        return
        [
            best.Mean < never.Mean
                ? chart.With(new Mark(MarkKind.Dots, cheapest, new ChartStyle { Label = "cheapest", Colour = 3 }))
                : chart,
        ];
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
            bool isEverOccupied = state.Any(point => point.Y != 0);
            if (isEverOccupied)
            {
                // A total of several states has the first colour.
                int colour = model.States.Contains(state.Key) ? ColourOf(model, state.Key) : 0;
                bands.Add(new Mark(MarkKind.Band, [.. state], new ChartStyle { Label = state.Key, Colour = colour }));
            }
        }

        if (bands.Count > MaxStatesInOneChart)
        {
            return [.. bands.Select(empty.With)];
        }

        return [bands.Aggregate(empty, (chart, band) => chart.With(band))];
    }
}
