using System.Text;
using Sojourn.Reporting.Drawing;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Figures;

/// <summary>Hazard ratios with their bands, one to a row, on a logarithmic axis with 1 in the middle.</summary>
internal sealed class ForestPlot
{
    // The names of the effects stand to the left of the axis.
    private const double Left = 140;
    private const double Right = 340;
    private const double Top = 30;
    private const double MaxNameWidth = Left - 14;
    private const double RowHeight = 20;
    private const double BottomMargin = 24;
    private const double DotRadius = 4;

    /// <summary>The log ratios that the axis must hold are kept in this range, so that one of the round ends always does.</summary>
    private const double MinExtent = 0.25;
    private const double MaxExtent = 7;

    private static readonly double[] RoundEnds = [1.5, 2, 3, 5, 10, 100, 10_000];

    private readonly StringBuilder svg = new();
    private readonly double bottom;

    /// <summary>The axis runs from 1 / maxRatio to maxRatio.</summary>
    private readonly double maxRatio;

    private ForestPlot(EffectRow[] effects)
    {
        double furthest = effects.Max(effect => Math.Max(-effect.Lower, effect.Upper));
        double extent = Math.Clamp(furthest, MinExtent, MaxExtent);
        maxRatio = RoundEnds.First(ratio => Math.Log(ratio) >= extent);
        bottom = Top + (RowHeight * effects.Length);
    }

    public static string ToSvg(string title, EffectRow[] effects, string colour)
    {
        double width = ChartSize.Panel.Width;
        var plot = new ForestPlot(effects);
        plot.DrawAxis();
        for (int row = 0; row < effects.Length; row++)
        {
            plot.DrawEffect(effects[row], y: Top + (RowHeight * (row + 0.5)), colour);
        }

        return Document(width, plot.bottom + BottomMargin, $"Hazard ratios for {title}", Title(title, width) + plot.svg);
    }

    private void DrawAxis()
    {
        double[] ticks = [1 / maxRatio, 1, maxRatio];
        foreach (double ratio in ticks)
        {
            double x = X(Math.Log(ratio));
            int decimals = ratio < 0.01 ? 4 : 2;
            svg.Append(Line(x, Top, x, bottom, ratio == 1 ? Palette.Muted : Palette.Rule));
            svg.Append(Text(x, bottom + 15, Words.Rounded(Math.Round(ratio, decimals)), CentredAndMuted));
        }
    }

    private void DrawEffect(EffectRow effect, double y, string colour)
    {
        svg.Append(Text(LeftMargin, y + CentringDrop, TextWidth.Fit(effect.Covariate, FontSize, MaxNameWidth)));
        svg.Append(Line(X(effect.Lower), y, X(effect.Upper), y, colour, "stroke-width=\"2\""));
        svg.Append(Dot(X(effect.Mean), y, DotRadius, colour));
    }

    /// <summary>A ratio beyond the axis is drawn at its end.</summary>
    private double X(double logRatio)
    {
        double fromMiddle = Math.Clamp(logRatio / Math.Log(maxRatio), -1, 1);
        return Left + ((Right - Left) * (1 + fromMiddle) / 2);
    }
}
