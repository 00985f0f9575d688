using System.Text;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Drawing;

/// <summary>Lays out and draws one chart.</summary>
internal sealed class ChartWriter
{
    /// <summary>Narrow enough that its text stays readable when it fills a phone's screen.</summary>
    public static readonly (double Width, double Height) PanelSize = (360, 250);
    public static readonly (double Width, double Height) FullSize = (680, 400);

    private const double LegendRow = 18;

    private readonly StringBuilder svg = new();
    private readonly Chart chart;
    private readonly Axis xAxis,
        yAxis;
    private readonly double left,
        right,
        top,
        bottom;

    private ChartWriter(Chart chart, double width, double height)
    {
        this.chart = chart;
        ChartPoint[] points =
        [
            .. chart.Marks.Where(mark => mark.Kind != MarkKind.Stripes).SelectMany(mark => mark.Points).DefaultIfEmpty(),
        ];
        double low = points.Min(point => Math.Min(point.Y, point.Lower)),
            high = points.Max(point => Math.Max(point.Y, point.Upper));
        double margin = chart.Marks.Any(mark => mark.Kind == MarkKind.Box) ? 0.6 : 0;
        yAxis = new Axis(chart.FloatingBase ? low : Math.Min(0, low), Math.Max(high, chart.YMax ?? high), 5, roundEnds: true);
        xAxis = new Axis(points.Min(point => point.X) - margin, points.Max(point => point.X) + margin, width / 60, roundEnds: false);
        if (chart.Title.Length > 0)
        {
            svg.Append(Text(8, 17, Fit(chart.Title, 14, width - 16), "font-size=\"13\" font-weight=\"600\""));
        }

        (left, right) = (28 + yAxis.Ticks.Max(tick => Width(yAxis.Label(tick, chart.Percent), 12)), width - 20);
        top = Legend(chart.Title.Length > 0 ? 24 : 2, width) + 10;
        bottom = Math.Max(height - 40, top + (0.55 * height));
        Axes();
        foreach (Mark mark in chart.Marks.Where(mark => mark.Kind is MarkKind.Band or MarkKind.Stripes && mark.Points.Length > 0))
        {
            Shade(mark);
        }

        foreach (Mark mark in chart.Marks.Where(mark => mark.Points.Length > 0))
        {
            Draw(mark);
        }
    }

    public static string Document(Chart[] charts, int columns, (double Width, double Height) size)
    {
        var body = new StringBuilder();
        double y = 0;
        foreach (ChartWriter[] row in charts.Select(chart => new ChartWriter(chart, size.Width, size.Height)).Chunk(columns))
        {
            body.AppendJoin(
                "",
                row.Select((chart, column) => $"<g transform=\"translate({N(column * size.Width)} {N(y)})\">{chart.svg}</g>")
            );
            y += row.Max(chart => chart.bottom) + 40;
        }

        string description = string.Join("; ", charts.Take(4).Select(chart => $"{chart.Title} {chart.YLabel} by {chart.XLabel}".Trim()));
        return Svg(Math.Min(columns, charts.Length) * size.Width, y, description, body.ToString());
    }

    private static string Stroke(ChartStyle style) =>
        $"fill=\"none\" stroke=\"{Palette.Of(style.Colour)}\""
        + (
            style.Faint ? " opacity=\".12\""
            : style.Dashed ? " stroke-width=\"1.5\" stroke-dasharray=\"5 3\""
            : style.Colour is null ? " stroke-width=\"1.2\""
            : " stroke-width=\"2\""
        );

    private double X(double value) => xAxis.Place(value, left, right);

    private double Y(double value) => yAxis.Place(value, bottom, top);

    /// <summary>Writes the legend in as many rows as it needs, and gives where it ends.</summary>
    private double Legend(double y, double width)
    {
        double x = double.PositiveInfinity;
        foreach (Mark mark in chart.Marks.Where(mark => mark.Style.Label is not null).DistinctBy(mark => mark.Style.Label))
        {
            string label = Fit(mark.Style.Label!, 12, width - 50),
                colour = Palette.Of(mark.Style.Colour);
            double length = 32 + Width(label, 12);
            (x, y) = x + length > width ? (8, y + LegendRow) : (x, y);
            svg.Append(mark.Kind is MarkKind.Band or MarkKind.Stripes ? Rectangle(x, y - 14, 18, 10, colour, "opacity=\".25\"") : "")
                .Append(
                    mark.Kind == MarkKind.Stripes ? "" : $"<path d=\"M{N(x)} {N(y - 9)}h18\" {Stroke(mark.Style with { Faint = false })}/>"
                )
                .Append(Text(x + 23, y - 5, label));
            x += length;
        }

        return y;
    }

    private void Axes()
    {
        svg.Append("<g fill=\"").Append(Palette.Muted).Append("\" text-anchor=\"middle\">");
        foreach (double tick in yAxis.Ticks)
        {
            svg.Append(Line(left, Y(tick), right, Y(tick), Palette.Rule))
                .Append(Text(left - 5, Y(tick) + 4, yAxis.Label(tick, chart.Percent), "text-anchor=\"end\""));
        }

        (double At, string Label)[] boxes =
        [
            .. chart.Marks.Where(mark => mark.Kind == MarkKind.Box).Select((mark, i) => ((double)i, mark.Name)),
        ];
        foreach ((double at, string label) in boxes.Length > 0 ? boxes : xAxis.Ticks.Select(tick => (tick, xAxis.Label(tick))))
        {
            svg.Append(Line(X(at), bottom, X(at), bottom + 4, Palette.Muted)).Append(Text(X(at), bottom + 17, label));
        }

        svg.Append(Line(left, bottom, right, bottom, Palette.Muted))
            .Append(Text((left + right) / 2, bottom + 34, Fit(chart.XLabel, 12, right - left + 30)))
            .Append(Text(-(top + bottom) / 2, 14, Fit(chart.YLabel, 12, bottom - top + 50), "transform=\"rotate(-90)\""))
            .Append("</g>");
    }

    private void Shade(Mark mark)
    {
        string outline =
            mark.Kind == MarkKind.Stripes
                ? string.Concat(
                    mark.Points.Select(stripe =>
                        $"M{N(X(Math.Max(stripe.Lower, xAxis.Low)))} {N(top)}H{N(X(Math.Min(stripe.Upper, xAxis.High)))}V{N(bottom)}H{N(X(Math.Max(stripe.Lower, xAxis.Low)))}Z"
                    )
                )
                : Path([.. Trace(mark, point => point.Upper), .. Trace(mark, point => point.Lower).AsEnumerable().Reverse()]) + "Z";
        svg.Append("<path d=\"").Append(outline).Append("\" fill=\"").Append(Palette.Of(mark.Style.Colour)).Append("\" opacity=\".22\"/>");
    }

    private void Draw(Mark mark)
    {
        string colour = Palette.Of(mark.Style.Colour);
        if (mark.Kind is MarkKind.Line or MarkKind.Band)
        {
            svg.Append("<path d=\"").Append(Path(Trace(mark, point => point.Y))).Append("\" ").Append(Stroke(mark.Style)).Append("/>");
        }
        else if (mark is { Kind: MarkKind.Box, Points: [ChartPoint box, ChartPoint whiskers] })
        {
            double x = X(box.X),
                half = 0.28 * (X(1) - X(0));
            svg.Append(Line(x, Y(whiskers.Lower), x, Y(whiskers.Upper), Palette.Ink))
                .Append(Rectangle(x - half, Y(box.Upper), 2 * half, Y(box.Lower) - Y(box.Upper), colour))
                .Append(Line(x - half, Y(box.Y), x + half, Y(box.Y), Palette.Ink, "stroke-width=\"1.5\""));
        }

        foreach (
            ChartPoint dot in mark.Kind == MarkKind.Dots || mark.Points.Length == 1 && mark.Kind != MarkKind.Stripes ? mark.Points : []
        )
        {
            svg.Append(Line(X(dot.X), Y(dot.Lower), X(dot.X), Y(dot.Upper), colour))
                .Append(Rectangle(X(dot.X) - 3.5, Y(dot.Y) - 3.5, 7, 7, colour, "rx=\"3.5\""));
        }
    }

    /// <summary>The points in pixels. Where many share a column of pixels, only the lowest and highest are kept.</summary>
    private List<(double X, double Y)> Trace(Mark mark, Func<ChartPoint, double> value)
    {
        var trace = new List<(double X, double Y)>();
        foreach (IGrouping<int, ChartPoint> column in mark.Points.GroupBy(point => (int)X(point.X)))
        {
            ChartPoint lowest = column.MinBy(value),
                highest = column.MaxBy(value);
            foreach (
                ChartPoint point in lowest == highest ? [lowest]
                : lowest.X < highest.X ? [lowest, highest]
                : (ChartPoint[])[highest, lowest]
            )
            {
                if (mark.Style.Steps && trace.Count > 0)
                {
                    trace.Add((X(point.X), trace[^1].Y));
                }

                trace.Add((X(point.X), Y(value(point))));
            }
        }

        return trace;
    }

    private static string Path(List<(double X, double Y)> points)
    {
        var path = new StringBuilder();
        (string X, string Y) at = ("", "");
        for (int i = 0; i < points.Count; i++)
        {
            (string x, string y) = (N(points[i].X), N(points[i].Y));
            bool levelGoesOn = y == at.Y && i + 1 < points.Count && N(points[i + 1].Y) == y;
            if (!levelGoesOn && (x, y) != at)
            {
                path.Append(
                    i == 0 ? $"M{x} {y}"
                    : y == at.Y ? $"H{x}"
                    : x == at.X ? $"V{y}"
                    : $"L{x} {y}"
                );
                at = (x, y);
            }
        }

        return path.ToString();
    }
}
