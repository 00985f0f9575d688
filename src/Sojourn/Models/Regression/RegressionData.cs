using Sojourn.Data;
using Sojourn.Distributions;

namespace Sojourn.Models.Regression;

/// <summary>A number of like stays in one state, with their profile. The exit is −1 for open ones.</summary>
internal readonly record struct RegressionRow(int Entry, int Steps, int Exit, double Count, Profile Profile);

/// <summary>One state's stays, laid out for sums over risk sets. The steps are cut into spans within which the risk set is constant.</summary>
internal sealed class RegressionData
{
    public RegressionData(StateSpec spec, IReadOnlyList<Tally> stays, IEnumerable<RegressionRow> rows, int terms, int groups)
    {
        (Spec, Risk, Terms, Groups) = (spec, new RiskTable(stays, spec.Exits), terms, groups);
        Rows = [.. rows.Where(row => row.Steps > row.Entry)];
        bool[] endsSpan = new bool[Risk.LongestStay + 1];
        foreach (RegressionRow row in Rows)
        {
            endsSpan[row.Entry] = endsSpan[row.Steps] = endsSpan[row.Exit < 0 ? 0 : row.Steps - 1] = true;
        }

        SpanEnds = [0, .. Enumerable.Range(1, Risk.LongestStay).Where(step => endsSpan[step])];
        SpanOf = new int[SpanEnds[^1] + 1];
        for (int step = 1; step < SpanOf.Length; step++)
        {
            SpanOf[step] = SpanOf[step - 1] + (step > SpanEnds[SpanOf[step - 1]] ? 1 : 0);
        }

        X = new double[Rows.Length * terms];
        for (int row = 0; row < Rows.Length; row++)
        {
            Rows[row].Profile.Terms.CopyTo(X, row * terms);
        }
    }

    public StateSpec Spec { get; }

    /// <summary>The same stays, all profiles together.</summary>
    public RiskTable Risk { get; }

    public int Terms { get; }

    public int Groups { get; }

    public RegressionRow[] Rows { get; }

    /// <summary>The rows' terms, one row after another.</summary>
    public double[] X { get; }

    /// <summary>The last step of each span. Span 0 is empty, and a step at which a stay ends is a span of its own.</summary>
    public int[] SpanEnds { get; }

    /// <summary>The span of each step up to the longest stay.</summary>
    public int[] SpanOf { get; }

    public int Spans => SpanEnds.Length;

    public static RegressionData Of(StateSpec spec, IReadOnlyList<Tally> stays, Design design) =>
        new(
            spec,
            stays,
            stays
                .Where(stay => stay.Key.HasLength)
                .Select(stay => new RegressionRow(
                    stay.Key.Entry,
                    stay.Key.Steps,
                    Array.IndexOf(spec.Exits, stay.Key.Next),
                    stay.Count,
                    design.Of[stay.Key.Profile]
                )),
            design.Terms.Count,
            design.Groups.Length
        );

    /// <summary>The rows' terms, each less those of its group.</summary>
    public double[] Within(GroupTotals? groups) =>
        groups is null
            ? X
            :
            [
                .. X.Select(
                    (value, i) => Rows[i / Terms].Profile.Group is >= 0 and int group ? value - groups.Terms[group][i % Terms] : value
                ),
            ];

    public RegressionData WithOpen(int age, Profile profile) =>
        new(
            Spec,
            [.. Risk.Stays, new Tally(new StayKey(0, 0, age, StayKey.None), 1)],
            [.. Rows, new RegressionRow(0, age, -1, 1, profile)],
            Terms,
            Groups
        );

    /// <summary>The stays that ended by an exit in a span.</summary>
    public double Ended(int span, int exit) => Risk.Ended(SpanEnds[span], exit, Spec.Exits.Length);

    /// <summary>The prior of one exit's baseline, which is that of a state with this exit alone.</summary>
    public UrnPrior BaselinePrior(int exit, bool weibullOnly, double? knot) =>
        new(
            null,
            weibullOnly ? Precision.Rigid : null,
            [1],
            Risk.Exposure > 0 ? Math.Max(1, Risk.Exposure / (Risk.TimedTransitions[exit] + 0.5)) : Spec.FallbackMeanStay,
            knot
        );

    public StepSpan[] Steps(UrnPrior prior) =>
        [default, .. Enumerable.Range(1, Spans - 1).Select(span => prior.Span(SpanEnds[span], SpanEnds[span] - SpanEnds[span - 1]))];
}
