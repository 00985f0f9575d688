namespace Sojourn.Reporting.Drawing;

/// <summary>The size of one chart in pixels. A long legend makes it taller.</summary>
internal sealed record ChartSize(double Width, double Height)
{
    /// <summary>Narrow enough that its text stays readable when it fills a phone's screen.</summary>
    public static readonly ChartSize Panel = new(360, 250);

    public static readonly ChartSize Full = new(680, 400);
}
