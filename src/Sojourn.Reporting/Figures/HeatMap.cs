using System.Globalization;
using System.Text;
using Sojourn.Reporting.Drawing;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Figures;

/// <summary>
/// A transition matrix as a square of cells, each as dark as its probability. Differences below zero have another colour.
/// </summary>
internal static class HeatMap
{
    private const double CellWidth = 76;
    private const double CellHeight = 32;
    private const double Left = 130;
    private const double Top = 66;
    private const double Margin = 12;
    private const double Gap = 2;

    // The numbers in the palette of blue and of vermilion.
    private const int PositiveColour = 0;
    private const int NegativeColour = 3;

    /// <summary>Ink can be read on any shade up to this opacity.</summary>
    private const double MaxOpacity = 0.6;

    /// <summary>Some matrices, one below another.</summary>
    public static string ToSvg(IReadOnlyList<string> states, IReadOnlyList<(string Title, IReadOnlyList<MatrixRow> Rows)> matrices)
    {
        double width = Left + (CellWidth * states.Count) + Margin;
        double height = Top + (CellHeight * states.Count) + Margin;
        var svg = new StringBuilder();
        foreach ((int place, (string title, IReadOnlyList<MatrixRow> rows)) in matrices.Index())
        {
            svg.Append(
                Group($"transform=\"translate(0 {Px(place * height)})\"", Title(title, width) + Labels(states) + Cells(rows, states.Count))
            );
        }

        return Document(width, height * matrices.Count, "The probability of each state, by the state now", svg.ToString());
    }

    private static string Labels(IReadOnlyList<string> states)
    {
        const double Heading = Top - 8;
        var svg = new StringBuilder();
        svg.Append(Text(LeftMargin, Heading, "from", $"fill=\"{Palette.Muted}\""));
        svg.Append(Text(Left + (CellWidth * states.Count / 2), Heading - 18, "to", CentredAndMuted));
        foreach ((int place, string state) in states.Index())
        {
            double middle = Top + (CellHeight * (place + 0.5)) + CentringDrop;
            svg.Append(Text(LeftMargin, middle, TextWidth.Fit(state, FontSize, Left - (2 * LeftMargin))));
            svg.Append(Text(Left + (CellWidth * (place + 0.5)), Heading, TextWidth.Fit(state, FontSize, CellWidth - Gap), Centred));
        }

        return svg.ToString();
    }

    private static string Cells(IReadOnlyList<MatrixRow> rows, int states)
    {
        // The square root lets the small probabilities show, which often matter most.
        double largest = Math.Max(double.Epsilon, rows.Max(row => Math.Abs(row.Mean)));
        var svg = new StringBuilder();
        foreach ((int place, MatrixRow row) in rows.Index())
        {
            (int from, int to) = Math.DivRem(place, states);
            double x = Left + (CellWidth * to);
            double y = Top + (CellHeight * from);
            double opacity = MaxOpacity * Math.Sqrt(Math.Abs(row.Mean) / largest);
            string colour = Palette.Of(row.Mean < 0 ? NegativeColour : PositiveColour);
            string shade = string.Create(CultureInfo.InvariantCulture, $"fill-opacity=\"{opacity:F3}\" stroke=\"{Palette.Rule}\"");
            svg.Append(Rectangle(x, y, CellWidth - Gap, CellHeight - Gap, colour, shade));

            string label = row.Mean == 0 ? "–" : (100 * row.Mean).ToString("0.0'%'", CultureInfo.InvariantCulture);
            svg.Append(Text(x + ((CellWidth - Gap) / 2), y + ((CellHeight - Gap) / 2) + CentringDrop, label, Centred));
        }

        return svg.ToString();
    }
}
