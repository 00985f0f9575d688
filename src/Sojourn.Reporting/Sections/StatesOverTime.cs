using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>The charts and the table of an answer that has a row for every state at every time.</summary>
internal static class StatesOverTime
{
    private const int MaxPanels = 30;

    /// <summary>The panels after these are folded away.</summary>
    private const int MaxPanelsOpen = 6;

    /// <summary>With many states the table has fewer times, so that it keeps to about this many cells.</summary>
    private const int MaxCells = 3000;
    private const int MinTimes = 2;

    public static void AddCharts(Page page, Chart[] charts)
    {
        Chart[] fullestFirst = [.. charts.OrderByDescending(TotalOccupancy).Take(MaxPanels)];
        page.Body.AddCharts([.. fullestFirst.Take(MaxPanelsOpen)]);

        Chart[] folded = [.. fullestFirst.Skip(MaxPanelsOpen)];
        if (folded.Length > 0)
        {
            page.Body.AddHtml($"<details class=\"more\"><summary>Show the next {folded.Length} likeliest states</summary>");
            page.Body.AddCharts(folded);
            page.Body.AddHtml("</details>");
        }
    }

    /// <summary>A table with a row for each time and a column for each state.</summary>
    public static void AddNumbers<TRow>(Page page, Answer<TRow> rows, Func<TRow, double> timeOf, Func<TRow, string> textOf)
    {
        string[] CellsOf(TRow[] atOneTime) => [Words.Number(timeOf(atOneTime[0])), .. atOneTime.Select(textOf)];

        IReadOnlyList<string> states = page.Model.States;
        int maxTimes = Math.Clamp(MaxCells / states.Count, MinTimes, Thinning.UsualRows);
        page.Body.AddNumbers(["Time", .. states], rows.Chunk(states.Count).Thinned(maxTimes).Select(CellsOf));
    }

    private static double TotalOccupancy(Chart chart) => chart.Marks.Sum(mark => mark.Points.Sum(point => point.Y));
}
