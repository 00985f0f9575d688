namespace Sojourn.Reporting.Drawing;

internal enum MarkKind
{
    Line,
    Band,

    /// <summary>A box plot. Its two points are the box and the whiskers.</summary>
    Box,

    /// <summary>Dots, each with a vertical interval.</summary>
    Dots,

    /// <summary>Stripes of the full height, from each point's Lower to its Upper along the horizontal axis.</summary>
    Stripes,
}

/// <summary>A point with an interval around it, in the units of the axes.</summary>
internal readonly record struct ChartPoint(double X, double Y, double Lower, double Upper)
{
    public bool IsFinite => double.IsFinite(X + Y + Lower + Upper);
}

/// <summary>One series of a chart.</summary>
internal sealed record Mark(MarkKind Kind, ChartPoint[] Points, ChartStyle Style)
{
    /// <summary>A box's label on the horizontal axis.</summary>
    public string Name { get; init; } = "";

    public bool IsShaded => Kind is MarkKind.Band or MarkKind.Stripes;

    public string Colour => Palette.Of(Style.Colour);
}
