using Sojourn.Reporting.Figures;
using Sojourn.Reporting.Pages;

namespace Sojourn.Reporting.Sections;

/// <summary>The probability of each state over time.</summary>
internal static class ForecastSection
{
    /// <summary>Returns the horizon that the forecast took, for later sections to match.</summary>
    public static double Add(Page page, Outset outset)
    {
        Answer<ForecastRow> rows = page.Model.Forecast(outset.Start, page.Options.Horizon, page.Draws, page.Cancellation);
        page.KeepWarnings(rows.Notes);

        double horizon = rows[^1].Time;
        ForecastRow likeliest = rows.Where(row => row.Time == horizon).MaxBy(row => row.Mean)!;
        page.Findings.Add(
            $"For {outset.Who}, the likeliest state after {page.Phrases.Length(horizon)} is “{likeliest.State}”, "
                + $"with a chance of {page.Phrases.WholePercent(likeliest.Mean, likeliest.Lower, likeliest.Upper)}."
        );

        page.Body.StartSection("forecast", "Forecast", $"The chance of being in each state, for {outset.Who}.");
        StatesOverTime.AddCharts(page, AnswerCharts.Forecast(page.Model, rows));
        StatesOverTime.AddNumbers(page, rows, row => row.Time, row => page.Phrases.FinePercent(row.Mean, row.Lower, row.Upper));
        return horizon;
    }
}
