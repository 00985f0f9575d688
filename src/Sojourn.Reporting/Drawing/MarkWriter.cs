using System.Text;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Drawing;

/// <summary>Draws a chart's marks within its axes.</summary>
internal sealed class MarkWriter(StringBuilder svg, PlotArea area)
{
    private const double DotRadius = 3.5;

    /// <summary>Half of a box's width, as a share of the distance between boxes.</summary>
    private const double BoxHalfWidth = 0.28;

    public void Draw(IEnumerable<Mark> marks)
    {
        Mark[] visible = [.. marks.Where(mark => mark.Points.Length > 0)];

        // All shading comes first, so that none covers a line.
        foreach (Mark mark in visible.Where(mark => mark.IsShaded))
        {
            string outline = mark.Kind == MarkKind.Stripes ? string.Concat(mark.Points.Select(StripeOutline)) : BandOutline(mark);
            svg.Append(Shade(outline, mark.Colour));
        }

        foreach (Mark mark in visible.Where(mark => mark.Kind != MarkKind.Stripes))
        {
            DrawForeground(mark);
        }
    }

    /// <summary>The lowest and the highest of some points, from left to right.</summary>
    private static ChartPoint[] Extremes(IEnumerable<ChartPoint> points, Func<ChartPoint, double> valueOf)
    {
        ChartPoint lowest = points.MinBy(valueOf);
        ChartPoint highest = points.MaxBy(valueOf);
        if (lowest == highest)
        {
            return [lowest];
        }

        return lowest.X < highest.X ? [lowest, highest] : [highest, lowest];
    }

    private void DrawForeground(Mark mark)
    {
        if (mark.Kind is MarkKind.Line or MarkKind.Band)
        {
            svg.Append(Stroke(PathData.Through(Trace(mark, point => point.Y)), mark.Style));
        }
        else if (mark is { Kind: MarkKind.Box, Points: [ChartPoint box, ChartPoint whiskers] })
        {
            DrawBox(box, whiskers, mark.Colour);
        }

        // A line through a single point would not show.
        if (mark.Kind == MarkKind.Dots || mark.Points.Length == 1)
        {
            DrawDots(mark);
        }
    }

    private void DrawBox(ChartPoint box, ChartPoint whiskers, string colour)
    {
        double x = area.X(box.X);
        double halfWidth = BoxHalfWidth * (area.X(1) - area.X(0));
        double top = area.Y(box.Upper);
        double median = area.Y(box.Y);
        svg.Append(Line(x, area.Y(whiskers.Lower), x, area.Y(whiskers.Upper), Palette.Ink));
        svg.Append(Rectangle(x - halfWidth, top, 2 * halfWidth, area.Y(box.Lower) - top, colour));
        svg.Append(Line(x - halfWidth, median, x + halfWidth, median, Palette.Ink, "stroke-width=\"1.5\""));
    }

    private void DrawDots(Mark mark)
    {
        foreach (ChartPoint dot in mark.Points)
        {
            double x = area.X(dot.X);
            svg.Append(Line(x, area.Y(dot.Lower), x, area.Y(dot.Upper), mark.Colour));
            svg.Append(Dot(x, area.Y(dot.Y), DotRadius, mark.Colour));
        }
    }

    private string StripeOutline(ChartPoint stripe)
    {
        string left = Px(area.X(Math.Max(stripe.Lower, area.XAxis.Low)));
        string right = Px(area.X(Math.Min(stripe.Upper, area.XAxis.High)));
        return $"M{left} {Px(area.Top)}H{right}V{Px(area.Bottom)}H{left}Z";
    }

    /// <summary>Along the upper edge, and back along the lower.</summary>
    private string BandOutline(Mark band)
    {
        List<Pixel> upper = Trace(band, point => point.Upper);
        List<Pixel> lower = Trace(band, point => point.Lower);
        lower.Reverse();
        return PathData.Through([.. upper, .. lower]) + "Z";
    }

    /// <summary>The points in pixels. Where many share a column of pixels, only the lowest and highest are kept.</summary>
    private List<Pixel> Trace(Mark mark, Func<ChartPoint, double> valueOf)
    {
        var trace = new List<Pixel>();
        IEnumerable<IGrouping<int, ChartPoint>> columns = mark.Points.GroupBy(point => (int)area.X(point.X));
        foreach (ChartPoint point in columns.SelectMany(column => Extremes(column, valueOf)))
        {
            double x = area.X(point.X);
            if (mark.Style.Steps && trace.Count > 0)
            {
                trace.Add(new Pixel(x, trace[^1].Y));
            }

            trace.Add(new Pixel(x, area.Y(valueOf(point))));
        }

        return trace;
    }
}
