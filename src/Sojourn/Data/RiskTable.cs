namespace Sojourn.Data;

/// <summary>The balls that the data add to one state's urns (Theorem 4.1). Arrays by step are indexed from 1.</summary>
internal sealed class RiskTable
{
    private readonly double[] wentOn,
        ended;
    private readonly double[]?[] endedBy;

    /// <param name="stays">The stays in this state.</param>
    /// <param name="exits">The states to which it can lead, which include all that those stays did lead to.</param>
    public RiskTable(IReadOnlyList<Tally> stays, int[] exits)
    {
        Stays = stays;
        Transitions = new double[exits.Length];
        TimedTransitions = new double[exits.Length];
        foreach (Tally stay in stays)
        {
            LongestStay = Math.Max(LongestStay, stay.Key.Steps);
        }

        wentOn = new double[LongestStay + 2];
        ended = new double[LongestStay + 2];
        endedBy = new double[LongestStay + 2][];

        // White balls are summed from the longest stay down. Counting the rows too keeps an empty urn at exactly zero.
        int[] rows = new int[LongestStay + 2];
        foreach ((StayKey key, double count) in stays)
        {
            int exit = Array.IndexOf(exits, key.Next);
            if (!key.IsCensored)
            {
                Transitions[exit] += count;
            }

            if (!key.HasLength)
            {
                continue;
            }

            int lastWhite = key.IsCensored ? key.Steps : key.Steps - 1;
            (wentOn[lastWhite], rows[lastWhite]) = (wentOn[lastWhite] + count, rows[lastWhite] + 1);
            (wentOn[key.Entry], rows[key.Entry]) = (wentOn[key.Entry] - count, rows[key.Entry] - 1);
            Exposure += count * (key.Steps - key.Entry);
            if (!key.IsCensored)
            {
                ended[key.Steps] += count;
                (endedBy[key.Steps] ??= new double[exits.Length])[exit] += count;
                TimedTransitions[exit] += count;
                EndedStays += count;
            }
        }

        for (int step = LongestStay; step >= 1; step--)
        {
            rows[step] += rows[step + 1];
            wentOn[step] = rows[step] == 0 ? 0 : Math.Max(0, wentOn[step] + wentOn[step + 1]);
        }
    }

    public IReadOnlyList<Tally> Stays { get; }

    /// <summary>The longest stay seen.</summary>
    public int LongestStay { get; }

    /// <summary>The moves to each exit.</summary>
    public double[] Transitions { get; }

    /// <summary>Those of them that ended a stay of known length.</summary>
    public double[] TimedTransitions { get; }

    /// <summary>The stays of known length that ended.</summary>
    public double EndedStays { get; }

    /// <summary>The steps at risk, over all stays.</summary>
    public double Exposure { get; }

    /// <summary>The white balls: stays seen to go on past this step.</summary>
    public double Survived(int step) => step <= LongestStay ? wentOn[step] : 0;

    /// <summary>The black balls: stays that ended at this step.</summary>
    public double Ended(int step) => step <= LongestStay ? ended[step] : 0;

    /// <summary>The black balls of one colour, where each of so many colours is an exit.</summary>
    public double Ended(int step, int colour, int colours) =>
        colours == 1 ? Ended(step)
        : step <= LongestStay ? endedBy[step]?[colour] ?? 0
        : 0;

    public double AtRisk(int step) => Survived(step) + Ended(step);
}
