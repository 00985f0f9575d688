using System.Text;
using Sojourn.Models;
using Sojourn.Reporting.Drawing;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Sections;

/// <summary>Covariates as forest plots, and groups side by side.</summary>
internal static class EffectsSection
{
    private const int MaxPlots = 12,
        MaxRows = 25,
        MaxGroups = 9;

    public static void Add(Page page)
    {
        if (
            page.Model.Model.Covariates is not ICovariates covariates
            || page.Model.Effects(page.Draws, page.Cancellation) is not { Count: > 0 } effects
        )
        {
            return;
        }

        EffectRow[] rows = covariates.PerRoundAmount(effects);
        string Ratio(EffectRow row) => Times(row.Mean) + page.Range(row.Lower, row.Upper, Times);
        EffectRow clearest = rows.MaxBy(row => Math.Abs(row.Mean) / (row.Upper - row.Lower))!;
        page.Findings.Add(
            clearest.Lower > 0 || clearest.Upper < 0
                ? $"The clearest effect is that of {clearest.Covariate}, which multiplies the rate of going from “{clearest.From}” to “{clearest.To}” by {Ratio(clearest)}."
                : "No covariate or group has a clear effect on any move."
        );
        page.Section(
            "effects",
            "What makes a difference",
            "How much each factor multiplies the rate of a move (its hazard ratio). Right of 1, the move comes sooner; a bar that crosses 1 is no clear effect. "
                + "A level is set beside the first in alphabetical order. These are associations, not proven causes."
        );
        IEnumerable<string> plots = rows.GroupBy(row => (row.From, row.To))
            .OrderByDescending(move => move.Max(row => Math.Abs(row.Mean) / (row.Upper - row.Lower)))
            .Take(MaxPlots)
            .Select(move =>
                Forest($"{move.Key.From} → {move.Key.To}", [.. move.Take(MaxRows)], Palette.Of(Charts.ColourOf(page.Model, move.Key.To)))
            );
        page.Html($"<div class=\"panels\">{string.Concat(plots.Select(plot => $"<figure>{plot}</figure>"))}</div>");
        page.Numbers(
            ["From", "To", "Factor", "Hazard ratio"],
            rows.Take(2000).Select(row => new[] { row.From, row.To, row.Covariate, Ratio(row) }),
            wordColumns: 3
        );
        AddGroups(page);
    }

    private static string Times(double logRatio) => Words.Rounded(Math.Exp(logRatio));

    private static void AddGroups(Page page)
    {
        SemiMarkovModel model = page.Model;
        if (model.Groups.Count == 0)
        {
            return;
        }

        Dictionary<string, int> sizes = model.Model.Subjects.CountBy(subject => model.Data!.Profiles.GroupOf(subject.Profile)).ToDictionary();
        var forecasts = model
            .Groups.OrderByDescending(sizes.GetValueOrDefault)
            .Take(MaxGroups)
            .Select(group =>
                (
                    Group: group,
                    Rows: model
                        .Group(group)
                        .Forecast(
                            page.Start?.Id is null ? page.Start : null,
                            page.Horizon,
                            page.Draws with
                            {
                                Draws = Math.Min(page.Draws.Draws, 1000),
                            },
                            page.Cancellation
                        )
                )
            )
            .ToList();
        HashSet<string> shown =
        [
            .. forecasts[0]
                .Rows.GroupBy(row => row.State)
                .OrderByDescending(state => state.Sum(row => row.Mean))
                .Take(Charts.MaxInOneChart)
                .Select(state => state.Key),
        ];
        page.Section(
            "groups",
            "Groups side by side",
            $"The forecast for each {(model.Groups.Count > MaxGroups ? $"of the {MaxGroups} largest groups" : "group")}. A small group borrows from the others, and has wider bands."
        );
        page.Figures([
            .. forecasts.Select(own =>
                Charts.Of(model, own.Rows.Where(row => shown.Contains(row.State)))[0] with
                {
                    Title = $"{own.Group} ({Words.Count(sizes.GetValueOrDefault(own.Group), "subject")})",
                    YMax = 1,
                }
            ),
        ]);
        page.Numbers(
            ["Group", "Time", .. model.States.Where(shown.Contains)],
            forecasts.SelectMany(own =>
                Page.Thin(own.Rows.Where(row => shown.Contains(row.State)).Chunk(shown.Count), 10)
                    .Select(time =>
                        (string[])
                            [
                                own.Group,
                                Words.Number(time[0].Time),
                                .. time.Select(row => Page.Percent(row.Mean) + page.Range(row.Lower, row.Upper, Page.Percent)),
                            ]
                    )
            ),
            wordColumns: 1
        );
    }

    private static string Forest(string title, EffectRow[] rows, string colour)
    {
        const double Width = 360,
            Left = 140,
            Right = 340,
            Top = 30,
            Pitch = 20;
        double reach = Math.Min(7, Math.Max(0.25, rows.Max(row => Math.Max(-row.Lower, row.Upper)))),
            bottom = Top + (Pitch * rows.Length);
        double edge = ((double[])[1.5, 2, 3, 5, 10, 100, 10_000]).First(ratio => Math.Log(ratio) >= reach);
        double X(double log) => Left + ((Right - Left) * (1 + Math.Clamp(log / Math.Log(edge), -1, 1)) / 2);
        var svg = new StringBuilder(Text(8, 17, Fit(title, 14, Width - 16), "font-size=\"13\" font-weight=\"600\""));
        foreach (double tick in (double[])[1 / edge, 1, edge])
        {
            svg.Append(Line(X(Math.Log(tick)), Top, X(Math.Log(tick)), bottom, tick == 1 ? Palette.Muted : Palette.Rule))
                .Append(
                    Text(
                        X(Math.Log(tick)),
                        bottom + 15,
                        Words.Rounded(Math.Round(tick, tick < 0.01 ? 4 : 2)),
                        $"text-anchor=\"middle\" fill=\"{Palette.Muted}\""
                    )
                );
        }

        foreach ((int i, EffectRow row) in rows.Index())
        {
            double y = Top + (Pitch * (i + 0.5));
            svg.Append(Text(8, y + 4, Fit(row.Covariate, 12, Left - 14)))
                .Append(Line(X(row.Lower), y, X(row.Upper), y, colour, "stroke-width=\"2\""))
                .Append(Rectangle(X(row.Mean) - 4, y - 4, 8, 8, colour, "rx=\"4\""));
        }

        return Svg(Width, bottom + 24, $"Hazard ratios for {title}", svg.ToString());
    }
}
