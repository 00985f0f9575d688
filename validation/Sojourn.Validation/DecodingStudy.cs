using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>How often hidden states are decoded correctly, compared with a smoother that is given the true distributions.</summary>
internal static class DecodingStudy
{
    private const int Steps = 100_000;

    /// <summary>The target: how many percentage points of accuracy may be lost by having to learn the distributions.</summary>
    private const double MaxPointsLost = 0.3;

    public static bool Run()
    {
        (int[] truth, double[] values) = GammaStays.Simulate(Steps, new Random(1));
        var model = SemiMarkovModel.FitHidden(Series.FromValues(values), new HiddenOptions { States = GammaStays.States });
        DecodedRow[][] rowsByStep = [.. model.Decode().Chunk(GammaStays.States)];

        double ofStates = PercentCorrect(rowsByStep.Select(LikeliestState), truth);
        double ofPath = PercentCorrect(rowsByStep.Select(StateOnLikeliestPath), truth);
        double ideal = PercentCorrect(GammaStays.Smooth(values), truth);

        WriteHeader("Likeliest state", "Likeliest path", "Given the true laws", "R-hat", "Effective samples");
        WriteRow(
            $"{ofStates:F2}%",
            $"{ofPath:F2}%",
            $"{ideal:F2}%",
            $"{model.Convergence!.RHat:F3}",
            $"{model.Convergence.EffectiveSamples:F0}"
        );
        return ideal - ofStates <= MaxPointsLost;
    }

    private static int LikeliestState(DecodedRow[] rows) => Array.IndexOf(rows, rows.MaxBy(row => row.Probability));

    private static int StateOnLikeliestPath(DecodedRow[] rows) => Array.FindIndex(rows, row => row.State == row.Likeliest);

    private static double PercentCorrect(IEnumerable<int> decoded, int[] truth) =>
        100.0 * decoded.Zip(truth).Count(pair => pair.First == pair.Second) / truth.Length;
}
