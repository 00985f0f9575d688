using System.Globalization;
using Sojourn.Wording;

namespace Sojourn.Reporting.Drawing;

/// <summary>Users' text and numbers as they go into SVG and HTML.</summary>
internal static class Markup
{
    /// <summary>Text that stays text, in an element or in a quoted attribute.</summary>
    public static string Escape(string text) =>
        string.Concat(
            Words
                .Printable(text)
                .EnumerateRunes()
                .Select(rune =>
                    rune.Value switch
                    {
                        '&' => "&amp;",
                        '<' => "&lt;",
                        '>' => "&gt;",
                        '"' => "&quot;",
                        0xFFFE or 0xFFFF => "\uFFFD",
                        _ => rune.ToString(),
                    }
                )
        );

    /// <summary>A coordinate, to a tenth of a pixel.</summary>
    public static string N(double value) => (Math.Round(value, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    /// <summary>About how wide text is in a sans-serif font, erring on the wide side.</summary>
    public static double Width(string text, double fontSize) =>
        fontSize
        * text.Sum(c =>
            c >= '\u2E80' ? 1
            : c is 'm' or 'w' or 'M' or 'W' or '%' ? 0.95
            : char.IsUpper(c) ? 0.72
            : "iljt.,:' ".Contains(c) ? 0.36
            : 0.62
        );

    /// <summary>Text cut to a width, with an ellipsis.</summary>
    public static string Fit(string text, double fontSize, double width)
    {
        text = Words.Printable(text);
        int length = Math.Min(text.Length, 300);
        while (
            length > 1
            && (Width(text[..length], fontSize) > width - (length < text.Length ? fontSize : 0) || char.IsHighSurrogate(text[length - 1]))
        )
        {
            length--;
        }

        return length < text.Length ? text[..length].TrimEnd() + "…" : text;
    }

    public static string Text(double x, double y, string text, string attributes = "") =>
        $"<text x=\"{N(x)}\" y=\"{N(y)}\"{(attributes.Length > 0 ? " " : "")}{attributes}>{Escape(text)}</text>";

    public static string Line(double x1, double y1, double x2, double y2, string colour, string attributes = "") =>
        $"<path d=\"M{N(x1)} {N(y1)}L{N(x2)} {N(y2)}\" stroke=\"{colour}\" {attributes}/>";

    public static string Rectangle(double x, double y, double width, double height, string colour, string attributes = "") =>
        $"<rect x=\"{N(x)}\" y=\"{N(y)}\" width=\"{N(Math.Max(0.3, width))}\" height=\"{N(Math.Max(0.3, height))}\" fill=\"{colour}\" {attributes}/>";

    /// <summary>A whole picture, which scales to its container and describes itself to a screen reader.</summary>
    public static string Svg(double width, double height, string description, string body) =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {N(width)} {N(height)}\" width=\"{N(width)}\" height=\"{N(height)}\" role=\"img\" "
        + $"aria-label=\"{Escape(description)}\" font-family=\"system-ui,Arial,sans-serif\" font-size=\"12\" fill=\"{Palette.Ink}\">"
        + $"{Rectangle(0, 0, width, height, "#fff")}{body}</svg>\n";
}
