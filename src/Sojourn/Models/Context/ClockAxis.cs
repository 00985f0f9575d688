using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>The subject's clock: trends in it and in its logarithm, a random walk, and an effect of each rung and each deadline.</summary>
internal sealed class ClockAxis : TimeAxis
{
    private const int Knots = 20;

    /// <summary>The linear trend is followed for this share of the data's range beyond it, and then held level.</summary>
    private const double MaxExtrapolation = 1;

    private readonly int[] deadlines;
    private readonly PenalisedTerm trends;
    private readonly PenalisedTerm bends;
    private readonly PenalisedTerm rungs;
    private readonly PenalisedTerm deadlineEffects;

    public ClockAxis(TermList terms, StateScales scales, ContextScales shared)
    {
        deadlines = scales.ClockDeadlines;
        Ladder = new Ladder(scales.ClockRange[0], scales.ClockRange[1], deadlines);
        trends = terms.AddIndependent(2, shared.PriorOf(ContextTerms.Clock, Priors.ClockTrend));
        bends = terms.AddRandomWalk(Knots, shared.PriorOf(ContextTerms.Clock, Priors.ClockBends) with { HasHeavyTails = true });
        rungs = terms.AddIndependent(Ladder.Count, Priors.Rungs with { MinEvidence = Priors.MinEvidenceOfOffered });
        deadlineEffects = terms.AddIndependent(deadlines.Length, Priors.Deadline with { MinEvidence = 0 });
    }

    public Ladder Ladder { get; }

    public PenalisedTerm[] Terms => [trends, bends, rungs, deadlineEffects];

    public override int LastAlike(int index) => Ladder.LastAlike(index);

    protected override void Encode(int index, List<Entry> row)
    {
        // Both measures run from 0 to 1 over the data. Four times that has about the spread of a standardised covariate.
        const double Spread = 4;
        int clock = Math.Max(1, index);
        double middle = Ladder.Middle(clock);
        double linear = (middle - Ladder.First) / (Ladder.Last + 1 - Ladder.First);
        double logarithmic = Math.Log(middle / Ladder.First) / Math.Log((Ladder.Last + 1.0) / Ladder.First);
        row.Add(trends.At(0, Spread * (Math.Clamp(linear, -MaxExtrapolation, 1 + MaxExtrapolation) - 0.5)));
        row.Add(trends.At(1, Spread * (Math.Clamp(logarithmic, -MaxExtrapolation, 1 + MaxExtrapolation) - 0.5)));

        // Knots on the mean of the two measures are close early on, and still not far apart late.
        bends.Interpolate(row, (Knots - 1) * (linear + logarithmic) / 2);
        if (Array.IndexOf(deadlines, clock) is >= 0 and int deadline)
        {
            row.Add(deadlineEffects.At(deadline));
        }

        if (Ladder.Holds(clock))
        {
            row.Add(rungs.At(Ladder.RungOf(clock)));
        }
    }
}
