using System.Globalization;
using System.Text;
using Sojourn.Wording;

namespace Sojourn.Reporting.Drawing;

/// <summary>The elements of an SVG picture, and users' text as it goes into SVG and HTML.</summary>
internal static class Markup
{
    public const double FontSize = 12;

    /// <summary>Bold text is drawn at 13 pixels, and is about as wide as plain text of this size.</summary>
    public const double BoldFontSize = 14;

    public const string Bold = "font-size=\"13\" font-weight=\"600\"";
    public const string Centred = "text-anchor=\"middle\"";
    public const string CentredAndMuted = $"{Centred} fill=\"{Palette.Muted}\"";

    /// <summary>Text looks centred on a height when its baseline is this far below it.</summary>
    public const double CentringDrop = 4;

    /// <summary>Where titles and legends start.</summary>
    public const double LeftMargin = 8;

    /// <summary>A thinner rectangle would not show at all.</summary>
    private const double MinThickness = 0.3;

    /// <summary>Text that stays text, in an element or in a quoted attribute.</summary>
    public static string Escape(string text) => string.Concat(Words.Printable(text).EnumerateRunes().Select(Escape));

    /// <summary>A coordinate or a length, to a tenth of a pixel.</summary>
    public static string Px(double value)
    {
        // Adding zero turns −0 into 0.
        double rounded = Math.Round(value, 1) + 0.0;
        return rounded.ToString(CultureInfo.InvariantCulture);
    }

    public static string Text(double x, double y, string text, string attributes = "")
    {
        string gap = attributes.Length > 0 ? " " : "";
        return $"<text x=\"{Px(x)}\" y=\"{Px(y)}\"{gap}{attributes}>{Escape(text)}</text>";
    }

    /// <summary>The heading at the top of a picture of some width.</summary>
    public static string Title(string title, double width)
    {
        const double Baseline = 17;
        return Text(LeftMargin, Baseline, TextWidth.Fit(title, BoldFontSize, width - (2 * LeftMargin)), Bold);
    }

    public static string Line(double x1, double y1, double x2, double y2, string colour, string attributes = "") =>
        $"<path d=\"M{Px(x1)} {Px(y1)}L{Px(x2)} {Px(y2)}\" stroke=\"{colour}\" {attributes}/>";

    public static string Rectangle(double x, double y, double width, double height, string colour, string attributes = "")
    {
        string size = $"width=\"{Px(Math.Max(MinThickness, width))}\" height=\"{Px(Math.Max(MinThickness, height))}\"";
        return $"<rect x=\"{Px(x)}\" y=\"{Px(y)}\" {size} fill=\"{colour}\" {attributes}/>";
    }

    public static string Dot(double x, double y, double radius, string colour) =>
        Rectangle(x - radius, y - radius, 2 * radius, 2 * radius, colour, $"rx=\"{Px(radius)}\"");

    /// <summary>A line along a path.</summary>
    public static string Stroke(string pathData, ChartStyle style)
    {
        string weight = style switch
        {
            { Faint: true } => "opacity=\".12\"",
            { Dashed: true } => "stroke-width=\"1.5\" stroke-dasharray=\"5 3\"",
            { Colour: null } => "stroke-width=\"1.2\"",
            _ => "stroke-width=\"2\"",
        };
        return $"<path d=\"{pathData}\" fill=\"none\" stroke=\"{Palette.Of(style.Colour)}\" {weight}/>";
    }

    /// <summary>A pale area within a closed path.</summary>
    public static string Shade(string pathData, string colour) => $"<path d=\"{pathData}\" fill=\"{colour}\" opacity=\".22\"/>";

    public static string Group(string attributes, string elements) => $"<g {attributes}>{elements}</g>";

    /// <summary>A whole picture, which scales to its container and describes itself to a screen reader.</summary>
    public static string Document(double width, double height, string description, string elements)
    {
        string size = $"viewBox=\"0 0 {Px(width)} {Px(height)}\" width=\"{Px(width)}\" height=\"{Px(height)}\"";
        string label = $"role=\"img\" aria-label=\"{Escape(description)}\"";
        string font = $"font-family=\"system-ui,Arial,sans-serif\" font-size=\"{Px(FontSize)}\" fill=\"{Palette.Ink}\"";
        string background = Rectangle(0, 0, width, height, Palette.Paper);
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {label} {font}>{background}{elements}</svg>\n";
    }

    private static string Escape(Rune rune) =>
        rune.Value switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            0xFFFE or 0xFFFF => "\uFFFD", // XML forbids these two, even as escapes.
            _ => rune.ToString(),
        };
}
