using System.Text;
using Sojourn.Reporting.Drawing;
using Sojourn.Time;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Sections;

/// <summary>A report while it is being written. Every method takes plain text and escapes it, except those that say they take HTML.</summary>
internal sealed class Page
{
    /// <summary>A table under a chart is thinned to about this many times.</summary>
    private const int MaxTimes = 40;

    private readonly StringBuilder body = new();
    private readonly List<(string Id, string Title)> sections = [];

    public Page(SemiMarkovModel model, ReportOptions options, CancellationToken cancellation)
    {
        (Model, Options, Cancellation, Summary) = (model, options, cancellation, model.Summarize());
        Draws = DrawOptions.Checked(options.Draws) with { KeepDraws = false };
        Notes.AddRange([.. model.Data?.Notes ?? [], .. model.Notes]);
    }

    public SemiMarkovModel Model { get; }

    public ReportOptions Options { get; }

    public DrawOptions Draws { get; }

    public CancellationToken Cancellation { get; }

    public IReadOnlyList<StateSummary> Summary { get; }

    /// <summary>The start and the horizon that the forecast took, for later sections to match.</summary>
    public Start? Start { get; set; }

    public double Horizon { get; set; }

    /// <summary>The sentences at the top.</summary>
    public List<string> Findings { get; } = [];

    public List<Note> Notes { get; } = [];

    /// <summary>Whether there is any uncertainty to speak of.</summary>
    public bool HasBands => Model.Options is not null;

    public string BandName => $"{Words.Number(Math.Round(100 * Draws.Level, 6))}% range";

    public static string Percent(double share) => share is > 0 and < 0.0005 ? "<0.1%" : Words.Rounded(Math.Round(100 * share, 1)) + "%";

    /// <summary>Evenly spaced rows, the last among them.</summary>
    public static IEnumerable<T> Thin<T>(IEnumerable<T> rows, int most = MaxTimes)
    {
        T[] all = [.. rows];
        int every = 1 + ((all.Length - 1) / most);
        return all.Where((_, i) => i % every == 0 || i == all.Length - 1);
    }

    /// <summary>A length of time to three digits, with its unit if it has one, and the range that it may lie in.</summary>
    public string Length(double? time, double? lower = null, double? upper = null)
    {
        if (time is not double value || double.IsInfinity(value))
        {
            return time is null ? "unknown" : "for ever";
        }

        // Nobody can picture 4,574 minutes, so a long time in a short unit is told in a longer one.
        TimeUnit own = Model.Step.Unit,
            unit = own;
        while (unit is TimeUnit.Second or TimeUnit.Minute or TimeUnit.Hour && In(value) >= 240)
        {
            unit++;
        }

        double In(double length) => new Duration(length, own).In(unit);
        return (unit == own ? Model.Model.Grid : new TimeGrid(new Duration(1, unit), IsDated: true)).Length(In(value), "time unit")
            + Range(lower, upper, end => Words.Rounded(In(end)));
    }

    public string Range(double? lower, double? upper, Func<double, string> show) =>
        HasBands && lower is double from && upper is double to && double.IsFinite(from) && show(from) != show(to)
            ? $" ({show(from)} to {(double.IsFinite(to) ? show(to) : "no limit")})"
            : "";

    /// <summary>HTML for a state's name beside its colour.</summary>
    public string Chip(string state) =>
        $"<span class=\"state\"><i style=\"background:{Palette.Of(Charts.ColourOf(Model, state))}\"></i>{Escape(state)}</span>";

    public T Keep<T>(T answer, IEnumerable<Note> notes)
    {
        Notes.AddRange(notes.Where(note => note.IsWarning));
        return answer;
    }

    public void Section(string id, string title, string introduction)
    {
        body.Append(sections.Count > 0 ? "</section>" : "")
            .Append("<section id=\"")
            .Append(id)
            .Append("\"><h2>")
            .Append(Escape(title))
            .Append("</h2>");
        sections.Add((id, title));
        Paragraph(introduction);
    }

    public void Paragraph(string text) => body.Append("<p>").Append(Escape(text)).Append("</p>\n");

    public void Html(string html) => body.Append(html).Append('\n');

    /// <summary>One chart at full width, drawn again for narrow screens; or several side by side.</summary>
    public void Figures(params Chart[] charts) =>
        Html(
            charts.Length == 1
                ? $"<figure class=\"wide\">{charts[0].ToSvg()}</figure><figure class=\"narrow\">{Chart.Grid(1, charts)}</figure>"
                : $"<div class=\"panels\">{string.Concat(charts.Select(chart => $"<figure>{Chart.Grid(1, chart)}</figure>"))}</div>"
        );

    /// <summary>A table of text, whose first columns are words and whose others are numbers.</summary>
    public void Table(string[] columns, IEnumerable<string[]> rows, int wordColumns = 1)
    {
        string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{(i < wordColumns ? " class=\"w\"" : "")}>{Escape(cell)}</{tag}>"))}</tr>";
        Html(
            $"<div class=\"scroll\"><table><thead>{Row("th", columns)}</thead><tbody>{string.Concat(rows.Select(row => Row("td", row)))}</tbody></table></div>"
        );
    }

    /// <summary>The numbers of the charts above, folded away.</summary>
    public void Numbers(string[] columns, IEnumerable<string[]> rows, int wordColumns = 0, string label = "Show the numbers")
    {
        Html($"<details class=\"numbers\"><summary>{Escape(label)}</summary>");
        Table(columns, rows, wordColumns);
        Html("</details>");
    }

    public string ToHtml()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        string title = Escape(Options.Title.Length > 0 ? Options.Title : "Stays and forecasts");
        string List(IEnumerable<string> items) => $"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>";
        ILookup<bool, string> notes = Notes.DistinctBy(note => note.Topic ?? note.Text).ToLookup(note => note.IsWarning, note => note.Template.Render(Options.NameOption));
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,"><title>{title} · Sojourn report</title><style>{reader.ReadToEnd()}</style></head><body><main>
            <header><p class="kicker">Sojourn report</p><h1>{title}</h1></header>
            <section id="findings"><h2>Findings</h2>{List(Findings)}
            {(
                HasBands
                    ? $"<p class=\"aside\">Figures in brackets, and shaded bands below, give the {Escape(BandName)}: how far the truth may lie from the estimate.</p>"
                    : ""
            )}</section>
            <nav>{string.Concat(sections.Select(section => $"<a href=\"#{section.Id}\">{Escape(section.Title)}</a>"))}</nav>
            <section id="assumed"><h2>What was read and assumed</h2><p>{Escape(Overview.WhatWasRead(this))}</p>
            {(notes[true].Any() ? $"<div class=\"concern\"><strong>Take care</strong>{List(notes[true])}</div>" : "")}{(
                notes[false].Any() ? $"<div class=\"aside\">{List(notes[false])}</div>" : ""
            )}</section>
            {body}</section>
            <footer>Made by Sojourn, with the semi-Markov beta-Stacy process of Arfè, Peluso and Muliere. Long tables show evenly spaced rows.</footer>
            </main></body></html>

            """;
    }
}
