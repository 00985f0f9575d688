using System.Text;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Drawing;

/// <summary>A chart as SVG elements, and the height that they take.</summary>
internal sealed record DrawnChart(string Svg, double Height);

/// <summary>Lays out one chart: its title, then its legend, and then its marks within the axes.</summary>
internal static class ChartWriter
{
    private const double TitleHeight = 24;
    private const double TopMarginWithoutTitle = 2;
    private const double GapBelowLegend = 10;
    private const double RightMargin = 20;

    /// <summary>The room for the vertical axis's title, to the left of the labels of its ticks.</summary>
    private const double YTitleWidth = 28;

    /// <summary>The room below the horizontal axis, for its labels and its title.</summary>
    private const double BottomMargin = 40;

    /// <summary>A long legend makes the chart taller, rather than squeeze the plot below this share of the height.</summary>
    private const double MinPlotShare = 0.55;

    private const double YIntervals = 5;
    private const double PixelsPerXInterval = 60;

    /// <summary>Boxes stand at whole numbers, and the axis runs this far beyond the first and the last.</summary>
    private const double BoxMargin = 0.6;

    public static DrawnChart Draw(Chart chart, ChartSize size)
    {
        var svg = new StringBuilder();
        bool hasTitle = chart.Title.Length > 0;
        if (hasTitle)
        {
            svg.Append(Title(chart.Title, size.Width));
        }

        double legendBottom = Legend.Draw(svg, chart.Marks, hasTitle ? TitleHeight : TopMarginWithoutTitle, size.Width);
        PlotArea area = LayOut(chart, size, top: legendBottom + GapBelowLegend);
        svg.Append(Group($"fill=\"{Palette.Muted}\" text-anchor=\"middle\"", Axes(chart, area)));
        new MarkWriter(svg, area).Draw(chart.Marks);
        return new DrawnChart(svg.ToString(), area.Bottom + BottomMargin);
    }

    private static PlotArea LayOut(Chart chart, ChartSize size, double top)
    {
        // Stripes are a background, and set no range. A chart without points is drawn around the origin.
        IEnumerable<Mark> foreground = chart.Marks.Where(mark => mark.Kind != MarkKind.Stripes);
        ChartPoint[] points = [.. foreground.SelectMany(mark => mark.Points).DefaultIfEmpty()];
        Axis xAxis = XAxisFor(chart, points, size.Width);
        Axis yAxis = YAxisFor(chart, points);

        double left = YTitleWidth + yAxis.Ticks.Max(tick => TextWidth.Of(yAxis.Label(tick, chart.Percent), FontSize));
        double bottom = Math.Max(size.Height - BottomMargin, top + (MinPlotShare * size.Height));
        return new PlotArea(xAxis, yAxis, left, Right: size.Width - RightMargin, top, bottom);
    }

    private static Axis XAxisFor(Chart chart, ChartPoint[] points, double width)
    {
        double margin = chart.Marks.Exists(mark => mark.Kind == MarkKind.Box) ? BoxMargin : 0;
        double low = points.Min(point => point.X) - margin;
        double high = points.Max(point => point.X) + margin;
        return new Axis(low, high, width / PixelsPerXInterval, roundEnds: false);
    }

    private static Axis YAxisFor(Chart chart, ChartPoint[] points)
    {
        double lowest = points.Min(point => Math.Min(point.Y, point.Lower));
        double highest = points.Max(point => Math.Max(point.Y, point.Upper));
        double low = chart.FloatingBase ? lowest : Math.Min(0, lowest);
        double high = Math.Max(highest, chart.YMax ?? highest);
        return new Axis(low, high, YIntervals, roundEnds: true);
    }

    private static string Axes(Chart chart, PlotArea area)
    {
        var svg = new StringBuilder();
        foreach (double tick in area.YAxis.Ticks)
        {
            double y = area.Y(tick);
            svg.Append(Line(area.Left, y, area.Right, y, Palette.Rule));
            svg.Append(Text(area.Left - 5, y + CentringDrop, area.YAxis.Label(tick, chart.Percent), "text-anchor=\"end\""));
        }

        foreach ((double value, string label) in XLabels(chart, area.XAxis))
        {
            double x = area.X(value);
            svg.Append(Line(x, area.Bottom, x, area.Bottom + 4, Palette.Muted));
            svg.Append(Text(x, area.Bottom + 17, label));
        }

        // A title may run a little past the ends of its axis. The vertical one is placed in coordinates that are turned with it.
        string xTitle = TextWidth.Fit(chart.XLabel, FontSize, area.Right - area.Left + 30);
        string yTitle = TextWidth.Fit(chart.YLabel, FontSize, area.Bottom - area.Top + 50);
        svg.Append(Line(area.Left, area.Bottom, area.Right, area.Bottom, Palette.Muted));
        svg.Append(Text((area.Left + area.Right) / 2, area.Bottom + 34, xTitle));
        svg.Append(Text(-(area.Top + area.Bottom) / 2, 14, yTitle, "transform=\"rotate(-90)\""));
        return svg.ToString();
    }

    /// <summary>The names of the boxes if there are any, and otherwise the ticks.</summary>
    private static IEnumerable<(double Value, string Label)> XLabels(Chart chart, Axis axis)
    {
        Mark[] boxes = [.. chart.Marks.Where(mark => mark.Kind == MarkKind.Box)];
        if (boxes.Length > 0)
        {
            return boxes.Select((box, position) => ((double)position, box.Name));
        }

        return axis.Ticks.Select(tick => (tick, axis.Label(tick)));
    }
}
