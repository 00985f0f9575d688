using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>The sections that look ahead: the forecast, the census, the end or the long run, and reliability.</summary>
internal static class Outlook
{
    private const int MaxPanels = 30,
        MaxPanelsOpen = 6;

    public static void Add(Page page)
    {
        SemiMarkovModel model = page.Model;
        Start? start = page.Options.Start
            ?? (
                model.Data is { FirstStays.Length: > 0 }
                    ? null
                    : Start.From(page.Summary.OrderBy(state => state.Exits.Count == 0).First().State)
            );
        string who =
            start?.State is string state
                ? $"a subject {(start.Elapsed.Value > 0 ? $"that has spent {page.Length(model.Model.Grid.Time(model.Model.Grid.Steps(start.Elapsed, Option.Elapsed, Limits.MaxStaySteps, [])))} in" : "that enters")} “{state}”"
            : start?.Id is string id ? $"subject “{id}”"
            : model.Data!.SubjectCount == 1 ? "the history as it now stands"
            : "a new subject that starts as the others did";
        AddForecast(page, start, who);
        page.Start = start;
        if (
            model.Data is { SubjectCount: > 1 }
            && model.Model.Subjects.Any(subject => !model.Model.Kernel[model.Model.Structure!.FromData[subject.State]].IsAbsorbing)
        )
        {
            AddCensus(page);
        }

        if (page.Options.Up.Count > 0)
        {
            AddReliability(page, start, who);
        }

        AddLongRun(page, start, who);
    }

    private static void AddForecast(Page page, Start? start, string who)
    {
        Answer<ForecastRow> rows = page.Model.Forecast(start, page.Options.Horizon, page.Draws, page.Cancellation);
        ForecastRow likeliest = page.Keep(rows, rows.Notes).Where(row => row.Time == rows[^1].Time).MaxBy(row => row.Mean)!;
        page.Findings.Add(
            $"For {who}, the likeliest state after {page.Length(likeliest.Time)} is “{likeliest.State}”, with a chance of "
                + $"{Words.Percent(likeliest.Mean)}{page.Range(likeliest.Lower, likeliest.Upper, Words.Percent)}."
        );
        page.Horizon = likeliest.Time;
        page.Section("forecast", "Forecast", $"The chance of being in each state, for {who}.");
        ByState(
            page,
            Charts.Of(page.Model, rows),
            rows.Select(row => (row.Time, row.State, Page.Percent(row.Mean) + page.Range(row.Lower, row.Upper, Page.Percent)))
        );
    }

    private static void AddCensus(Page page)
    {
        Answer<CensusRow> rows = page.Model.Census(
            page.Options.Horizon,
            page.Options.AsOf,
            null,
            page.Draws with
            {
                Draws = Math.Min(page.Draws.Draws, 1000),
            },
            page.Cancellation
        );
        int states = page.Model.States.Count;
        (CensusRow now, CensusRow then) = page.Keep(rows, rows.Notes)
            .Take(states)
            .Zip(rows.TakeLast(states))
            .MaxBy(pair => Math.Abs(pair.Second.Mean - pair.First.Mean));
        string open = Words.Count(Math.Round(rows.Take(states).Sum(row => row.Mean)), "subject");
        page.Findings.Add(
            $"Of the {open} still under way, expect {Words.Rounded(Math.Round(then.Mean))}{page.Range(then.Lower, then.Upper, Words.Rounded)} to be in "
                + $"“{now.State}” after {page.Length(then.Time)}{(now.Mean >= 0.5 ? $", against {Words.Rounded(Math.Round(now.Mean))} now" : "")}."
        );
        Moment? zero = page.Options.AsOf ?? (page.Model.Model.Grid.IsDated ? page.Model.Model.Grid.At(page.Model.Data!.Latest) : default(Moment?));
        page.Section(
            "census",
            "Head count",
            $"How many of the {open} still under way will be in each state, counting from {zero?.ToString() ?? "when each was last seen"}. Here the band allows for chance too."
        );
        ByState(
            page,
            Charts.Of(page.Model, rows),
            rows.Select(row =>
                (row.Time, row.State, Words.Rounded(Math.Round(row.Mean, 1)) + page.Range(row.Lower, row.Upper, Words.Rounded))
            )
        );
    }

    private static void AddReliability(Page page, Start? start, string who)
    {
        Answer<QuantityRow> rows = page.Model.Reliability(page.Options.Up, start, page.Options.Horizon, page.Draws, page.Cancellation);
        ILookup<string, QuantityRow> by = page.Keep(rows, rows.Notes).ToLookup(row => row.Quantity);
        (QuantityRow failure, QuantityRow repair) = (by["mttf"].Single(), by["mttr"].Single());
        string sentence =
            $"The mean time to failure is {Time(page, failure)}{(repair.Median is null ? "" : $", and the mean time to repair {Time(page, repair)}")}.";
        page.Findings.Add(sentence);
        page.Section(
            "reliability",
            "Reliability",
            $"For {who}, with {string.Join(" and ", page.Options.Up.Select(state => $"“{state}”"))} counted as working. {sentence}"
        );
        (string Name, string Title, string Axis)[] curves =
        [
            .. new[]
            {
                ("reliability", "No failure yet (reliability)", "ahead"),
                ("availability", "Working (availability)", "ahead"),
                ("maintainability", "Repaired (maintainability)", "since the failure"),
            }.Where(curve => by[curve.Item1].All(row => row.Mean is not null)),
        ];
        page.Figures([
            .. curves.Select(curve =>
                new Chart(curve.Title, Charts.TimeLabel(page.Model, curve.Axis), "chance")
                {
                    Percent = true,
                    FloatingBase = curve.Name == "availability",
                }.WithBand(
                    by[curve.Name]
                        .TakeWhile(row => curve.Name != "maintainability" || row.Time == 0 || row.Lower < 0.995)
                        .Select(row => (row.Time!.Value, row.Mean!.Value, row.Lower!.Value, row.Upper!.Value))
                )
            ),
        ]);
        page.Numbers(
            ["Time", .. curves.Select(curve => curve.Title)],
            Page.Thin(rows.Where(row => curves.Any(curve => curve.Name == row.Quantity)).GroupBy(row => row.Time!.Value))
                .Select(time =>
                    (string[])
                        [
                            Words.Number(time.Key),
                            .. time.Select(row => Page.Percent(row.Mean!.Value) + page.Range(row.Lower, row.Upper, Page.Percent)),
                        ]
                )
        );
    }

    private static void AddLongRun(Page page, Start? start, string who)
    {
        DrawOptions draws = page.Draws with { Draws = Math.Min(page.Draws.Draws, 1000) };
        Answer<QuantityRow> rows = page.Model.LongRun(start, draws, page.Cancellation);
        ILookup<string, QuantityRow> by = page.Keep(rows, []).ToLookup(row => row.Quantity);
        string Share(QuantityRow row) => Page.Percent(row.Mean!.Value) + page.Range(row.Lower, row.Upper, Page.Percent);
        string[] absorbing =
        [
            .. page
                .Summary.Where(state => state.Exits.Count == 0 && by["ends_in"].Any(end => end.State == state.State))
                .Select(state => state.State),
        ];
        if (by["time_to_end"].SingleOrDefault() is QuantityRow end)
        {
            QuantityRow likeliest = by["ends_in"].MaxBy(row => row.Mean)!;
            page.Findings.Add(
                by["ends_in"].Count() == 1
                    ? $"It takes {Time(page, end)} on average to end in “{likeliest.State}”."
                    : $"In the end, {Words.Percent(likeliest.Mean!.Value)}{page.Range(likeliest.Lower, likeliest.Upper, Words.Percent)} reach “{likeliest.State}”. Reaching any end takes {Time(page, end)} on average."
            );
            page.Section("longrun", "Where it ends, and when", $"For {who}, the end comes after {Time(page, end)} on average.");
            if (absorbing.Length > 0)
            {
                Answer<ReachRow> reach = page.Model.Reach(absorbing, start, page.Options.Horizon, draws, page.Cancellation);
                page.Figures(Charts.Of(page.Model, page.Keep(reach, reach.Notes), absorbing));
                page.Numbers(
                    ["Time", "Chance of having ended"],
                    Page.Thin(reach)
                        .Select(row =>
                            new[] { Words.Number(row.Time), Page.Percent(row.Mean) + page.Range(row.Lower, row.Upper, Page.Percent) }
                        )
                );
            }

            if (by["ends_in"].Count() > 1)
            {
                page.Table(["Ends in", "Chance"], by["ends_in"].Select(row => new[] { row.State!, Share(row) }));
            }
        }
        else
        {
            QuantityRow most = by["share"].MaxBy(row => row.Mean)!;
            page.Findings.Add(
                $"In the long run, {Words.Percent(most.Mean!.Value)}{page.Range(most.Lower, most.Upper, Words.Percent)} of the time is spent in “{most.State}”."
            );
            page.Section("longrun", "The long run", "If the process goes on as it has, wherever it starts.");
            page.Table(
                ["State", "Share of time", "Mean stay", "Entered once every"],
                by["share"]
                    .Zip(by["mean_stay"], (share, stay) =>
                        new[]
                        {
                            share.State!,
                            Share(share),
                            Time(page, stay),
                            by["recurrence"].FirstOrDefault(row => row.State == share.State) is QuantityRow again ? Time(page, again) : "",
                        }
                    )
            );
        }

        if (rows.MaxBy(row => row.BeyondData) is { BeyondData: > 0.1 } tail)
        {
            page.Notes.Add(
                new Note(
                    $"About {Words.Percent(tail.BeyondData.Value)} of the mean {(tail.State is null ? "time to the end" : $"stay in '{tail.State}'")} lies beyond the longest stays seen, and rests on assumption.",
                    IsWarning: true
                )
            );
        }
    }

    private static string Time(Page page, QuantityRow row) =>
        row.Median is double.PositiveInfinity ? "infinite" : page.Length(row.Median, row.Lower, row.Upper);

    private static void ByState(Page page, Chart[] charts, IEnumerable<(double Time, string State, string Text)> rows)
    {
        charts = [.. charts.OrderByDescending(chart => chart.Marks.Sum(mark => mark.Points.Sum(point => point.Y))).Take(MaxPanels)];
        page.Figures([.. charts.Take(MaxPanelsOpen)]);
        if (charts.Length > MaxPanelsOpen)
        {
            page.Html($"<details class=\"more\"><summary>Show the next {charts.Length - MaxPanelsOpen} likeliest states</summary>");
            page.Figures(charts[MaxPanelsOpen..]);
            page.Html("</details>");
        }

        page.Numbers(
            ["Time", .. page.Model.States],
            Page.Thin(rows.Chunk(page.Model.States.Count), Math.Clamp(3000 / page.Model.States.Count, 2, 40))
                .Select(time => (string[])[Words.Number(time[0].Time), .. time.Select(row => row.Text)])
        );
    }
}
