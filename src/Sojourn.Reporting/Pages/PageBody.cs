using System.Text;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Pages;

/// <summary>The HTML of a report's sections. Every method takes plain text and escapes it, unless its name says HTML or SVG.</summary>
internal sealed class PageBody
{
    private readonly StringBuilder html = new();
    private readonly List<string> links = [];

    /// <summary>A link to each section.</summary>
    public string NavigationHtml => string.Concat(links);

    /// <summary>Ends the section before, if any, and starts another.</summary>
    public void StartSection(string id, string title, string introduction)
    {
        if (links.Count > 0)
        {
            html.Append("</section>");
        }

        links.Add($"<a href=\"#{id}\">{Escape(title)}</a>");
        string opening = $"<section id=\"{id}\"><h2>{Escape(title)}</h2>";
        html.Append(opening);
        AddParagraph(introduction);
    }

    /// <summary>Adds one line.</summary>
    public void AddHtml(string line) => html.Append(line).Append('\n');

    public void AddHeading(string text) => AddHtml($"<h3>{Escape(text)}</h3>");

    public void AddParagraph(string text) => AddHtml($"<p>{Escape(text)}</p>");

    /// <summary>One chart at full width, drawn again for narrow screens; or several side by side.</summary>
    public void AddCharts(params Chart[] charts)
    {
        if (charts is [Chart only])
        {
            AddHtml($"<figure class=\"wide\">{only.ToSvg()}</figure><figure class=\"narrow\">{AsPanel(only)}</figure>");
        }
        else
        {
            AddSvgPanels(charts.Select(AsPanel));
        }
    }

    public void AddSvgPanels(IEnumerable<string> pictures)
    {
        string figures = string.Concat(pictures.Select(picture => $"<figure>{picture}</figure>"));
        AddHtml($"<div class=\"panels\">{figures}</div>");
    }

    /// <summary>A table whose first columns are words and whose others are numbers.</summary>
    public void AddTable(string[] columns, IEnumerable<string[]> rows, int wordColumns = 1)
    {
        string head = TableRow("th", columns, wordColumns);
        string body = string.Concat(rows.Select(row => TableRow("td", row, wordColumns)));
        AddHtml($"<div class=\"scroll\"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>");
    }

    /// <summary>The numbers of the charts above, in a table that is folded away.</summary>
    public void AddNumbers(string[] columns, IEnumerable<string[]> rows, int wordColumns = 0, string label = "Show the numbers")
    {
        AddHtml($"<details class=\"numbers\"><summary>{Escape(label)}</summary>");
        AddTable(columns, rows, wordColumns);
        AddHtml("</details>");
    }

    public string ToHtml() => $"{html}</section>";

    private static string AsPanel(Chart chart) => Chart.Grid(columns: 1, chart);

    private static string TableRow(string cellTag, string[] cells, int wordColumns)
    {
        string Cell(string text, int column)
        {
            string alignment = column < wordColumns ? " class=\"w\"" : "";
            return $"<{cellTag}{alignment}>{Escape(text)}</{cellTag}>";
        }

        return $"<tr>{string.Concat(cells.Select(Cell))}</tr>";
    }
}
