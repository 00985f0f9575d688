namespace Sojourn.Data;

/// <summary>
/// The life table of one state: at each step, how many stays survived it and how many ended. These are the white and the black
/// balls that the data add to the state's urns (Theorem 4.1). Steps are counted from 1, and stays by their weights.
/// </summary>
internal sealed class RiskTable
{
    private readonly double[] survived;
    private readonly double[] ended;

    /// <summary>By step and then by exit. A step at which no stay ended has no array.</summary>
    private readonly double[]?[] endedByExit;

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

        survived = new double[LongestStay + 2];
        ended = new double[LongestStay + 2];
        endedByExit = new double[LongestStay + 2][];

        // At first, survived holds only differences between neighbouring steps, and this array the same without the weights.
        int[] survivingTallies = new int[LongestStay + 2];
        foreach ((StayKey key, double count) in stays)
        {
            if (key.HasLength)
            {
                AddSurvival(key, count, survivingTallies);
            }

            if (!key.IsCensored)
            {
                AddTransition(key, count, Array.IndexOf(exits, key.Next));
            }
        }

        SumSurvival(survivingTallies);
    }

    public IReadOnlyList<Tally> Stays { get; }

    /// <summary>The steps of the longest stay seen.</summary>
    public int LongestStay { get; }

    /// <summary>The transitions to each exit.</summary>
    public double[] Transitions { get; }

    /// <summary>The transitions to each exit that ended a stay of known length.</summary>
    public double[] TimedTransitions { get; }

    /// <summary>The stays of known length that ended.</summary>
    public double EndedStays { get; private set; }

    /// <summary>The steps at risk, over all stays.</summary>
    public double Exposure { get; private set; }

    /// <summary>The stays seen to last beyond this step: the white balls.</summary>
    public double Survived(int step) => step <= LongestStay ? survived[step] : 0;

    /// <summary>The stays that ended at this step: the black balls.</summary>
    public double Ended(int step) => step <= LongestStay ? ended[step] : 0;

    /// <summary>The black balls of one colour. An urn has either one such colour for all exits, or one for each.</summary>
    public double Ended(int step, int colour, int colours)
    {
        if (colours == 1)
        {
            return Ended(step);
        }

        return step <= LongestStay && endedByExit[step] is double[] byExit ? byExit[colour] : 0;
    }

    public double AtRisk(int step) => Survived(step) + Ended(step);

    /// <summary>Records that a stay survived each step after its entry, up to the last that it was seen to outlast.</summary>
    private void AddSurvival(StayKey key, double count, int[] survivingTallies)
    {
        int lastSurvived = key.IsCensored ? key.Steps : key.Steps - 1;
        survived[lastSurvived] += count;
        survived[key.Entry] -= count;
        survivingTallies[lastSurvived]++;
        survivingTallies[key.Entry]--;
        Exposure += count * (key.Steps - key.Entry);
    }

    private void AddTransition(StayKey key, double count, int exit)
    {
        Transitions[exit] += count;
        if (!key.HasLength)
        {
            return;
        }

        ref double[]? byExit = ref endedByExit[key.Steps];
        byExit ??= new double[Transitions.Length];
        byExit[exit] += count;
        ended[key.Steps] += count;
        TimedTransitions[exit] += count;
        EndedStays += count;
    }

    /// <summary>Adds up the differences, from the longest stay down.</summary>
    private void SumSurvival(int[] survivingTallies)
    {
        for (int step = LongestStay; step >= 1; step--)
        {
            // Fractional weights need not cancel exactly. The whole numbers do, which keeps an empty urn at exactly zero.
            survivingTallies[step] += survivingTallies[step + 1];
            survived[step] = survivingTallies[step] == 0 ? 0 : Math.Max(0, survived[step] + survived[step + 1]);
        }
    }
}
