using FactoryStudy;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>The paper's factory after 1,000 steps of history, under its prior with c = 1, beside the paper's method in C++.</summary>
internal static class FactoryBench
{
    public const int Horizon = 100;

    private const int Paths = 100_000;

    public static SemiMarkovModel Model { get; } = FitFactory();

    private static CppBaseline Baseline { get; } = CppBaseline.Run(Model, Horizon, Paths);

    public static void Forecast()
    {
        var options = new DrawOptions { Threads = 1 };
        Answer<ForecastRow> rows = Model.Forecast(null, Horizon, options);
        double seconds = Seconds(() => _ = Model.Forecast(null, Horizon, options).ToList(), repeats: 50);

        double squaredError = rows.Average(row => row.Mcse * row.Mcse);
        double baselineSquaredError = rows.Average(row => row.Mean * (1 - row.Mean) / Paths);
        RequireAgreement(rows, expectedSquaredGap: squaredError + baselineSquaredError);

        // Either method halves its squared error in twice the time, so the product of the two measures its cost.
        double gain = Baseline.Seconds * baselineSquaredError / (seconds * squaredError);
        Report(
            "Factory forecast beside the C++ baseline: seconds × mean squared error",
            $"{FormatTime(seconds)} × {squaredError:0.00e0} against {FormatTime(Baseline.Seconds)} × {baselineSquaredError:0.00e0}",
            $"{gain:F0}× better",
            "≥ 100×"
        );
    }

    public static void ReinforcedPaths()
    {
        double seconds = Seconds(() => Model.ForecastByPaths(null, Horizon, Paths, new DrawOptions { Threads = 1 }));
        Report(
            "Reinforced paths beside the C++ baseline",
            Against(seconds, Baseline.Seconds),
            $"{Baseline.Seconds / seconds:F2}× as fast",
            "≥ 1×"
        );
    }

    public static void WholeStudy()
    {
        var size = new StudySize();
        double seconds = Seconds(() => Study.Run(Path.Combine(Folder, "study"), size), repeats: 2);
        double baselineSeconds = Baseline.Seconds * size.Steps / (Paths * Horizon);
        Report(
            $"The paper's whole study ({size.Steps:0.0e0} steps) beside the baseline for as many",
            Against(seconds, baselineSeconds),
            $"{seconds / baselineSeconds:F1}× the time",
            "≤ 5×"
        );
    }

    private static SemiMarkovModel FitFactory()
    {
        IEnumerable<string> history = Factory.Truth.Simulate(Start.From("1"), 1000)[0].Steps;
        return SemiMarkovModel.Fit(Histories.FromSequence(history), new FitOptions { Prior = Factory.Prior(1) });
    }

    /// <summary>The comparison is fair only if the two estimate the same thing, and their errors are what each claims.</summary>
    private static void RequireAgreement(Answer<ForecastRow> rows, double expectedSquaredGap)
    {
        double squaredGap = rows.Zip(Baseline.Shares, (row, share) => Math.Pow(row.Mean - share, 2)).Average();
        double ratio = squaredGap / expectedSquaredGap;
        if (ratio is < 0.3 or > 3)
        {
            throw new InvalidOperationException($"The estimates differ by {ratio:G3} times their mean squared errors.");
        }
    }
}
