using System.Buffers;

namespace Sojourn.IO.Tables;

/// <summary>Tells XML and HTML from a table by the start of the text, and says which kind they are.</summary>
internal static class MarkupSniffer
{
    private static readonly SearchValues<char> EndsOfName = SearchValues.Create(" \t\r\n/>[");

    /// <summary>The elements with which a page, or an export that calls itself a spreadsheet, begins.</summary>
    private static readonly string[] HtmlElements =
        "html head body meta title table style link script div span p pre br h1 h2 h3".Split(' ');

    /// <summary>The name of the first element without its prefix, which is empty if the text ends before it; or null for a table.</summary>
    public static string? RootOf(ReadOnlySpan<char> head)
    {
        ReadOnlySpan<char> text = head.TrimStart();
        if (!IsMarkup(text))
        {
            return null;
        }

        const string Doctype = "<!DOCTYPE";
        while (text is ['<', '?' or '!', ..] && !text.StartsWith(Doctype, StringComparison.OrdinalIgnoreCase))
        {
            string closer = text.StartsWith("<!--") ? "-->" : ">";
            int end = text.IndexOf(closer);
            text = end < 0 ? [] : text[(end + closer.Length)..].TrimStart();
        }

        ReadOnlySpan<char> rest = text is ['<', '!', ..] ? text[Doctype.Length..].TrimStart() : text.TrimStart('<');
        ReadOnlySpan<char> name = rest[..Math.Max(0, rest.IndexOfAny(EndsOfName))];
        return name[(name.IndexOf(':') + 1)..].ToString();
    }

    /// <summary>What a document with this first element is, unless it is XES.</summary>
    public static ForeignFormat FormatOf(string root)
    {
        if (HtmlElements.Contains(root, StringComparer.OrdinalIgnoreCase))
        {
            return new ForeignFormat(
                "an HTML page",
                "If it came from a download link, fetch the raw file, after signing in if need be. "
                    + "If it holds the table, open it in Excel or LibreOffice and save it as CSV or .xlsx."
            );
        }

        return root switch
        {
            "Workbook" => new ForeignFormat("an Excel 2003 XML spreadsheet", ForeignFormat.SaveAsWorkbook),
            "document" => new ForeignFormat("an XML document, such as a flat OpenDocument file", ForeignFormat.SaveAsWorkbook),
            "WorkflowLog" => new ForeignFormat("an XML log in the MXML format", "Export it from ProM or Disco as XES or CSV."),
            _ => new ForeignFormat(
                "XML other than an XES event log",
                "Export the data as CSV, or convert them in Python with: pandas.read_xml(FILE).to_csv('table.csv', index=False)"
            ),
        };
    }

    /// <summary>A header may have its names in angle brackets, but then a delimiter follows the first, or none is closed.</summary>
    private static bool IsMarkup(ReadOnlySpan<char> text)
    {
        if (text is not ['<', char first, ..])
        {
            return false;
        }

        string[] openings = ["<?xml", "<!--", "<!DOCTYPE", "<html"];
        foreach (string opening in openings)
        {
            if (text.StartsWith(opening, StringComparison.OrdinalIgnoreCase) && !IsFirstCell(text))
            {
                return true;
            }
        }

        bool hasClosingOrAttribute = text.Contains("</", StringComparison.Ordinal)
            || text.Contains("/>", StringComparison.Ordinal)
            || text.Contains("=\"", StringComparison.Ordinal);
        return char.IsLetter(first) && hasClosingOrAttribute && !IsFirstCell(text);
    }

    private static bool IsFirstCell(ReadOnlySpan<char> text) => text[(text.IndexOf('>') + 1)..] is [',' or ';' or '|', ..];
}
