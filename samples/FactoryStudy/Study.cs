using Sojourn;

namespace FactoryStudy;

/// <summary>The simulation study of the paper's Section 7, which makes three figures.</summary>
internal static class Study
{
    /// <summary>The length of the one history from which the first two figures learn.</summary>
    public const int HistoryDays = 1_000;

    /// <summary>Distributions of a stay are drawn and compared up to this many days.</summary>
    public const int MaxStayDays = 20;

    public static void Run(string folder, StudySize size)
    {
        Directory.CreateDirectory(folder);
        string[] history = [.. Factory.Truth.Simulate(Start.From("1"), horizon: HistoryDays)[0].Steps];
        PosteriorFigure.Make(history, size.Draws).Save(folder, "posterior");
        PredictiveFigure.Make(history, size.Paths).Save(folder, "predictive");
        DistanceFigure.Make(size.Lengths, size.Replicates).Save(folder, "distances");
    }

    /// <summary>The sorted value that is nearest to the position of a quantile.</summary>
    public static double Quantile(double[] sorted, double probability) => sorted[(int)Math.Round(probability * (sorted.Length - 1))];
}
