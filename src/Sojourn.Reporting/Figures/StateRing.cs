using System.Numerics;

namespace Sojourn.Reporting.Figures;

/// <summary>
/// Where a diagram's states stand: on a ring, which is as narrow as a phone, as a layered layout would not be. A point is a complex
/// number, with x as its real part and y as its imaginary part.
/// </summary>
internal sealed class StateRing
{
    public const double Width = 400;

    /// <summary>With more states than this, they are numbered dots and not boxes with names.</summary>
    public const int MaxNamed = 6;

    public const double MaxDotRadius = 14;

    private const double BoxHalfHeight = 20;
    private const double SideMargin = 4;

    /// <summary>The dots shrink so that their radii add up to no more than this, and they fit on the ring.</summary>
    private const double MaxTotalRadius = 500;

    public StateRing(int count)
    {
        IsNamed = count <= MaxNamed;
        Height = count switch
        {
            <= 2 => 150,
            3 => 290,
            _ => 390,
        };

        double boxHalfWidth = count == 4 ? 62 : 58;
        double dotRadius = Math.Min(MaxDotRadius, MaxTotalRadius / count);
        HalfSize = IsNamed ? new Complex(boxHalfWidth, BoxHalfHeight) : new Complex(dotRadius, dotRadius);

        // Two states stand side by side. More go clockwise from the top.
        double firstAngle = count == 2 ? Math.PI : -Math.PI / 2;
        IEnumerable<double> angles = Enumerable.Range(0, count).Select(state => firstAngle + (Math.Tau * state / count));
        Complex[] onUnitCircle = [.. angles.Select(angle => Complex.FromPolarCoordinates(1, angle))];
        double verticalMargin = count == 3 ? 34 : 12;
        double[] xs = Stretch(Array.ConvertAll(onUnitCircle, point => point.Real), HalfSize.Real + SideMargin, Width);
        double[] ys = Stretch(Array.ConvertAll(onUnitCircle, point => point.Imaginary), HalfSize.Imaginary + verticalMargin, Height);
        Centres = [.. xs.Zip(ys, (x, y) => new Complex(x, y))];
    }

    public bool IsNamed { get; }

    public double Height { get; }

    /// <summary>From the centre of a state's box or dot to its corner.</summary>
    public Complex HalfSize { get; }

    public Complex[] Centres { get; }

    public Complex Middle => new(Width / 2, Height / 2);

    /// <summary>Scales coordinates to fill a length between two margins. If they are all alike, they go in the middle.</summary>
    private static double[] Stretch(double[] coordinates, double margin, double length)
    {
        const double RoundOff = 1e-9;
        double min = coordinates.Min();
        double range = coordinates.Max() - min;
        double Place(double coordinate) => range < RoundOff ? length / 2 : margin + ((coordinate - min) / range * (length - (2 * margin)));

        return Array.ConvertAll(coordinates, Place);
    }
}
