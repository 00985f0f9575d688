using System.Collections.Immutable;
using Sojourn.Reporting.Drawing;

namespace Sojourn.Reporting;

/// <summary>How a line, a band or a box is drawn.</summary>
public sealed record ChartStyle
{
    /// <summary>Its name in the legend. Without one it is left out of the legend.</summary>
    public string? Label { get; init; }

    /// <summary>Its place in a palette that is safe for colour-blind readers, from 0; null is black.</summary>
    public int? Colour { get; init; }

    /// <summary>Whether the line is dashed.</summary>
    public bool Dashed { get; init; }

    /// <summary>Whether each value holds until the next, in place of a slope between them.</summary>
    public bool Steps { get; init; }

    /// <summary>Whether it is one of many thin, pale lines.</summary>
    public bool Faint { get; init; }
}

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
        ChartWriter.Document([.. charts], Math.Max(1, columns), ChartWriter.PanelSize);

    /// <summary>Adds a line through the points.</summary>
    public Chart WithLine(IEnumerable<(double X, double Y)> points, ChartStyle? style = null) =>
        With(new Mark(MarkKind.Line, [.. points.Select(point => new ChartPoint(point.X, point.Y, point.Y, point.Y))], style ?? new()));

    /// <summary>Adds a line with a shaded band around it.</summary>
    public Chart WithBand(IEnumerable<(double X, double Y, double Lower, double Upper)> points, ChartStyle? style = null) =>
        With(
            new Mark(MarkKind.Band, [.. points.Select(point => new ChartPoint(point.X, point.Y, point.Lower, point.Upper))], style ?? new())
        );

    /// <summary>Adds a box plot to the right of any others: the quartiles, and whiskers that hold 95% of the values.</summary>
    public Chart WithBox(string name, IEnumerable<double> values, ChartStyle? style = null)
    {
        double[] sorted = [.. values.Order()];
        double x = Marks.Count(mark => mark.Kind == MarkKind.Box);
        double At(double share) => sorted.Length > 0 ? sorted[(int)Math.Round(share * (sorted.Length - 1))] : double.NaN;
        return With(
            new Mark(MarkKind.Box, [new(x, At(0.5), At(0.25), At(0.75)), new(x, At(0.5), At(0.025), At(0.975))], style ?? new())
            {
                Name = name,
            }
        );
    }

    /// <summary>The chart as an SVG document.</summary>
    public string ToSvg() => ChartWriter.Document([this], 1, ChartWriter.FullSize);

    internal Chart With(Mark mark) =>
        this with
        {
            Marks = Marks.Add(
                mark with
                {
                    Points = Array.FindAll(mark.Points, point => double.IsFinite(point.X + point.Y + point.Lower + point.Upper)),
                }
            ),
        };
}
