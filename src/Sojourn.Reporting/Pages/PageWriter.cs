using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Pages;

/// <summary>Puts a report's findings, assumptions and sections together as one HTML document.</summary>
internal static class PageWriter
{
    private const string Footer =
        "Made by Sojourn, with the semi-Markov beta-Stacy process of Arfè, Peluso and Muliere. Long tables show evenly spaced rows.";

    /// <param name="page">The report, with all its sections added.</param>
    /// <param name="inputDescription">The paragraph on what was read.</param>
    public static string ToHtml(Page page, string inputDescription)
    {
        string title = Escape(page.Options.Title.Length > 0 ? page.Options.Title : "Stays and forecasts");
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,"><title>{title} · Sojourn report</title><style>{ReadStyleSheet()}</style></head><body><main>
            <header><p class="kicker">Sojourn report</p><h1>{title}</h1></header>
            <section id="findings"><h2>Findings</h2>{List(page.Findings)}
            {ExplainBands(page.Phrases)}</section>
            <nav>{page.Body.NavigationHtml}</nav>
            <section id="assumed"><h2>What was read and assumed</h2><p>{Escape(inputDescription)}</p>
            {ListNotes(page)}</section>
            {page.Body.ToHtml()}
            <footer>{Footer}</footer>
            </main></body></html>

            """;
    }

    private static string ReadStyleSheet()
    {
        using var reader = new StreamReader(typeof(PageWriter).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string ExplainBands(Phrases phrases)
    {
        if (!phrases.HasBands)
        {
            return "";
        }

        return $"<p class=\"aside\">Figures in brackets, and shaded bands below, give the {Escape(phrases.BandName)}: "
            + "how far the truth may lie from the estimate.</p>";
    }

    /// <summary>The warnings, and then the other notes. Of several notes on one topic, only the first is listed.</summary>
    private static string ListNotes(Page page)
    {
        Note[] distinct = [.. page.Notes.DistinctBy(note => note.Topic ?? note.Text)];
        string[] warnings = [.. distinct.Where(note => note.IsWarning).Select(note => page.Render(note.Template))];
        string[] others = [.. distinct.Where(note => !note.IsWarning).Select(note => page.Render(note.Template))];
        string warningsHtml = warnings.Length > 0 ? $"<div class=\"concern\"><strong>Take care</strong>{List(warnings)}</div>" : "";
        string othersHtml = others.Length > 0 ? $"<div class=\"aside\">{List(others)}</div>" : "";
        return warningsHtml + othersHtml;
    }

    private static string List(IEnumerable<string> items) => $"<ul>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>";
}
