using System.Collections.Immutable;
using Sojourn.Reporting.Drawing;

namespace Sojourn.Reporting;

/// <summary>A chart with numeric axes, written as SVG. Immutable: each method gives a new chart.</summary>
/// <param name="Title">The line above it; may be empty.</param>
/// <param name="XLabel">What the horizontal axis shows, with its unit.</param>
/// <param name="YLabel">What the vertical axis shows.</param>
public sealed record Chart(string Title, string XLabel, string YLabel)
{
    /// <summary>A value that the vertical axis reaches at least, so that charts side by side can share a scale.</summary>
    public double? YMax { get; init; }

    internal ImmutableList<Mark> Marks { get; init; } = [];

    /// <summary>Whether the vertical axis shows shares as percentages.</summary>
    internal bool Percent { get; init; }

    /// <summary>Whether the vertical axis need not reach down to zero.</summary>
    internal bool FloatingBase { get; init; }

    /// <summary>Several charts as one picture, row by row.</summary>
    public static string Grid(int columns, params IEnumerable<Chart> charts) =>
        ChartGrid.ToSvg([.. charts], Math.Max(1, columns), ChartSize.Panel);

    /// <summary>Adds a line through the points.</summary>
    public Chart WithLine(IEnumerable<(double X, double Y)> points, ChartStyle? style = null)
    {
        ChartPoint[] line = [.. points.Select(point => new ChartPoint(point.X, point.Y, Lower: point.Y, Upper: point.Y))];
        return With(new Mark(MarkKind.Line, line, style ?? new()));
    }

    /// <summary>Adds a line with a shaded band around it.</summary>
    public Chart WithBand(IEnumerable<(double X, double Y, double Lower, double Upper)> points, ChartStyle? style = null)
    {
        ChartPoint[] band = [.. points.Select(point => new ChartPoint(point.X, point.Y, point.Lower, point.Upper))];
        return With(new Mark(MarkKind.Band, band, style ?? new()));
    }

    /// <summary>Adds a box plot to the right of any others: the quartiles, and whiskers that hold 95% of the values.</summary>
    public Chart WithBox(string name, IEnumerable<double> values, ChartStyle? style = null)
    {
        double[] sorted = [.. values.Order()];
        double Quantile(double share) => sorted.Length > 0 ? sorted[(int)Math.Round(share * (sorted.Length - 1))] : double.NaN;

        int boxesBefore = Marks.Count(mark => mark.Kind == MarkKind.Box);
        var box = new ChartPoint(boxesBefore, Quantile(0.5), Quantile(0.25), Quantile(0.75));
        var whiskers = new ChartPoint(boxesBefore, Quantile(0.5), Quantile(0.025), Quantile(0.975));
        return With(new Mark(MarkKind.Box, [box, whiskers], style ?? new()) { Name = name });
    }

    /// <summary>The chart as an SVG document.</summary>
    public string ToSvg() => ChartGrid.ToSvg([this], columns: 1, ChartSize.Full);

    /// <summary>Adds a mark, without those of its points that cannot be drawn.</summary>
    internal Chart With(Mark mark)
    {
        Mark drawable = mark with { Points = Array.FindAll(mark.Points, point => point.IsFinite) };
        return this with { Marks = Marks.Add(drawable) };
    }
}
