namespace Sojourn.Reporting.Drawing;

/// <summary>The rectangle within a chart's axes, in pixels from the top left corner of the chart.</summary>
internal sealed record PlotArea(Axis XAxis, Axis YAxis, double Left, double Right, double Top, double Bottom)
{
    public double X(double value) => XAxis.Place(value, Left, Right);

    public double Y(double value) => YAxis.Place(value, Bottom, Top);
}
