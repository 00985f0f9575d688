using MathNet.Numerics.Distributions;
using Sojourn.IO;

namespace Sojourn.Validation;

/// <summary>Hidden states and visits, on data whose truth is known.</summary>
internal static class HiddenStudy
{
    /// <summary>100,000 steps in three normal states with gamma stays, beside a smoother written here that is given the true laws.</summary>
    public static bool Decoding()
    {
        (int[] states, double[] values) = GammaStays.Simulate(100_000, new Random(1));
        SemiMarkovModel model = SemiMarkovModel.FitHidden(Series.FromValues(values), new() { States = 3 });
        DecodedRow[][] steps = [.. model.Decode().Chunk(3)];
        double Share(IEnumerable<int> decoded) => 100.0 * decoded.Zip(states).Count(pair => pair.First == pair.Second) / states.Length;
        double own = Share(steps.Select(rows => Array.IndexOf(rows, rows.MaxBy(row => row.Probability)))),
            ideal = Share(GammaStays.Smooth(values));
        Console.WriteLine("| Likeliest state | Likeliest path | Given the true laws | R-hat | Effective samples |\n|---|---|---|---|---|");
        Console.WriteLine(
            $"| {own:F2}% | {Share(steps.Select(rows => Array.FindIndex(rows, row => row.State == row.Likeliest))):F2}% | {ideal:F2}% | {model.Convergence!.RHat:F3} | {model.Convergence.EffectiveSamples:F0} |"
        );
        return ideal - own <= 0.3;
    }

    /// <summary>200 subjects who fall ill, recover or die, seen every 3 to 12 steps. The truth is the share in each state among a million paths.</summary>
    public static bool Panel()
    {
        const int Replicates = 20;
        int[] times = [3, 6, 12, 24, 36];
        var many = new Random(0);
        Dictionary<(int, string), double> truth = Enumerable
            .Range(0, 1_000_000)
            .Select(_ => Life(many))
            .SelectMany(path => times.Select(time => (time, path[time])))
            .CountBy(cell => cell)
            .ToDictionary(cell => cell.Key, cell => cell.Value / 1e6);
        double[][] results =
        [
            .. ParallelEnumerable
                .Range(1, Replicates)
                .Select(replicate =>
                {
                    var random = new Random(replicate);
                    var rows = Enumerable
                        .Range(0, 200)
                        .SelectMany(id =>
                            Visits(Life(random), random)
                                .Select(visit => new
                                {
                                    id,
                                    time = visit.Time,
                                    state = visit.State,
                                })
                        )
                        .ToArray();
                    SemiMarkovModel[] models =
                    [
                        SemiMarkovModel.FitHidden(
                            SeriesReader.FromRows(rows),
                            new()
                            {
                                Panel = true,
                                Exact = ["dead"],
                                Allow = [("well", "ill"), ("ill", "well"), ("ill", "dead")],
                                Threads = 1,
                                Chains = 2,
                            }
                        ),
                        SemiMarkovModel.Fit(HistoryReader.FromRows(rows), new() { Threads = 1 }),
                    ];
                    return models
                        .SelectMany(model =>
                        {
                            ForecastRow[] cells =
                            [
                                .. model
                                    .Forecast(Start.From("well"), 36, new() { Threads = 1 })
                                    .Where(row => times.Contains((int)row.Time)),
                            ];
                            double Truth(ForecastRow row) => truth.GetValueOrDefault(((int)row.Time, row.State));
                            return (double[])
                                [
                                    cells.Average(row => row.Lower <= Truth(row) && Truth(row) <= row.Upper ? 1.0 : 0),
                                    cells.Max(row => Math.Abs(row.Mean - Truth(row))),
                                ];
                        })
                        .ToArray();
                }),
        ];
        double[] means = [.. Enumerable.Range(0, 4).Select(column => 100 * results.Average(result => result[column]))];
        Console.WriteLine(
            $"| Visits read as | Bands that hold the truth | Largest error, in points |\n|---|---|---|\n| `--panel` | {means[0]:F1}% | {means[1]:F1} |\n| exact times | {means[2]:F1}% | {means[3]:F1} |"
        );
        return means[0] >= 88 && means[2] < 70;
    }

    private static string[] Life(Random random)
    {
        var path = new List<string>();
        for (
            string state = "well";
            path.Count <= 40;
            state =
                    state == "well" ? "ill"
                    : state == "ill" && random.NextDouble() < 0.7 ? "well"
                    : "dead"
        )
        {
            path.AddRange(
                Enumerable.Repeat(
                    state,
                    state == "dead" ? 41 : 1 + (int)(state == "well" ? Weibull.Sample(random, 1.5, 12) : LogNormal.Sample(random, 1.7, 0.6))
                )
            );
        }

        return [.. path.Take(41)];
    }

    private static IEnumerable<(int Time, string State)> Visits(string[] path, Random random)
    {
        int death = Array.IndexOf(path, "dead");
        for (int time = 0; time < (death < 0 ? path.Length : death); time += random.Next(3, 13))
        {
            yield return (time, path[time]);
        }

        // Those alive at the end are all seen then. Otherwise a death after the last visit would be known, and survival would not.
        yield return death < 0 ? (path.Length - 1, path[^1]) : (death, "dead");
    }
}
