using Sojourn.Data;
using Sojourn.Reporting.Drawing;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Sections;

/// <summary>A sample of the subjects' histories, each as a bar on a shared axis of time.</summary>
internal sealed class HistoriesSection
{
    private const int MaxSubjects = 16;
    private const int MaxStaysDrawn = 250;
    private const int MaxStaysListed = 30;

    // A bar is drawn in these units, and stretched to the width of the page. A stay in an absorbing state is a short cap, however
    // long it was watched, and the axis of time leaves room for one at its end.
    private const int BarWidth = 1000;
    private const double CapWidth = 12;
    private const double AxisWidth = BarWidth - CapWidth;

    /// <summary>Keeps the axis from having no length where all stays are at one instant.</summary>
    private const double MinSpan = 1e-9;

    private readonly Page page;
    private readonly Histories data;

    /// <summary>For each subject of the sample, its latest stays.</summary>
    private readonly TimedStay[][] histories;

    private readonly double firstTime;
    private readonly double lastTime;

    private HistoriesSection(Page page, Histories data, TimedStay[] stays)
    {
        this.page = page;
        this.data = data;
        HashSet<int> sample = [.. Enumerable.Range(0, data.SubjectCount).Thinned(MaxSubjects)];
        IEnumerable<TimedStay> sampledStays = stays.Where(stay => sample.Contains(stay.Subject));
        histories = [.. sampledStays.GroupBy(stay => stay.Subject).Select(history => history.TakeLast(MaxStaysDrawn).ToArray())];
        firstTime = histories.Min(history => history[0].Start);
        lastTime = Math.Max(histories.Max(history => history[^1].End), firstTime + MinSpan);
    }

    public static void Add(Page page)
    {
        if (page.Model.Whole.Data is not { TimedStays: TimedStay[] stays, SubjectCount: > 0 } data)
        {
            return;
        }

        var section = new HistoriesSection(page, data, stays);
        section.Introduce();
        section.AddBars();
        section.AddLatestStays();
    }

    private void Introduce()
    {
        bool isSingle = data.SubjectCount == 1;
        string shown = isSingle
            ? "The states over time"
            : $"{Words.Rounded(histories.Length)} of the {Words.Count(data.SubjectCount, "subject")}, one to a row";
        string limit = histories.Any(history => history.Length == MaxStaysDrawn) ? $", up to the last {MaxStaysDrawn} stays" : "";
        string title = isSingle ? "The history" : "A sample of histories";
        page.Body.StartSection("histories", title, $"{shown}{limit}. Grey is time that was not observed.");
    }

    private void AddBars()
    {
        IEnumerable<int> visited = histories.SelectMany(history => history).Select(stay => stay.Key.State).Distinct();
        string legend = string.Concat(visited.Order().Select(state => page.Chip(data.States[state])));
        page.Body.AddHtml($"<div class=\"legend\">{legend}</div><div class=\"timelines\">");
        foreach (TimedStay[] history in histories)
        {
            string blocks = string.Concat(history.Select(DrawStay));
            string bar = $"<svg viewBox=\"0 0 {BarWidth} 1\" preserveAspectRatio=\"none\" aria-hidden=\"true\">{blocks}</svg>";
            page.Body.AddHtml($"<span>{Escape(SubjectOf(history[0]))}</span>{bar}");
        }

        page.Body.AddHtml($"<span></span><div><span>{Escape(When(firstTime))}</span><span>{Escape(When(lastTime))}</span></div></div>");
    }

    private string DrawStay(TimedStay stay)
    {
        string state = StateOf(stay);
        double span = lastTime - firstTime;
        double left = AxisWidth * (stay.Start - firstTime) / span;
        double width = page.IsAbsorbing(state) ? CapWidth : AxisWidth * (stay.End - stay.Start) / span;
        return Rectangle(left, y: 0, width, height: 1, Palette.Of(page.ColourOf(state)));
    }

    private void AddLatestStays()
    {
        string[] CellsOf(TimedStay stay) => [SubjectOf(stay), StateOf(stay), When(stay.Start), When(stay.End)];

        IEnumerable<TimedStay> latest = histories.SelectMany(history => history.TakeLast(MaxStaysListed));
        page.Body.AddNumbers(["Subject", "State", "From", "To"], latest.Select(CellsOf), wordColumns: 2, "Show their latest stays");
    }

    private string SubjectOf(TimedStay stay) => data.Subjects[stay.Subject].Id ?? "";

    private string StateOf(TimedStay stay) => data.States[stay.Key.State];

    private string When(double time) => data.Grid.When(time);
}
