namespace Sojourn;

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
        Moves = new double[exits.Length];
        TimedMoves = new double[exits.Length];
        foreach (Tally stay in stays)
        {
            Steps = Math.Max(Steps, stay.Key.Steps);
        }

        wentOn = new double[Steps + 2];
        ended = new double[Steps + 2];
        endedBy = new double[Steps + 2][];

        // White balls are summed from the longest stay down. Counting the rows too keeps an empty urn at exactly zero.
        int[] rows = new int[Steps + 2];
        foreach ((StayKey key, double count) in stays)
        {
            int exit = Array.IndexOf(exits, key.Next);
            if (!key.IsOpen)
            {
                Moves[exit] += count;
            }

            if (!key.HasLength)
            {
                continue;
            }

            int lastWhite = key.IsOpen ? key.Steps : key.Steps - 1;
            (wentOn[lastWhite], rows[lastWhite]) = (wentOn[lastWhite] + count, rows[lastWhite] + 1);
            (wentOn[key.Entry], rows[key.Entry]) = (wentOn[key.Entry] - count, rows[key.Entry] - 1);
            Exposure += count * (key.Steps - key.Entry);
            if (!key.IsOpen)
            {
                ended[key.Steps] += count;
                (endedBy[key.Steps] ??= new double[exits.Length])[exit] += count;
                TimedMoves[exit] += count;
                EndedStays += count;
            }
        }

        for (int step = Steps; step >= 1; step--)
        {
            rows[step] += rows[step + 1];
            wentOn[step] = rows[step] == 0 ? 0 : Math.Max(0, wentOn[step] + wentOn[step + 1]);
        }
    }

    public IReadOnlyList<Tally> Stays { get; }

    /// <summary>The longest stay seen.</summary>
    public int Steps { get; }

    /// <summary>The moves to each exit.</summary>
    public double[] Moves { get; }

    /// <summary>Those of them that ended a stay of known length.</summary>
    public double[] TimedMoves { get; }

    /// <summary>The stays of known length that ended.</summary>
    public double EndedStays { get; }

    /// <summary>The steps at risk, over all stays.</summary>
    public double Exposure { get; }

    /// <summary>The white balls: stays seen to go on past this step.</summary>
    public double WentOn(int step) => step <= Steps ? wentOn[step] : 0;

    /// <summary>The black balls: stays that ended at this step.</summary>
    public double Ended(int step) => step <= Steps ? ended[step] : 0;

    /// <summary>The black balls of one colour, where each of so many colours is an exit.</summary>
    public double Ended(int step, int colour, int colours) =>
        colours == 1 ? Ended(step)
        : step <= Steps ? endedBy[step]?[colour] ?? 0
        : 0;

    public double AtRisk(int step) => WentOn(step) + Ended(step);
}
