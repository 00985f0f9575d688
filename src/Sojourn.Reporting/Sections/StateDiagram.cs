using System.Numerics;
using System.Text;
using Sojourn.Reporting.Drawing;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Sections;

/// <summary>States on a ring, with curved arrows. It is as narrow as a phone, which a layered layout would not be.</summary>
internal static class StateDiagram
{
    /// <summary>With more states than this, they are dots numbered as in the table beside the diagram.</summary>
    public const int MaxNamed = 6;

    private const double Width = 400;
    private const int MaxArrowsLabelled = 12,
        MaxDots = 60;

    public static string Svg(Page page)
    {
        int count = Math.Min(page.Summary.Count, MaxDots);
        bool named = count <= MaxNamed;
        double height =
            count <= 2 ? 150
            : count == 3 ? 290
            : 390;
        Complex half = named ? new Complex(count == 4 ? 62 : 58, 20) : new Complex(1, 1) * Math.Min(14, 500.0 / count);
        Complex[] ring =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Complex.FromPolarCoordinates(1, (count == 2 ? Math.PI : -Math.PI / 2) + (Math.Tau * i / count))),
        ];
        double Place(double value, IEnumerable<double> all, double margin, double size) =>
            all.Max() - all.Min() < 1e-9 ? size / 2 : margin + ((value - all.Min()) / (all.Max() - all.Min()) * (size - (2 * margin)));
        Complex[] centres =
        [
            .. ring.Select(z => new Complex(
                Place(z.Real, ring.Select(p => p.Real), half.Real + 4, Width),
                Place(z.Imaginary, ring.Select(p => p.Imaginary), half.Imaginary + (count == 3 ? 34 : 12), height)
            )),
        ];

        // Each state's likeliest exit is always drawn.
        var arrows = page
            .Summary.Take(count)
            .SelectMany(
                (state, from) =>
                    state.Exits.Select((exit, rank) => (From: from, To: Charts.ColourOf(page.Model, exit.Next), exit.Probability, rank))
            )
            .Where(arrow => arrow.To < count)
            .OrderBy(arrow => arrow.rank > 0)
            .ThenByDescending(arrow => arrow.Probability)
            .ToList();
        int shown = Math.Min(arrows.Count, named ? MaxArrowsLabelled : 3 * count / 2);
        var svg = new StringBuilder();
        var labels = new List<(Complex At, string Text)>();
        foreach ((int from, int to, double probability, _) in arrows.Take(shown))
        {
            Func<double, Complex> curve = Arrow(
                svg,
                centres[from],
                centres[to],
                named ? null : new Complex(Width / 2, height / 2),
                half,
                probability,
                Palette.Of(from)
            );
            Complex[] places =
            [
                .. ((double[])[0.3, 0.4, 0.2, 0.5, 0.6, 0.7])
                    .Select(curve)
                    .OrderBy(place =>
                        centres.Any(box =>
                            Math.Abs((place - box).Real) < half.Real + 17 && Math.Abs((place - box).Imaginary) < half.Imaginary + 8
                        )
                    ),
            ];
            labels.Add(
                (
                    places.FirstOrDefault(
                        place =>
                            labels.TrueForAll(other =>
                                Math.Abs(other.At.Real - place.Real) > 36 || Math.Abs(other.At.Imaginary - place.Imaginary) > 18
                            ),
                        places[0]
                    ),
                    Words.Percent(probability)
                )
            );
        }

        foreach ((Complex at, string text) in named ? labels : [])
        {
            svg.Append(Rectangle(at.Real - 17, at.Imaginary - 8, 34, 16, "#fff", "rx=\"8\" opacity=\".92\""))
                .Append(Text(at.Real, at.Imaginary + 4, text, "text-anchor=\"middle\""));
        }

        for (int state = 0; state < count; state++)
        {
            (double x, double y, StateSummary summary) = (centres[state].Real, centres[state].Imaginary, page.Summary[state]);
            svg.Append(
                Rectangle(
                    x - half.Real,
                    y - half.Imaginary,
                    2 * half.Real,
                    2 * half.Imaginary,
                    "#fff",
                    $"rx=\"{(named ? 7 : 14)}\" stroke=\"{Palette.Of(state)}\" stroke-width=\"2.5\""
                )
            );
            string stay =
                summary.Exits.Count == 0 ? "never left"
                : summary.TypicalStay is null ? "very long"
                : page.Length(summary.TypicalStay);
            svg.Append(
                named
                    ? Text(
                        x,
                        y - 3,
                        Fit(summary.State, 14, (2 * half.Real) - 6),
                        "text-anchor=\"middle\" font-size=\"13\" font-weight=\"600\""
                    ) + Text(x, y + 13, Fit(stay, 12, 2 * half.Real), $"text-anchor=\"middle\" fill=\"{Palette.Muted}\"")
                    : Text(x, y + 4, Words.Number(state + 1), "text-anchor=\"middle\" font-size=\"11\"")
            );
        }

        string caption = shown < arrows.Count || count < page.Summary.Count ? $"The {shown} likeliest moves are drawn." : "";
        svg.Append(caption.Length > 0 ? Text(Width / 2, height + 14, caption, $"text-anchor=\"middle\" fill=\"{Palette.Muted}\"") : "");
        return Markup.Svg(
            Width,
            height + (caption.Length > 0 ? 20 : 0),
            "The states, with arrows for the moves between them",
            svg.ToString()
        );
    }

    /// <summary>Draws an arrow that bends to its left, so that the one coming back stays clear of it. Gives its visible part as a curve.</summary>
    private static Func<double, Complex> Arrow(
        StringBuilder svg,
        Complex from,
        Complex to,
        Complex? middle,
        Complex half,
        double probability,
        string colour
    )
    {
        Complex along = (to - from) / (to - from).Magnitude,
            control = ((from + to) / 2) - (along * Complex.ImaginaryOne * Math.Min(46, 0.28 * (to - from).Magnitude));
        // Neighbours on a crowded ring leave no room between them, so their arrows loop inward.
        control = middle is Complex inward ? control + (0.45 * (inward - control)) : control;
        Complex At(double t) => ((1 - t) * (1 - t) * from) + (2 * t * (1 - t) * control) + (t * t * to);
        bool Outside(Complex point, Complex box) =>
            Math.Abs((point - box).Real) > half.Real + 2 || Math.Abs((point - box).Imaginary) > half.Imaginary + 2;
        Complex[] points =
        [
            .. Enumerable.Range(0, 201).Select(i => At(i / 200.0)).Where(point => Outside(point, from) && Outside(point, to)),
        ];
        if (points.Length < 8)
        {
            return At;
        }

        Complex tip = points[^1],
            back = (points[^6] - tip) / (points[^6] - tip).Magnitude * (7 + (4 * probability));
        string Point(Complex z) => $"{N(z.Real)} {N(z.Imaginary)}";
        IEnumerable<Complex> shaft = points
            .Where((point, i) => i % 8 == 0 && (point - tip).Magnitude > back.Magnitude)
            .Append(tip + (0.9 * back));
        svg.Append("<path fill=\"none\" stroke=\"")
            .Append(colour)
            .Append("\" stroke-width=\"")
            .Append(N(1 + (3 * probability)))
            .Append("\" d=\"M")
            .AppendJoin('L', shaft.Select(Point))
            .Append("\"/><path fill=\"")
            .Append(colour)
            .Append("\" d=\"M")
            .AppendJoin('L', new[] { tip, tip + (back * new Complex(1, 0.5)), tip + (back * new Complex(1, -0.5)) }.Select(Point))
            .Append("Z\"/>");
        return share => points[(int)(share * points.Length)];
    }
}
