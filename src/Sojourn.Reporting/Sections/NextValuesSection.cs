using Sojourn.Models;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>For hidden states: the measurements that are expected next.</summary>
internal static class NextValuesSection
{
    public static void Add(Page page, IMeasurements measurements)
    {
        bool hasOneStart = page.Options.Start is not null || page.Model.Data!.SubjectCount == 1;
        if (!measurements.ForecastsNumbers || !hasOneStart)
        {
            return;
        }

        Answer<ObservationRow> rows = page.Model.Observations(page.Options.Start, page.Options.Horizon, page.Draws, page.Cancellation);
        if (rows.Count == 0)
        {
            return;
        }

        string Describe(ObservationRow row) => page.Phrases.Amount(row.Mean, row.Lower, row.Upper);

        string[] CellsOf(IGrouping<double, ObservationRow> time) => [Words.Number(time.Key), .. time.Select(Describe)];

        ObservationRow next = rows[0];
        page.Findings.Add($"After {page.Phrases.Length(next.Time)}, expect “{next.Column}” to be {Describe(next)}.");
        page.Body.StartSection("next", "The next values", "What the series is expected to show. Here the band allows for chance too.");
        IEnumerable<IGrouping<string, ObservationRow>> columns = rows.GroupBy(row => row.Column).Take(SeriesFigures.MaxColumns);
        page.Body.AddCharts([.. columns.Select(column => ChartOf(page, column))]);
        page.Body.AddNumbers(["Time", .. measurements.Columns], rows.GroupBy(row => row.Time).Thinned().Select(CellsOf));
    }

    private static Chart ChartOf(Page page, IGrouping<string, ObservationRow> column)
    {
        var empty = new Chart("", page.TimeLabel("ahead"), column.Key) { FloatingBase = true };
        return empty.WithBand(column.Select(row => (row.Time, row.Mean, row.Lower, row.Upper)));
    }
}
