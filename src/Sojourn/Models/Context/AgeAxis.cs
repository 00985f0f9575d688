using Sojourn.Diagnostics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// The baseline: a Weibull trend in the time in state, a random walk that bends it, and an effect of each rung and each deadline.
/// Stays of unknown start have a curve of their own, over the time since they were first seen.
/// </summary>
internal sealed class AgeAxis : TimeAxis
{
    /// <summary>The knots lie this far apart in the logarithm of the age, which is about two to each doubling.</summary>
    private const double KnotSpacing = 0.35;

    private readonly Ladder ladder;
    private readonly int[] deadlines;
    private readonly double middleLog;
    private readonly PenalisedTerm slope;
    private readonly PenalisedTerm bends;
    private readonly PenalisedTerm rungs;
    private readonly PenalisedTerm deadlineEffects;
    private readonly PenalisedTerm unknownLevel;
    private readonly PenalisedTerm unknownBends;

    public AgeAxis(TermList terms, StateScales scales)
    {
        deadlines = scales.Deadlines;
        ladder = new Ladder(1, scales.LongestStay, deadlines);
        middleLog = Math.Log(scales.LongestStay) / 2;
        int knots = 2 + (int)(2 * middleLog / KnotSpacing);
        Level = terms.AddIndependent(1, Priors.Level);
        slope = terms.AddIndependent(1, Priors.Slope);
        bends = terms.AddRandomWalk(knots, Priors.Bends);
        rungs = terms.AddIndependent(ladder.Count, Priors.Rungs);
        deadlineEffects = terms.AddIndependent(deadlines.Length, Priors.Deadline);
        unknownLevel = terms.AddIndependent(1, Priors.UnknownStart);
        unknownBends = terms.AddRandomWalk(knots, Priors.Bends with { MinEvidence = 0 });
    }

    public PenalisedTerm Level { get; }

    /// <summary>The index of a step. Those of stays of unknown start lie beyond all others.</summary>
    public static int IndexOf(int step, bool unknownStart) => unknownStart ? UnknownStartOffset + step : step;

    private static int UnknownStartOffset => 4 * Limits.MaxStaySteps;

    public override int LastAlike(int index) =>
        index > UnknownStartOffset ? UnknownStartOffset + ladder.LastAlike(index - UnknownStartOffset) : ladder.LastAlike(index);

    protected override void Encode(int index, List<Entry> row)
    {
        bool unknownStart = index >= UnknownStartOffset;
        int step = Math.Max(1, unknownStart ? index - UnknownStartOffset : index);
        double logAge = Math.Log(ladder.Middle(step));
        row.Add(Level.At(0));
        if (unknownStart)
        {
            row.Add(unknownLevel.At(0));
            unknownBends.Interpolate(row, logAge / KnotSpacing);
            return;
        }

        // Beyond the data, the Weibull trend goes on.
        row.Add(slope.At(0, logAge - middleLog));
        bends.Interpolate(row, logAge / KnotSpacing);
        if (Array.IndexOf(deadlines, step) is >= 0 and int deadline)
        {
            row.Add(deadlineEffects.At(deadline));
        }
        else if (ladder.Holds(step))
        {
            row.Add(rungs.At(ladder.RungOf(step)));
        }
    }
}
