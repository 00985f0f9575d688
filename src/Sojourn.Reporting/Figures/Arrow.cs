using System.Numerics;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Figures;

/// <summary>
/// An arrow between two states of a ring, as a quadratic Bézier curve. It bends to its left, so that the one coming back stays clear.
/// </summary>
internal sealed class Arrow
{
    /// <summary>The control point lies off the straight line by this share of its length, up to a limit in pixels.</summary>
    private const double Bend = 0.28;
    private const double MaxBend = 46;

    /// <summary>On a crowded ring, the control point is then moved this share of the way to the middle.</summary>
    private const double InwardPull = 0.45;

    /// <summary>The gap between a state and the end of an arrow.</summary>
    private const double Clearance = 2;

    /// <summary>The curve is sampled at this many intervals, and its shaft is drawn through every so many of the samples.</summary>
    private const int Intervals = 200;
    private const int SamplesPerSegment = 8;

    /// <summary>The head points the way of the curve over this many last samples.</summary>
    private const int SamplesUnderHead = 6;

    private readonly Complex start;
    private readonly Complex control;
    private readonly Complex end;

    /// <summary>The samples that lie outside both states.</summary>
    private readonly Complex[] visible;

    public Arrow(StateRing ring, int from, int to)
    {
        start = ring.Centres[from];
        end = ring.Centres[to];
        double length = (end - start).Magnitude;
        Complex direction = (end - start) / length;
        control = ((start + end) / 2) - (direction * Complex.ImaginaryOne * Math.Min(MaxBend, Bend * length));

        // Neighbours on a crowded ring leave no room between them, so their arrows loop inward.
        if (!ring.IsNamed)
        {
            control += InwardPull * (ring.Middle - control);
        }

        IEnumerable<Complex> samples = Enumerable.Range(0, Intervals + 1).Select(i => CurveAt((double)i / Intervals));
        visible = [.. samples.Where(point => IsOutside(point - start, ring.HalfSize) && IsOutside(point - end, ring.HalfSize))];
    }

    private bool HasRoom => visible.Length >= SamplesPerSegment;

    /// <summary>The point some share of the way along the visible part.</summary>
    public Complex PointAt(double share) => HasRoom ? visible[(int)(share * visible.Length)] : CurveAt(share);

    /// <summary>The shaft and the head, which grow with the probability; or nothing where the states leave no room for them.</summary>
    public string ToSvg(double probability, string colour)
    {
        if (!HasRoom)
        {
            return "";
        }

        double shaftWidth = 1 + (3 * probability);
        double headLength = 7 + (4 * probability);
        Complex tip = visible[^1];
        Complex backward = visible[^SamplesUnderHead] - tip;
        Complex tipToBase = backward / backward.Magnitude * headLength;

        // Multiplying by 1 ± i/2 moves the middle of the base half a head's length to either side.
        Complex[] head = [tip, tip + (tipToBase * new Complex(1, 0.5)), tip + (tipToBase * new Complex(1, -0.5))];

        // The shaft ends just inside the head, so that no gap shows between them.
        IEnumerable<Complex> corners = visible.Where((_, i) => i % SamplesPerSegment == 0);
        Complex[] shaft = [.. corners.Where(point => (point - tip).Magnitude > tipToBase.Magnitude), tip + (0.9 * tipToBase)];
        return $"<path fill=\"none\" stroke=\"{colour}\" stroke-width=\"{Px(shaftWidth)}\" d=\"{Polyline(shaft)}\"/>"
            + $"<path fill=\"{colour}\" d=\"{Polyline(head)}Z\"/>";
    }

    private static bool IsOutside(Complex fromCentre, Complex halfSize) =>
        Math.Abs(fromCentre.Real) > halfSize.Real + Clearance || Math.Abs(fromCentre.Imaginary) > halfSize.Imaginary + Clearance;

    private static string Polyline(Complex[] points) =>
        "M" + string.Join('L', points.Select(point => $"{Px(point.Real)} {Px(point.Imaginary)}"));

    private Complex CurveAt(double t) => ((1 - t) * (1 - t) * start) + (2 * t * (1 - t) * control) + (t * t * end);
}
