using Sojourn.Data;
using Sojourn.Models;
using Sojourn.Reporting.Drawing;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Sections;

/// <summary>The states, the moves between them, and a sample of histories.</summary>
internal static class Overview
{
    private const int MaxTimelines = 16,
        MaxStaysDrawn = 250,
        MaxExitsNamed = 3;

    public static void Add(Page page)
    {
        StateSummary[] live = [.. page.Summary.Where(state => state.Exits.Count > 0).OrderByDescending(state => state.Stays)];
        Answer<TransitionRow> moves = page.Model.Transitions(
            page.Draws with
            {
                Draws = Math.Min(page.Draws.Draws, 1000),
            },
            page.Cancellation
        );
        foreach (StateSummary state in live.Take(live.Length <= 3 ? 3 : 2))
        {
            TransitionRow next = moves.First(move => move.From == state.State && move.To == state.Exits[0].Next);
            page.Findings.Add(
                (
                    state.TypicalStay is null
                        ? $"Most stays in “{state.State}” outlast the data. "
                        : $"Half of all stays in “{state.State}” end within {page.Length(state.TypicalStay)}. "
                )
                    + (
                        state.Exits.Count == 1
                            ? $"All lead to “{next.To}”."
                            : $"{Words.Percent(state.Exits[0].Probability)}{page.Range(next.Lower, next.Upper, Words.Percent)} lead to “{next.To}”."
                    )
            );
        }

        page.Section(
            "states",
            "States and moves",
            "A stay is one visit to a state. Half of all stays end within the typical time, and each arrow gives the share that lead that way."
        );
        bool numbered = page.Summary.Count > StateDiagram.MaxNamed;
        page.Html($"<div class=\"beside\"><figure>{StateDiagram.Svg(page)}</figure>");
        page.Table(
            ["State", "Typical stay", "Leads to", .. page.Model.Data is null ? [] : (string[])["Stays"]],
            page.Summary.Select(
                (state, number) =>
                    (string[])
                        [
                            (numbered ? $"{number + 1}. " : "") + state.State,
                            state.Exits.Count == 0 ? "never left"
                            : state.TypicalStay is null ? "beyond the data"
                            : page.Length(state.TypicalStay),
                            string.Join(
                                ", ",
                                state.Exits.Take(MaxExitsNamed).Select(exit => $"{exit.Next} ({Words.Percent(exit.Probability)})")
                            ) + (state.Exits.Count > MaxExitsNamed ? ", …" : ""),
                            .. page.Model.Data is null ? [] : (string[])[Words.Rounded(Math.Round(state.Stays))],
                        ]
            ),
            wordColumns: 3
        );
        page.Html("</div>");
        page.Numbers(
            ["From", "To", "Moves seen", "Share"],
            moves
                .OrderByDescending(move => move.Count)
                .Take(1000)
                .OrderBy(move => Charts.ColourOf(page.Model, move.From))
                .Select(move =>
                    new[]
                    {
                        move.From,
                        move.To,
                        Words.Rounded(move.Count),
                        Page.Percent(move.Mean) + page.Range(move.Lower, move.Upper, Page.Percent),
                    }
                ),
            wordColumns: 2
        );
        AddTimelines(page);
    }

    public static string WhatWasRead(Page page) =>
        !page.Model.Model.Traits.HasFixedStates
            ? "One series. The model assumes that it passes through regimes that never return, and that within one its values are independent and alike."
        : page.Model.Data is Histories data
            ? $"{(data.SubjectCount > 0 ? Words.Count(data.SubjectCount, "subject") + " with " : "")}{Words.Count(Math.Round(page.Summary.Sum(state => state.Stays)), "stay")} in "
                + $"{Words.Count(page.Summary.Count, "state")}, of which {Words.Rounded(Math.Round(page.Summary.Sum(state => state.Exits.Count > 0 ? state.OpenStays : 0)))} had not ended when last seen. "
                + "The model assumes that what happens next depends only on the present state and the time already spent in it"
                + (
                    page.Model.Model.Covariates is ICovariates covariates
                        ? $", and on {Words.List([.. covariates.Given.Select(given => $"{given.Key} = {given.Value}"), .. covariates.AveragedOver])}."
                        : "."
                )
                + (
                    !page.Model.Model.Traits.StaysAreObserved
                        ? " The stays were not seen but inferred, so their numbers are estimates, and there is no check against them."
                    : data.TimedStays is null
                        ? " The rows themselves were not at hand, so the sample of histories and the check are left out."
                    : ""
                )
        : $"No data: this is {(page.HasBands ? "what a prior expects" : "a process whose laws are given, so every figure is exact")}.";

    private static void AddTimelines(Page page)
    {
        if (page.Model.Model.Whole.Data is not { TimedStays: TimedStay[] stays, SubjectCount: > 0 } data)
        {
            return;
        }

        HashSet<int> chosen = [.. Page.Thin(Enumerable.Range(0, data.SubjectCount), MaxTimelines)];
        TimedStay[][] histories =
        [
            .. stays
                .Where(stay => chosen.Contains(stay.Subject))
                .GroupBy(stay => stay.Subject)
                .Select(history => history.TakeLast(MaxStaysDrawn).ToArray()),
        ];
        double from = histories.Min(history => history[0].Start),
            to = Math.Max(histories.Max(history => history[^1].End), from + 1e-9);
        bool Ends(TimedStay stay) => page.Model.Model.Kernel[page.Model.Model.Structure!.FromData[stay.Key.State]].IsAbsorbing;
        page.Section(
            "histories",
            data.SubjectCount == 1 ? "The history" : "A sample of histories",
            (
                data.SubjectCount == 1
                    ? "The states over time"
                    : $"{Words.Rounded(histories.Length)} of the {Words.Count(data.SubjectCount, "subject")}, one to a row"
            )
                + (histories.Any(history => history.Length == MaxStaysDrawn) ? $", up to the last {MaxStaysDrawn} stays" : "")
                + ". Grey is time that was not observed."
        );
        page.Html(
            $"<div class=\"legend\">{string.Concat(histories.SelectMany(history => history).Select(stay => stay.Key.State).Distinct().Order().Select(state => page.Chip(data.States[state])))}</div><div class=\"timelines\">"
        );
        foreach (TimedStay[] history in histories)
        {
            // A state that is never left is drawn as a short cap, however long it was watched.
            IEnumerable<string> bars = history.Select(stay =>
                Rectangle(
                    988 * (stay.Start - from) / (to - from),
                    0,
                    Ends(stay) ? 12 : 988 * (stay.End - stay.Start) / (to - from),
                    1,
                    Palette.Of(Charts.ColourOf(page.Model, data.States[stay.Key.State]))
                )
            );
            page.Html(
                $"<span>{Escape(data.Subjects[history[0].Subject].Id ?? "")}</span><svg viewBox=\"0 0 1000 1\" preserveAspectRatio=\"none\" aria-hidden=\"true\">{string.Concat(bars)}</svg>"
            );
        }

        string Label(double time) => data.Grid.When(time);
        page.Html($"<span></span><div><span>{Escape(Label(from))}</span><span>{Escape(Label(to))}</span></div></div>");
        page.Numbers(
            ["Subject", "State", "From", "To"],
            histories
                .SelectMany(history => history.TakeLast(30))
                .Select(stay =>
                    new[] { data.Subjects[stay.Subject].Id ?? "", data.States[stay.Key.State], Label(stay.Start), Label(stay.End) }
                ),
            wordColumns: 2,
            "Show their latest stays"
        );
    }
}
