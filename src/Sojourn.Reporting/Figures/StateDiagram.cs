using System.Numerics;
using System.Text;
using Sojourn.Reporting.Drawing;
using Sojourn.Wording;
using static Sojourn.Reporting.Drawing.Markup;

namespace Sojourn.Reporting.Figures;

/// <summary>The states on a ring, with arrows for the likeliest transitions. A state's number is also its colour.</summary>
internal sealed class StateDiagram
{
    private const int MaxStates = 60;
    private const int MaxLabelledArrows = 12;
    private const double CaptionHeight = 20;

    // The pale pill behind an arrow's label, and the gap that two of them keep.
    private const double LabelHalfWidth = 17;
    private const double LabelHalfHeight = 8;
    private const double LabelGap = 2;

    /// <summary>Where a label may go, as shares of the way along its arrow, the best first.</summary>
    private static readonly double[] LabelPositions = [0.3, 0.4, 0.2, 0.5, 0.6, 0.7];

    private readonly StringBuilder svg = new();
    private readonly StateRing ring;

    private StateDiagram(int stateCount) => ring = new StateRing(stateCount);

    /// <param name="states">All of a model's states, in order.</param>
    /// <param name="describeStay">The line under a state's name.</param>
    public static string ToSvg(IReadOnlyList<StateSummary> states, Func<StateSummary, string> describeStay)
    {
        StateSummary[] shown = [.. states.Take(MaxStates)];
        var diagram = new StateDiagram(shown.Length);
        Transition[] transitions = TransitionsAmong(shown);
        int maxArrows = diagram.ring.IsNamed ? MaxLabelledArrows : 3 * shown.Length / 2;
        Transition[] drawn = [.. transitions.Take(maxArrows)];

        diagram.DrawArrows(drawn);
        for (int state = 0; state < shown.Length; state++)
        {
            diagram.DrawState(state, shown[state].State, describeStay(shown[state]));
        }

        double height = diagram.ring.Height;
        if (drawn.Length < transitions.Length || shown.Length < states.Count)
        {
            diagram.svg.Append(Text(StateRing.Width / 2, height + 14, $"The {drawn.Length} likeliest moves are drawn.", CentredAndMuted));
            height += CaptionHeight;
        }

        return Document(StateRing.Width, height, "The states, with arrows for the moves between them", diagram.svg.ToString());
    }

    /// <summary>Each state's likeliest exit comes first, so that it is always drawn. The others follow by their probability.</summary>
    private static Transition[] TransitionsAmong(StateSummary[] states)
    {
        string[] names = Array.ConvertAll(states, state => state.State);
        var transitions = new List<Transition>();
        for (int from = 0; from < states.Length; from++)
        {
            for (int rank = 0; rank < states[from].Exits.Count; rank++)
            {
                (string next, double probability) = states[from].Exits[rank];
                int to = Array.IndexOf(names, next);
                if (to >= 0)
                {
                    transitions.Add(new Transition(from, to, probability, IsLikeliestExit: rank == 0));
                }
            }
        }

        return [.. transitions.OrderByDescending(exit => exit.IsLikeliestExit).ThenByDescending(exit => exit.Probability)];
    }

    private static bool LabelsAreApart(Complex offset) =>
        Math.Abs(offset.Real) > (2 * LabelHalfWidth) + LabelGap || Math.Abs(offset.Imaginary) > (2 * LabelHalfHeight) + LabelGap;

    private void DrawArrows(Transition[] transitions)
    {
        Arrow[] arrows = Array.ConvertAll(transitions, transition => new Arrow(ring, transition.From, transition.To));
        for (int i = 0; i < arrows.Length; i++)
        {
            svg.Append(arrows[i].ToSvg(transitions[i].Probability, Palette.Of(transitions[i].From)));
        }

        if (!ring.IsNamed)
        {
            return;
        }

        // The labels come after all the arrows, so that no arrow crosses one.
        var taken = new List<Complex>();
        for (int i = 0; i < arrows.Length; i++)
        {
            Complex place = PlaceLabel(arrows[i], taken);
            taken.Add(place);
            DrawLabel(place, Words.Percent(transitions[i].Probability));
        }
    }

    /// <summary>The best place that is clear of the other labels. A place that covers a state comes last.</summary>
    private Complex PlaceLabel(Arrow arrow, List<Complex> taken)
    {
        Complex[] places = [.. LabelPositions.Select(arrow.PointAt).OrderBy(CoversState)];
        return places.FirstOrDefault(place => taken.TrueForAll(other => LabelsAreApart(other - place)), places[0]);
    }

    private bool CoversState(Complex label)
    {
        double reachX = ring.HalfSize.Real + LabelHalfWidth;
        double reachY = ring.HalfSize.Imaginary + LabelHalfHeight;
        IEnumerable<Complex> offsets = ring.Centres.Select(centre => label - centre);
        return offsets.Any(offset => Math.Abs(offset.Real) < reachX && Math.Abs(offset.Imaginary) < reachY);
    }

    private void DrawLabel(Complex centre, string text)
    {
        DrawBox(centre, new Complex(LabelHalfWidth, LabelHalfHeight), $"rx=\"{Px(LabelHalfHeight)}\" opacity=\".92\"");
        svg.Append(Text(centre.Real, centre.Imaginary + CentringDrop, text, Centred));
    }

    private void DrawState(int state, string name, string stay)
    {
        Complex centre = ring.Centres[state];
        double cornerRadius = ring.IsNamed ? 7 : StateRing.MaxDotRadius;
        DrawBox(centre, ring.HalfSize, $"rx=\"{Px(cornerRadius)}\" stroke=\"{Palette.Of(state)}\" stroke-width=\"2.5\"");

        double x = centre.Real;
        double y = centre.Imaginary;
        if (ring.IsNamed)
        {
            double width = 2 * ring.HalfSize.Real;
            svg.Append(Text(x, y - 3, TextWidth.Fit(name, BoldFontSize, width - 6), $"{Centred} {Bold}"));
            svg.Append(Text(x, y + 13, TextWidth.Fit(stay, FontSize, width), CentredAndMuted));
        }
        else
        {
            svg.Append(Text(x, y + CentringDrop, Words.Number(state + 1), $"{Centred} font-size=\"11\""));
        }
    }

    private void DrawBox(Complex centre, Complex halfSize, string attributes)
    {
        Complex corner = centre - halfSize;
        svg.Append(Rectangle(corner.Real, corner.Imaginary, 2 * halfSize.Real, 2 * halfSize.Imaginary, Palette.Paper, attributes));
    }

    private sealed record Transition(int From, int To, double Probability, bool IsLikeliestExit);
}
