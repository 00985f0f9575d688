using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Models.Urns;

namespace Sojourn.Models.Regression;

/// <summary>
/// One state's stays, laid out for sums over risk sets. The steps are cut into spans, within each of which the risk set is constant.
/// A step at which a stay ends is a span of its own.
/// </summary>
internal sealed class RegressionData
{
    /// <summary>The first span holds no step, and nothing is at risk in it. It also stands for all steps beyond the data.</summary>
    public const int EmptySpan = 0;

    /// <summary>Added to an exit's transitions, so that one that was never seen has a finite mean stay.</summary>
    private const double PriorTransitions = 0.5;

    /// <summary>The last step of each span.</summary>
    private readonly int[] spanEnds;

    private RegressionData(StateSpec spec, IReadOnlyList<Tally> stays, IEnumerable<RegressionRow> rows, int termCount, int groupCount)
    {
        Spec = spec;
        Risk = new RiskTable(stays, spec.Exits);
        TermCount = termCount;
        GroupCount = groupCount;
        Rows = [.. rows.Where(row => row.Steps > row.Entry)];
        spanEnds = FindSpanEnds(Rows, Risk.LongestStay);

        SpanOf = new int[spanEnds[^1] + 1];
        for (int span = 1; span < spanEnds.Length; span++)
        {
            SpanOf.AsSpan(spanEnds[span - 1] + 1, StepsIn(span)).Fill(span);
        }

        X = new double[Rows.Length * termCount];
        for (int row = 0; row < Rows.Length; row++)
        {
            Rows[row].Profile.Terms.CopyTo(X, row * termCount);
        }
    }

    public StateSpec Spec { get; }

    /// <summary>The same stays, with all profiles pooled.</summary>
    public RiskTable Risk { get; }

    public int TermCount { get; }

    public int GroupCount { get; }

    public int ExitCount => Spec.Exits.Length;

    public int SpanCount => spanEnds.Length;

    /// <summary>The stays that were at risk at some step.</summary>
    public RegressionRow[] Rows { get; }

    /// <summary>The design matrix: the terms of one row after another.</summary>
    public double[] X { get; }

    /// <summary>The span of each step, up to the last at which a row is at risk.</summary>
    public int[] SpanOf { get; }

    public static RegressionData Of(StateSpec spec, IReadOnlyList<Tally> stays, Design design)
    {
        RegressionRow ToRow(Tally stay)
        {
            int? exit = stay.Key.IsCensored ? null : Array.IndexOf(spec.Exits, stay.Key.Next);
            return new RegressionRow(stay.Key.Entry, stay.Key.Steps, exit, stay.Count, design.DataProfiles[stay.Key.Profile]);
        }

        IEnumerable<RegressionRow> rows = stays.Where(stay => stay.Key.HasLength).Select(ToRow);
        return new RegressionData(spec, stays, rows, design.Terms.Length, design.Groups.Length);
    }

    /// <summary>These stays, and one more that is censored at an age.</summary>
    public RegressionData WithOpenStay(int age, Profile profile)
    {
        var open = new RegressionRow(Entry: 0, Steps: age, Exit: null, Count: 1, profile);
        return new RegressionData(Spec, OpenStay.AddTo(Risk.Stays, age), [.. Rows, open], TermCount, GroupCount);
    }

    /// <summary>The design matrix with each group's mean terms subtracted from its rows. Without groups it is <see cref="X"/>.</summary>
    public double[] WithinGroups(GroupTotals? groups)
    {
        if (groups is null)
        {
            return X;
        }

        double[] within = [.. X];
        for (int row = 0; row < Rows.Length; row++)
        {
            if (Rows[row].Profile.Group.Number is int group)
            {
                for (int term = 0; term < TermCount; term++)
                {
                    within[(row * TermCount) + term] -= groups.MeanTerms[group][term];
                }
            }
        }

        return within;
    }

    /// <summary>The stays that ended by an exit in a span.</summary>
    public double Ended(int span, int exit) => Risk.Ended(spanEnds[span], exit, ExitCount);

    /// <summary>The prior of one exit's baseline, which is that of a state with this exit alone.</summary>
    public UrnPrior BaselinePrior(int exit, bool weibullOnly, double? knot)
    {
        double meanStay = Spec.FallbackMeanStay;
        if (Risk.Exposure > 0)
        {
            meanStay = Math.Max(1, Risk.Exposure / (Risk.TimedTransitions[exit] + PriorTransitions));
        }

        return new UrnPrior(centre: null, weibullOnly ? Precision.Rigid : null, split: [1], meanStay, knot);
    }

    /// <summary>The steps of each span, as a prior's urns visit them.</summary>
    public StepSpan[] StepSpans(UrnPrior prior)
    {
        var spans = new StepSpan[SpanCount];
        for (int span = 1; span < spans.Length; span++)
        {
            spans[span] = prior.Span(spanEnds[span], StepsIn(span));
        }

        return spans;
    }

    private static int[] FindSpanEnds(RegressionRow[] rows, int longestStay)
    {
        bool[] endsSpan = new bool[longestStay + 1];
        endsSpan[0] = true;
        foreach (RegressionRow row in rows)
        {
            endsSpan[row.Entry] = true;
            endsSpan[row.Steps] = true;
            if (!row.IsCensored)
            {
                endsSpan[row.Steps - 1] = true;
            }
        }

        return [.. Enumerable.Range(0, endsSpan.Length).Where(step => endsSpan[step])];
    }

    private int StepsIn(int span) => spanEnds[span] - spanEnds[span - 1];
}
