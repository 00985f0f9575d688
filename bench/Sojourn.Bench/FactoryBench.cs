using System.Text;
using FactoryStudy;
using Sojourn.Processes;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>The paper's factory after 1,000 steps of history, under its prior with c = 1, beside the paper's method in C++.</summary>
internal static class FactoryBench
{
    public const int Horizon = 100,
        Paths = 100_000;

    public static SemiMarkovModel Model { get; } =
        SemiMarkovModel.Fit(
            Histories.FromSequence(Factory.Truth.Simulate(Start.From("1"), 1000)[0].Steps),
            new FitOptions { Prior = Factory.Prior(1) }
        );

    /// <summary>The baseline's seconds and its estimates, time by time.</summary>
    public static (double Seconds, double[] Shares) Baseline { get; } = RunBaseline();

    public static void Forecast()
    {
        var options = new DrawOptions { Threads = 1 };
        Answer<ForecastRow> rows = Model.Forecast(null, Horizon, options);
        double seconds = Seconds(() => _ = Model.Forecast(null, Horizon, options).ToList(), repeats: 50);
        double error = rows.Average(row => row.Mcse * row.Mcse),
            pathError = rows.Average(row => row.Mean * (1 - row.Mean) / Paths);

        // The two must estimate the same thing, and their errors must be what each claims.
        double apart = rows.Zip(Baseline.Shares).Average(pair => Math.Pow(pair.First.Mean - pair.Second, 2)) / (error + pathError);
        if (apart is < 0.3 or > 3)
        {
            throw new InvalidOperationException($"The estimates differ by {apart:G3} times their mean squared errors.");
        }

        Report(
            "Factory forecast beside the C++ baseline: seconds × mean squared error",
            $"{FormatTime(seconds)} × {error:0.00e0} against {FormatTime(Baseline.Seconds)} × {pathError:0.00e0}",
            $"{Baseline.Seconds * pathError / (seconds * error):F0}× better",
            "≥ 100×"
        );
    }

    public static void ReinforcedPaths()
    {
        double seconds = Seconds(() => Model.ForecastByPaths(null, Horizon, Paths, new DrawOptions { Threads = 1 }));
        Report(
            "Reinforced paths beside the C++ baseline",
            $"{FormatTime(seconds)} against {FormatTime(Baseline.Seconds)}",
            $"{Baseline.Seconds / seconds:F2}× as fast",
            "≥ 1×"
        );
    }

    public static void WholeStudy()
    {
        var size = new StudySize();
        double seconds = Seconds(() => Study.Run(Path.Combine(Folder, "study"), size), repeats: 2),
            baseline = Baseline.Seconds * size.Steps / (Paths * Horizon);
        Report(
            $"The paper's whole study ({size.Steps:0.0e0} steps) beside the baseline for as many",
            $"{FormatTime(seconds)} against {FormatTime(baseline)}",
            $"{seconds / baseline:F1}× the time",
            "≤ 5×"
        );
    }

    private static (double, double[]) RunBaseline()
    {
        string program = Path.Combine(Folder, "baseline");
        Run("g++", ["-O3", "-march=native", "-std=c++17", Path.Combine("bench", "baseline.cpp"), "-o", program]);
        SemiMarkovBetaStacy<string> posterior = Model.Conjugate();
        Stay open = Model.Data!.OpenStays.Single();
        var input = new StringBuilder($"3 {Horizon} {Paths} 1 {open.State[0] - '1'} {open.Steps}\n");
        foreach (string state in Model.States)
        {
            BetaStacyProcess holding = posterior.Holding(state)!;
            input.AppendJoin(' ', Model.States.Select(posterior.Next(state)!.Mass)).AppendLine();
            input
                .AppendJoin(
                    ' ',
                    Enumerable.Range(1, Horizon + open.Steps + 1).Select(step => $"{holding.Black(step)} {holding.White(step)}")
                )
                .AppendLine();
        }

        double[] numbers = [.. Run(program, [], input.ToString()).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
        return (numbers[0], numbers[1..]);
    }
}
