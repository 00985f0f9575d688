using Sojourn.Reporting.Drawing;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Sections;

internal static class CheckSection
{
    private const int MaxStates = 8;

    private static readonly Dictionary<string, string> Models = new()
    {
        ["sojourn"] = "This model",
        ["markov"] = "Markov chain",
        ["weibull"] = "Weibull stays",
    };

    public static void Add(Page page)
    {
        if (page.Model.Data?.TimedStays is null)
        {
            return;
        }

        CheckResult check = page.Model.Check(null, page.Draws, page.Cancellation);
        int concerns = check.Verdicts.Count(verdict => verdict.IsConcern);
        page.Findings.Add(
            concerns == 0
                ? "The checks of the model against these data raise no concern."
                : $"{concerns} of the {check.Verdicts.Count} checks of the model {(concerns == 1 ? "raises" : "raise")} a concern, so the true uncertainty may be wider than shown. See “Can it be trusted?”."
        );
        page.Section(
            "check",
            "Can it be trusted?",
            "The model was tested on data that it had not seen, and its assumptions one by one. A test with a p-value raises a false alarm about one time in twenty."
        );
        foreach (Verdict verdict in check.Verdicts)
        {
            page.Html(
                $"<p class=\"{(verdict.IsConcern ? "concern" : "fine")}\"><strong>{(verdict.IsConcern ? "Concern: " : "")}{Escape(verdict.Question)}</strong><br>{Escape(verdict.Template.Render(page.Options.NameOption))}</p>"
            );
        }

        AddScores(page, check);
        AddCalibration(page, check.Calibration);
        AddOccupancy(page, check.Occupancy);
    }

    private static void AddScores(Page page, CheckResult check)
    {
        (string Metric, string Title)[] scores =
        [
            .. new[] { ("loss", "Loss on unseen stays"), ("brier", "Forecast error (Brier)") }.Where(score =>
                check.Scores.Any(row => row.Metric == score.Item1)
            ),
        ];
        string Score(string model, string metric) =>
            FormattableString.Invariant($"{check.Scores.Single(row => row.Model == model && row.Metric == metric).Value:F3}")
            + string.Concat(
                check
                    .Scores.Where(row => row.Model == model && row.Metric == metric + "_difference")
                    .Select(row => FormattableString.Invariant($" ({row.Value:+0.000;−0.000} ± {row.Se:F3})"))
            );
        if (scores.Length > 0)
        {
            page.Html("<h3>Beside simpler models</h3>");
            page.Paragraph(
                "Lower is better. Brackets give the difference from this model, and its standard error. A Markov chain ignores how long a stay has lasted; Weibull stays follow one smooth curve."
            );
            page.Table(
                ["Model", .. scores.Select(score => score.Title)],
                Models.Select(model => (string[])[model.Value, .. scores.Select(score => Score(model.Key, score.Metric))])
            );
        }
    }

    private static void AddCalibration(Page page, IReadOnlyList<CalibrationRow> bins)
    {
        if (bins.Count == 0)
        {
            return;
        }

        static double Slack(CalibrationRow bin) =>
            2 * Math.Sqrt(((bin.Observed * (1 - bin.Observed)) + (1.0 / (bin.Count + 4))) / (bin.Count + 1));
        page.Html("<h3>Past forecasts against what happened</h3>");
        page.Paragraph("Of the things given a 30% chance, about 30% should happen. The bars show what chance alone allows.");
        page.Figures(
            new Chart("", "chance given (%)", "share that happened") { Percent = true }
                .WithLine([(0, 0), (100, 1)], new() { Label = "perfect", Dashed = true })
                .With(
                    new Mark(
                        MarkKind.Dots,
                        [
                            .. bins.Select(bin => new ChartPoint(
                                100 * bin.Predicted,
                                bin.Observed,
                                Math.Max(0, bin.Observed - Slack(bin)),
                                Math.Min(1, bin.Observed + Slack(bin))
                            )),
                        ],
                        new()
                    )
                )
        );
        page.Numbers(
            ["Chance given", "Happened", "Forecasts"],
            bins.Select(bin => new[] { Page.Percent(bin.Predicted), Page.Percent(bin.Observed), Words.Rounded(bin.Count) })
        );
    }

    private static void AddOccupancy(Page page, IReadOnlyList<OccupancyRow> rows)
    {
        IGrouping<string, OccupancyRow>[] states =
        [
            .. rows.GroupBy(row => row.State).OrderByDescending(state => state.Sum(row => row.Observed)).Take(MaxStates),
        ];
        if (states.Length == 0)
        {
            return;
        }

        page.Html("<h3>The share in each state, observed and predicted</h3>");
        page.Figures([
            .. states.Select(state =>
                new Chart(state.Key, Charts.TimeLabel(page.Model, "since first seen"), "share of subjects") { Percent = true }
                    .WithBand(
                        state.Select(row => (row.Time, row.Predicted, row.Lower, row.Upper)),
                        new() { Label = "predicted", Colour = Charts.ColourOf(page.Model, state.Key) }
                    )
                    .WithLine(state.Select(row => (row.Time, row.Observed)), new() { Label = "observed" })
            ),
        ]);
        page.Numbers(
            ["State", "Time", "Observed (Aalen–Johansen)", "Predicted"],
            states
                .SelectMany(state => Page.Thin(state, 20))
                .Select(row =>
                    new[]
                    {
                        row.State,
                        Words.Number(row.Time),
                        Page.Percent(row.Observed),
                        Page.Percent(row.Predicted) + page.Range(row.Lower, row.Upper, Page.Percent),
                    }
                ),
            wordColumns: 1
        );
    }
}
