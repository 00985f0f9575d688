using System.Text;
using Sojourn.IO;
using Sojourn.Processes;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>The paper's factory after 1,000 steps of history, under its prior with c = 1, beside the paper's method in C++.</summary>
internal static class FactoryBench
{
    public const int Horizon = 100, Paths = 100_000;

    public static SemiMarkovModel Model { get; } = Fit();

    /// <summary>The baseline's seconds and its estimates, time by time.</summary>
    public static (double Seconds, double[] Shares) Baseline { get; } = RunBaseline();

    public static void Forecast()
    {
        var options = new DrawOptions { Threads = 1 };
        Answer<ForecastRow> rows = Model.Forecast(null, Horizon, options);
        double seconds = Seconds(() => _ = Model.Forecast(null, Horizon, options).ToList(), repeats: 50);
        double error = rows.Average(row => row.Mcse * row.Mcse), pathError = rows.Average(row => row.Mean * (1 - row.Mean) / Paths);

        // The two must estimate the same thing, and their errors must be what each claims.
        double apart = rows.Zip(Baseline.Shares).Average(pair => Math.Pow(pair.First.Mean - pair.Second, 2)) / (error + pathError);
        if (apart is < 0.3 or > 3)
        {
            throw new InvalidOperationException($"The estimates differ by {apart:G3} times their mean squared errors.");
        }

        Report(
            "Factory forecast beside the C++ baseline: seconds × mean squared error",
            $"{Time(seconds)} × {error:0.00e0} against {Time(Baseline.Seconds)} × {pathError:0.00e0}",
            $"{Baseline.Seconds * pathError / (seconds * error):F0}× better",
            "≥ 100×");
    }

    private static SemiMarkovModel Fit()
    {
        KnownProcess factory = PriorFile.LoadProcess(Path.Combine("examples", "factory.json"));
        var random = new Random(1);
        List<string> path = [];
        for (string state = "1"; path.Count <= 1000;)
        {
            double u = random.NextDouble(), v = random.NextDouble();
            Move move = factory.Moves.First(move => move.From == state && (u -= move.Probability) < 0);
            path.AddRange(Enumerable.Repeat(state, Enumerable.Range(1, int.MaxValue).First(steps => move.Holding.Survival(steps) <= v)));
            state = move.To;
        }

        var prior = new SemiMarkovPrior(factory.Moves.GroupBy(move => move.From).ToDictionary(
            moves => moves.Key,
            moves => new StatePrior { Next = moves.ToDictionary(move => move.To, _ => 1.0), Holding = HoldingLaw.Geometric(0.3), Precision = 1 }));
        return SemiMarkovModel.Fit(Histories.FromSequence(path.Take(1001)), new FitOptions { Prior = prior });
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
            input.AppendJoin(' ', Enumerable.Range(1, Horizon + open.Steps + 1).Select(step => $"{holding.Black(step)} {holding.White(step)}")).AppendLine();
        }

        double[] numbers = [.. Run(program, [], input.ToString()).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
        return (numbers[0], numbers[1..]);
    }
}
