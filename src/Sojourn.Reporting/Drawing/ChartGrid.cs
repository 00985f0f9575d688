using System.Text;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Drawing;

/// <summary>Puts charts in rows and columns, as one SVG document.</summary>
internal static class ChartGrid
{
    /// <summary>A screen reader is told of this many of the charts.</summary>
    private const int MaxDescribed = 4;

    public static string ToSvg(Chart[] charts, int columns, ChartSize size)
    {
        var body = new StringBuilder();
        double top = 0;
        foreach (Chart[] row in charts.Chunk(columns))
        {
            DrawnChart[] drawn = Array.ConvertAll(row, chart => ChartWriter.Draw(chart, size));
            for (int column = 0; column < drawn.Length; column++)
            {
                string transform = $"translate({Px(column * size.Width)} {Px(top)})";
                body.Append(Group($"transform=\"{transform}\"", drawn[column].Svg));
            }

            top += drawn.Max(chart => chart.Height);
        }

        double width = Math.Min(columns, charts.Length) * size.Width;
        string description = string.Join("; ", charts.Take(MaxDescribed).Select(Describe));
        return Document(width, top, description, body.ToString());
    }

    private static string Describe(Chart chart) => $"{chart.Title} {chart.YLabel} by {chart.XLabel}".Trim();
}
