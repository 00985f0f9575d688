using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// The terms that go by the subject: its covariates, their curves and changes with the time in state, its group and its past.
/// </summary>
internal sealed class SubjectAxis
{
    /// <summary>More earlier transitions than this count as so many.</summary>
    public const int TransitionsCounted = 8;

    public static readonly double[] TransitionKnots = [0, 1, 2, 4, TransitionsCounted];

    private readonly StateScales scales;
    private readonly double[][] curveKnots;

    public SubjectAxis(TermList terms, StateScales scales, ContextScales shared)
    {
        this.scales = scales;
        curveKnots = shared.CurveKnots;
        Linear = terms.AddIndependent(shared.Design.Terms.Length, Priors.Covariates);
        Curves = Array.ConvertAll(curveKnots, knots => knots.Length > 0 ? terms.AddRandomWalk(knots.Length, Priors.Curve) : null);

        // The levels of one covariate share the scale of their changes.
        var changes = new List<(PenalisedTerm, int)>();
        foreach (Covariate covariate in IntervalCount > 1 ? shared.Design.Covariates : [])
        {
            PenalisedTerm term = terms.AddRandomWalk(IntervalCount, Priors.Curve, walks: covariate.Terms.Length);
            changes.AddRange(covariate.Terms.Select((_, walk) => (term, walk * IntervalCount)));
        }

        Changes = [.. changes];
        Groups = terms.AddIndependent(shared.Design.Groups.Length, Priors.Groups);
        PreviousState = terms.AddIndependent(scales.PreviousStates.Length, shared.PriorOf(ContextTerms.History, Priors.PreviousState));
        if (scales.CountsTransitions)
        {
            Transitions = terms.AddRandomWalk(TransitionKnots.Length, shared.PriorOf(ContextTerms.History, Priors.Transitions));
        }
    }

    public PenalisedTerm Linear { get; }

    /// <summary>By term of the design, its curve if it has one.</summary>
    public PenalisedTerm?[] Curves { get; }

    /// <summary>By term of the design, where its changes with the time in state begin. Empty where there is one interval.</summary>
    public (PenalisedTerm Term, int First)[] Changes { get; }

    public PenalisedTerm Groups { get; }

    public PenalisedTerm PreviousState { get; }

    public PenalisedTerm? Transitions { get; }

    public int IntervalCount => scales.IntervalEnds.Length + 1;

    /// <summary>The interval of a step. A stay of unknown start is taken to be in the last.</summary>
    public int IntervalOf(int step, bool unknownStart)
    {
        int interval = unknownStart ? IntervalCount - 1 : 0;
        while (step > LastStepOf(interval))
        {
            interval++;
        }

        return interval;
    }

    public int LastStepOf(int interval) => interval < scales.IntervalEnds.Length ? scales.IntervalEnds[interval] : int.MaxValue;

    public void EncodeProfile(Profile profile, int interval, List<Entry> row)
    {
        for (int term = 0; term < profile.Terms.Length; term++)
        {
            double value = profile.Terms[term];
            row.Add(Linear.At(term, value));
            Curves[term]?.Interpolate(row, curveKnots[term], value);
            if (Changes.Length > 0)
            {
                row.Add(Changes[term].Term.At(Changes[term].First + interval, value));
            }
        }

        if (profile.Group.Number is int group)
        {
            row.Add(Groups.At(group));
        }
    }

    /// <summary>A previous state that the data never showed gets the average of those that they did.</summary>
    public void EncodePast(in Past past, List<Entry> row)
    {
        int level = Array.IndexOf(scales.PreviousStates, past.PreviousState ?? StayKey.None);
        if (level >= 0)
        {
            row.Add(PreviousState.At(level));
        }

        Transitions?.Interpolate(row, TransitionKnots, past.Transitions);
    }
}
