namespace Sojourn.Reporting.Drawing;

internal enum MarkKind
{
    Line,
    Band,
    Box,

    /// <summary>Dots, each with a vertical interval.</summary>
    Dots,

    /// <summary>Stripes of the full height, from each point's Lower to its Upper along the horizontal axis.</summary>
    Stripes,
}

internal readonly record struct ChartPoint(double X, double Y, double Lower, double Upper);

internal sealed record Mark(MarkKind Kind, ChartPoint[] Points, ChartStyle Style)
{
    /// <summary>A box's label on the horizontal axis.</summary>
    public string Name { get; init; } = "";
}
