using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>The mean times to failure and to repair, and the curves of reliability, availability and maintainability.</summary>
internal static class ReliabilitySection
{
    /// <summary>A repair is taken as certain once the whole band of its probability is this high.</summary>
    private const double NearlyCertain = 0.995;

    private static readonly Curve[] Curves =
    [
        new("reliability", "No failure yet (reliability)", "ahead"),
        new("availability", "Working (availability)", "ahead") { FloatingBase = true },
        new("maintainability", "Repaired (maintainability)", "since the failure") { EndsWhenCertain = true },
    ];

    public static void Add(Page page, Outset outset)
    {
        IReadOnlyList<string> up = page.Options.Up;
        if (up.Count == 0)
        {
            return;
        }

        Answer<QuantityRow> rows = page.Model.Reliability(up, outset.Start, page.Options.Horizon, page.Draws, page.Cancellation);
        page.KeepWarnings(rows.Notes);

        ILookup<string, QuantityRow> byQuantity = rows.ToLookup(row => row.Quantity);
        string meanTimes = DescribeMeanTimes(page, byQuantity["mttf"].Single(), byQuantity["mttr"].Single());
        page.Findings.Add(meanTimes);

        string working = string.Join(" and ", up.Select(state => $"“{state}”"));
        page.Body.StartSection("reliability", "Reliability", $"For {outset.Who}, with {working} counted as working. {meanTimes}");
        Curve[] defined = Array.FindAll(Curves, curve => byQuantity[curve.Quantity].All(row => row.Mean is not null));
        page.Body.AddCharts(Array.ConvertAll(defined, curve => ChartOf(page, curve, byQuantity[curve.Quantity])));
        AddNumbers(page, defined, rows);
    }

    private static string DescribeMeanTimes(Page page, QuantityRow toFailure, QuantityRow toRepair)
    {
        string repair = toRepair.Median is null ? "" : $", and the mean time to repair {page.Phrases.ExpectedTime(toRepair)}";
        return $"The mean time to failure is {page.Phrases.ExpectedTime(toFailure)}{repair}.";
    }

    private static Chart ChartOf(Page page, Curve curve, IEnumerable<QuantityRow> rows)
    {
        IEnumerable<QuantityRow> drawn = curve.EndsWhenCertain ? rows.TakeWhile(row => row.Time == 0 || row.Lower < NearlyCertain) : rows;
        var empty = new Chart(curve.Title, page.TimeLabel(curve.RelativeTo), "chance")
        {
            Percent = true,
            FloatingBase = curve.FloatingBase,
        };
        return empty.WithBand(drawn.Select(row => (row.Time!.Value, row.Mean!.Value, row.Lower!.Value, row.Upper!.Value)));
    }

    private static void AddNumbers(Page page, Curve[] curves, Answer<QuantityRow> rows)
    {
        string[] CellsOf(IGrouping<double, QuantityRow> time) =>
            [Words.Number(time.Key), .. time.Select(row => page.Phrases.FinePercent(row.Mean!.Value, row.Lower, row.Upper))];

        IEnumerable<QuantityRow> onCurves = rows.Where(row => Array.Exists(curves, curve => curve.Quantity == row.Quantity));
        IEnumerable<IGrouping<double, QuantityRow>> times = onCurves.GroupBy(row => row.Time!.Value);
        page.Body.AddNumbers(["Time", .. curves.Select(curve => curve.Title)], times.Thinned().Select(CellsOf));
    }

    /// <param name="Quantity">Its name in the answer.</param>
    /// <param name="Title">Its name on the page.</param>
    /// <param name="RelativeTo">What its times are counted from, in the words of the axis.</param>
    private sealed record Curve(string Quantity, string Title, string RelativeTo)
    {
        /// <inheritdoc cref="Chart.FloatingBase"/>
        public bool FloatingBase { get; init; }

        /// <summary>Whether the chart stops where the probability has all but reached 1.</summary>
        public bool EndsWhenCertain { get; init; }
    }
}
