namespace FactoryStudy;

/// <summary>How large the study is. The defaults are the paper's.</summary>
/// <param name="Draws">The posterior draws in each panel of Section 7.3.</param>
/// <param name="Paths">The simulated futures of Section 7.4.</param>
/// <param name="Replicates">The histories of each length in Section 7.5.</param>
internal sealed record StudySize(int Draws = 500, int Paths = 100_000, int Replicates = 10_000)
{
    /// <summary>The lengths M of those histories, in days.</summary>
    public int[] Lengths { get; init; } = [10, 100, 1_000, 10_000];

    /// <summary>The number of days that the whole study simulates.</summary>
    public long Steps => Study.HistoryDays + ((long)PredictiveFigure.Horizon * Paths) + ((long)Replicates * Lengths.Sum());
}
