using System.Text;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Drawing;

/// <summary>A place in a picture, from its top left corner.</summary>
internal readonly record struct Pixel(double X, double Y);

/// <summary>The "d" attribute of an SVG path, kept short because a report holds many.</summary>
internal static class PathData
{
    /// <summary>Straight lines through the points. One that repeats the last, or lies inside a level run, is left out.</summary>
    public static string Through(List<Pixel> points)
    {
        var path = new StringBuilder();
        string penX = "";
        string penY = "";
        for (int i = 0; i < points.Count; i++)
        {
            string x = Px(points[i].X);
            string y = Px(points[i].Y);
            bool isRepeat = x == penX && y == penY;
            bool isInsideLevelRun = y == penY && i + 1 < points.Count && Px(points[i + 1].Y) == y;
            if (isRepeat || isInsideLevelRun)
            {
                continue;
            }

            path.Append(i == 0 ? $"M{x} {y}" : LineTo(x, y, penX, penY));
            penX = x;
            penY = y;
        }

        return path.ToString();
    }

    /// <summary>Horizontal and vertical lines have shorter commands of their own.</summary>
    private static string LineTo(string x, string y, string penX, string penY)
    {
        if (y == penY)
        {
            return $"H{x}";
        }

        return x == penX ? $"V{y}" : $"L{x} {y}";
    }
}
