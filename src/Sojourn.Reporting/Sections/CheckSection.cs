using Sojourn.Reporting.Drawing;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Sections;

/// <summary>Whether the model suits its data: the verdicts, the scores beside simpler models, calibration and occupancy.</summary>
internal static class CheckSection
{
    private const int MaxStates = 8;
    private const int MaxTimesListed = 20;

    private static readonly Heading[] Contenders =
    [
        new("sojourn", "This model"),
        new("markov", "Markov chain"),
        new("weibull", "Weibull stays"),
    ];

    private static readonly Heading[] Metrics = [new("loss", "Loss on unseen stays"), new("brier", "Forecast error (Brier)")];

    public static void Add(Page page)
    {
        if (page.Model.Data?.Stays is null && !page.Model.HoldsVisits)
        {
            return;
        }

        CheckResult check = page.Model.Check(check: null, page.Draws, page.Cancellation);
        page.Findings.Add(CountConcerns(check.Verdicts));
        page.Body.StartSection(
            "check",
            "Can it be trusted?",
            "The model was tested on data that it had not seen, and its assumptions one by one. "
                + "A test with a p-value raises a false alarm about one time in twenty."
        );
        foreach (Verdict verdict in check.Verdicts)
        {
            AddVerdict(page, verdict);
        }

        AddScores(page, check.Scores);
        AddCalibration(page, check.Calibration);
        AddOccupancy(page, check.Occupancy);
    }

    private static string CountConcerns(IReadOnlyList<Verdict> verdicts)
    {
        int concerns = verdicts.Count(verdict => verdict.IsConcern);
        if (concerns == 0)
        {
            return "The checks of the model against these data raise no concern.";
        }

        string raise = concerns == 1 ? "raises" : "raise";
        return $"{concerns} of the {verdicts.Count} checks of the model {raise} a concern, "
            + "so the true uncertainty may be wider than shown. See “Can it be trusted?”.";
    }

    private static void AddVerdict(Page page, Verdict verdict)
    {
        string cssClass = verdict.IsConcern ? "concern" : "fine";
        string question = verdict.IsConcern ? "Concern: " + verdict.Question : verdict.Question;
        string answer = page.Render(verdict.Template);
        page.Body.AddHtml($"<p class=\"{cssClass}\"><strong>{Escape(question)}</strong><br>{Escape(answer)}</p>");
    }

    private static void AddScores(Page page, IReadOnlyList<CheckRow> scores)
    {
        Heading[] metrics = Array.FindAll(Metrics, metric => scores.Any(score => score.Metric == metric.Key));
        if (metrics.Length == 0)
        {
            return;
        }

        string[] CellsOf(Heading contender)
        {
            CheckRow[] own = [.. scores.Where(score => score.Model == contender.Key)];
            return [contender.Title, .. metrics.Select(metric => DescribeScore(own, metric.Key))];
        }

        page.Body.AddHeading("Beside simpler models");
        page.Body.AddParagraph(
            "Lower is better. Brackets give the difference from this model, and its standard error. "
                + "A Markov chain ignores how long a stay has lasted; Weibull stays follow one smooth curve."
        );
        page.Body.AddTable(["Model", .. metrics.Select(metric => metric.Title)], Contenders.Select(CellsOf));
    }

    /// <summary>One model's score, and for a simpler model its difference from this one's.</summary>
    private static string DescribeScore(CheckRow[] scores, string metric)
    {
        double value = scores.Single(score => score.Metric == metric).Value;
        if (Array.Find(scores, score => score.Metric == metric + "_difference") is not CheckRow difference)
        {
            return FormattableString.Invariant($"{value:F3}");
        }

        return FormattableString.Invariant($"{value:F3} ({difference.Value:+0.000;−0.000} ± {difference.Se:F3})");
    }

    private static void AddCalibration(Page page, IReadOnlyList<CalibrationRow> bins)
    {
        static string[] CellsOf(CalibrationRow bin) =>
            [Phrases.FinePercent(bin.Predicted), Phrases.FinePercent(bin.Observed), Words.Rounded(bin.Count)];

        if (bins.Count == 0)
        {
            return;
        }

        page.Body.AddHeading("Past forecasts against what happened");
        page.Body.AddParagraph("Of the things given a 30% chance, about 30% should happen. The bars show what chance alone allows.");
        var empty = new Chart("", "chance given (%)", "share that happened") { Percent = true };
        Chart diagonal = empty.WithLine([(0, 0), (100, 1)], new ChartStyle { Label = "perfect", Dashed = true });
        page.Body.AddCharts(diagonal.With(new Mark(MarkKind.Dots, [.. bins.Select(DotOf)], new ChartStyle())));
        page.Body.AddNumbers(["Chance given", "Happened", "Forecasts"], bins.Select(CellsOf));
    }

    private static ChartPoint DotOf(CalibrationRow bin)
    {
        double margin = SemiMarkovModel.MarginOf(bin);
        return new ChartPoint(100 * bin.Predicted, bin.Observed, Math.Max(0, bin.Observed - margin), Math.Min(1, bin.Observed + margin));
    }

    private static void AddOccupancy(Page page, IReadOnlyList<OccupancyRow> rows)
    {
        string[] CellsOf(OccupancyRow row)
        {
            string predicted = page.Phrases.FinePercent(row.Predicted, row.Lower, row.Upper);
            return [row.State, Words.Number(row.Time), Phrases.FinePercent(row.Observed), predicted];
        }

        if (rows.Count == 0)
        {
            return;
        }

        IEnumerable<IGrouping<string, OccupancyRow>> states = rows.GroupBy(row => row.State);
        IGrouping<string, OccupancyRow>[] fullest = [.. states.OrderByDescending(state => state.Sum(row => row.Observed)).Take(MaxStates)];
        page.Body.AddHeading("The share in each state, observed and predicted");
        page.Body.AddCharts(Array.ConvertAll(fullest, state => OccupancyChart(page, state)));
        page.Body.AddNumbers(
            ["State", "Time", "Observed (Aalen–Johansen)", "Predicted"],
            fullest.SelectMany(state => state.Thinned(MaxTimesListed)).Select(CellsOf),
            wordColumns: 1
        );
    }

    private static Chart OccupancyChart(Page page, IGrouping<string, OccupancyRow> state)
    {
        var empty = new Chart(state.Key, page.TimeLabel("since first seen"), "share of subjects") { Percent = true };
        var style = new ChartStyle { Label = "predicted", Colour = page.ColourOf(state.Key) };
        Chart predicted = empty.WithBand(state.Select(row => (row.Time, row.Predicted, row.Lower, row.Upper)), style);
        return predicted.WithLine(state.Select(row => (row.Time, row.Observed)), new ChartStyle { Label = "observed" });
    }

    /// <summary>A model or a metric: its name in the scores, and its name on the page.</summary>
    private sealed record Heading(string Key, string Title);
}
