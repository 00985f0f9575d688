using System.Text;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Drawing;

/// <summary>A swatch and a label for each mark that has a label, in as many rows as they need.</summary>
internal static class Legend
{
    private const double RowHeight = 18;
    private const double SwatchWidth = 18;

    /// <summary>From the start of an entry to its label.</summary>
    private const double LabelOffset = 23;

    /// <summary>The width of an entry besides its label: the swatch, and the gaps on both sides of the label.</summary>
    private const double EntryOverhead = 32;

    /// <summary>The part of a row that one long label may not take.</summary>
    private const double RowOverhead = 50;

    /// <summary>Draws the legend below a height, and returns the height at which it ends.</summary>
    public static double Draw(StringBuilder svg, IEnumerable<Mark> marks, double top, double width)
    {
        // There is no row yet, so the first entry finds the current one full.
        double x = width;
        double bottom = top;
        foreach (Mark mark in marks.Where(mark => mark.Style.Label is not null).DistinctBy(mark => mark.Style.Label))
        {
            string label = TextWidth.Fit(mark.Style.Label!, FontSize, width - RowOverhead);
            double entryWidth = EntryOverhead + TextWidth.Of(label, FontSize);
            if (x + entryWidth > width)
            {
                x = LeftMargin;
                bottom += RowHeight;
            }

            DrawSwatch(svg, mark, x, middle: bottom - (RowHeight / 2));
            svg.Append(Text(x + LabelOffset, bottom - (RowHeight / 2) + CentringDrop, label));
            x += entryWidth;
        }

        return bottom;
    }

    private static void DrawSwatch(StringBuilder svg, Mark mark, double x, double middle)
    {
        const double ShadeHeight = 10;
        if (mark.IsShaded)
        {
            svg.Append(Rectangle(x, middle - (ShadeHeight / 2), SwatchWidth, ShadeHeight, mark.Colour, "opacity=\".25\""));
        }

        if (mark.Kind != MarkKind.Stripes)
        {
            // One faint line alone could hardly be seen.
            svg.Append(Stroke($"M{Px(x)} {Px(middle)}h{Px(SwatchWidth)}", mark.Style with { Faint = false }));
        }
    }
}
