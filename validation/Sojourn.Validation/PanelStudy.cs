using MathNet.Numerics.Distributions;
using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// Subjects who fall ill, recover or die, and are seen every 3 to 12 steps. The forecast's credible intervals should hold the true
/// occupancy when the visits are read as panel data, and should not when they are read as exact times.
/// </summary>
internal static class PanelStudy
{
    private const int Replicates = 20;
    private const int Subjects = 200;
    private const int LastStep = 40;

    /// <summary>The true occupancy is the share in each state among this many paths.</summary>
    private const int TruthPaths = 1_000_000;

    // The targets.
    private const double MinPanelCoverage = 0.88;
    private const double MaxExactTimeCoverage = 0.7;

    private static readonly int[] CheckedTimes = [3, 6, 12, 24, 36];

    private static readonly HiddenOptions PanelOptions = new()
    {
        Panel = true,
        Exact = ["dead"],
        Allow = [("well", "ill"), ("ill", "well"), ("ill", "dead")],
        Threads = 1,
        Chains = 2,
    };

    public static bool Run()
    {
        // The truth has the seed 0, so the replicates begin at 1.
        Dictionary<Cell, double> truth = TrueOccupancy(new Random(0));
        Result[] results = Replication.Run(Replicates, replicate => RunOnce(truth, new Random(replicate + 1)));
        var panel = Accuracy.Mean([.. results.Select(result => result.AsPanel)]);
        var exactTimes = Accuracy.Mean([.. results.Select(result => result.AsExactTimes)]);

        WriteHeader("Visits read as", "Bands that hold the truth", "Largest error, in points");
        WriteRow("`--panel`", Percent(panel.Coverage), $"{100 * panel.MaxError:F1}");
        WriteRow("exact times", Percent(exactTimes.Coverage), $"{100 * exactTimes.MaxError:F1}");
        return panel.Coverage >= MinPanelCoverage && exactTimes.Coverage < MaxExactTimeCoverage;
    }

    private static Dictionary<Cell, double> TrueOccupancy(Random random)
    {
        var counts = new Dictionary<Cell, int>();
        for (int i = 0; i < TruthPaths; i++)
        {
            string[] path = SimulatePath(random);
            foreach (int time in CheckedTimes)
            {
                var cell = new Cell(time, path[time]);
                counts[cell] = counts.GetValueOrDefault(cell) + 1;
            }
        }

        return counts.ToDictionary(count => count.Key, count => (double)count.Value / TruthPaths);
    }

    private static Result RunOnce(Dictionary<Cell, double> truth, Random random)
    {
        List<Visit> visits = [];
        for (int id = 0; id < Subjects; id++)
        {
            visits.AddRange(Observe(id, SimulatePath(random), random));
        }

        var asPanel = SemiMarkovModel.FitHidden(SeriesReader.FromRows(visits), PanelOptions);
        var asExactTimes = SemiMarkovModel.Fit(HistoryReader.FromRows(visits), Replication.FitOnOneThread);
        return new Result(Score(asPanel, truth), Score(asExactTimes, truth));
    }

    private static Accuracy Score(SemiMarkovModel model, Dictionary<Cell, double> truth)
    {
        double TruthOf(ForecastRow row) => truth.GetValueOrDefault(new Cell((int)row.Time, row.State));

        Answer<ForecastRow> forecast = model.Forecast(Start.From("well"), CheckedTimes[^1], Replication.DrawOnOneThread);
        ForecastRow[] rows = [.. forecast.Where(row => CheckedTimes.Contains((int)row.Time))];
        return new Accuracy(
            Coverage: rows.Share(row => TruthOf(row).IsWithin(row.Lower, row.Upper)),
            MaxError: rows.Max(row => Math.Abs(row.Mean - TruthOf(row)))
        );
    }

    /// <summary>One subject's states at the steps 0 to <see cref="LastStep"/>.</summary>
    private static string[] SimulatePath(Random random)
    {
        List<string> path = [];
        string state = "well";
        while (path.Count <= LastStep)
        {
            (int steps, string next) = DrawStay(state, random);
            path.AddRange(Enumerable.Repeat(state, steps));
            state = next;
        }

        return [.. path.Take(LastStep + 1)];
    }

    private static (int Steps, string Next) DrawStay(string state, Random random) =>
        state switch
        {
            "well" => (1 + (int)Weibull.Sample(random, shape: 1.5, scale: 12), "ill"),
            "ill" => (1 + (int)LogNormal.Sample(random, mu: 1.7, sigma: 0.6), random.NextDouble() < 0.7 ? "well" : "dead"),
            _ => (LastStep + 1, "dead"),
        };

    private static IEnumerable<Visit> Observe(int id, string[] path, Random random)
    {
        bool dies = path[^1] == "dead";
        int stepsAlive = dies ? Array.IndexOf(path, "dead") : path.Length;
        for (int time = 0; time < stepsAlive; time += random.Next(3, 13))
        {
            yield return new Visit(id, time, path[time]);
        }

        // Those alive at the end are all seen then. Otherwise a death after the last visit would be known, and survival would not.
        int lastSeen = dies ? stepsAlive : LastStep;
        yield return new Visit(id, lastSeen, path[lastSeen]);
    }

    /// <summary>A row of the table that is read. The properties name the columns.</summary>
    private sealed record Visit(int Id, int Time, string State);

    private readonly record struct Cell(int Time, string State);

    private sealed record Result(Accuracy AsPanel, Accuracy AsExactTimes);

    /// <summary>The share of a forecast's intervals that hold the truth, and the largest error of its means.</summary>
    private sealed record Accuracy(double Coverage, double MaxError)
    {
        public static Accuracy Mean(Accuracy[] all) => new(all.Average(one => one.Coverage), all.Average(one => one.MaxError));
    }
}
