using MathNet.Numerics.Distributions;
using Sojourn.IO;

namespace Sojourn.Validation;

/// <summary>Covariates and groups on simulated stays. A held-out loss is here the expected loss of a new stay under the true law.</summary>
internal static class RegressionStudy
{
    private const int Longest = 60;
    private static readonly double[] TrueEffects = [0.5, -0.7];
    private static readonly FitOptions OneThread = new() { Threads = 1 };
    private static readonly DrawOptions FewDraws = new() { Threads = 1, Draws = 200 };

    /// <summary>Proportional hazards on a two-humped baseline, with a normal and a binary covariate and some stays left open.</summary>
    public static bool Effects()
    {
        Console.WriteLine(
            "| Stays | Coverage, numeric | Coverage, binary | Loss | Weibull regression | The true law |\n|---|---|---|---|---|---|"
        );
        bool met = true;
        foreach (int stays in (int[])[100, 1000])
        {
            double[][] results =
            [
                .. ParallelEnumerable.Range(0, 300).Select(replicate => OneRegression(stays, new Random((1000 * stays) + replicate))),
            ];
            double[] means = [.. Enumerable.Range(0, 5).Select(column => results.Average(result => result[column]))];
            met &= means[..2].All(share => share is >= 0.9 and <= 0.99) && means[2] < means[3] - 0.05;
            Console.WriteLine($"| {stays} | {100 * means[0]:F1}% | {100 * means[1]:F1}% | {means[2]:F3} | {means[3]:F3} | {means[4]:F3} |");
        }

        return met;
    }

    /// <summary>40 groups of 12 stays, whose hazards differ by a log-normal factor with a standard deviation of 0.4.</summary>
    public static bool Groups()
    {
        double[][] results =
        [
            .. ParallelEnumerable
                .Range(0, 20)
                .Select(replicate =>
                {
                    var random = new Random(replicate);
                    Func<int, double>[] laws = [.. Enumerable.Range(0, 40).Select(_ => Shifted(Normal.Sample(random, 0, 0.4)))];
                    Observation[] rows =
                    [
                        .. Enumerable.Range(0, 40 * 12).Select(id => Observe(id, laws[id % 40], random) with { Site = id % 40 }),
                    ];
                    (SemiMarkovModel grouped, Func<int, double> pooled) = (
                        Fit(rows, new ReadOptions { By = "Site" }),
                        SurvivalOf(Fit(rows, new()))
                    );
                    return (double[])
                        [
                            laws.Select((law, site) => Loss(law, SurvivalOf(grouped.Group($"{site}")))).Average(),
                            laws.Average(law => Loss(law, pooled)),
                            laws.Select((law, site) => Loss(law, SurvivalOf(Fit(rows.Where(row => row.Site == site), new())))).Average(),
                        ];
                }),
        ];
        int wins = results.Count(result => result[0] < Math.Min(result[1], result[2]));
        Console.WriteLine("| `--by` | One pooled fit | Separate fits | `--by` best |\n|---|---|---|---|");
        Console.WriteLine(
            $"| {string.Join(" | ", Enumerable.Range(0, 3).Select(column => $"{results.Average(result => result[column]):F3}"))} | {wins} of {results.Length} |"
        );
        return wins >= 15;
    }

    /// <summary>A treatment with a log ratio of 0.3, given to half of 12 sites of 100 stays, whose own log ratios have a standard deviation of 0.5.</summary>
    public static bool Sites()
    {
        (bool Effect, bool Site)[] results =
        [
            .. ParallelEnumerable
                .Range(0, 200)
                .Select(replicate =>
                {
                    var random = new Random(replicate);
                    Func<int, double>[] laws =
                    [
                        .. Enumerable.Range(0, 12).Select(site => Shifted(Normal.Sample(random, 0.3 * (site % 2), 0.5))),
                    ];
                    SemiMarkovModel model = Fit(
                        Enumerable.Range(0, 1200).Select(id => Observe(id, laws[id % 12], random) with { Site = id % 12, Z = id % 2 }),
                        new ReadOptions { By = "Site", Covariates = ["Z"] }
                    );
                    (EffectRow effect, HoldingRow site) = (
                        model.Effects(new DrawOptions { Threads = 1 })[0],
                        model.Given(("Site", 0), ("Z", 0)).Holding(10, new DrawOptions { Threads = 1 })[^1]
                    );
                    return (effect is { Lower: <= 0.3, Upper: >= 0.3 }, site.Lower <= laws[0](10) && laws[0](10) <= site.Upper);
                }),
        ];
        double[] shares = [results.Average(result => result.Effect ? 100.0 : 0), results.Average(result => result.Site ? 100.0 : 0)];
        Console.WriteLine($"| Coverage of the effect | Of one site's survival |\n|---|---|\n| {shares[0]:F1}% | {shares[1]:F1}% |");
        return shares.All(share => share is >= 90 and <= 99);
    }

    /// <summary>The cross-validated loss of check, with and without three columns of noise, which are constant within a subject; the mean over ten sets of them.</summary>
    public static bool Noise()
    {
        string? shared = Environment.GetEnvironmentVariable("SOJOURN_SHARED");
        List<(string Path, ReadOptions Options)> files = [("examples/patients.csv", new()), ("examples/pumps.csv", new())];
        files.AddRange(
            shared is null
                ? []
                :
                [
                    ($"{shared}/data/icu-events.csv", new()),
                    ($"{shared}/data/liver-events.csv", new()),
                    ($"{shared}/data/careers-wide.csv", new() { Columns = ("Jul.93", "Jun.99") }),
                ]
        );
        Console.WriteLine("| Data | Loss | With noise | Cost |\n|---|---|---|---|");
        bool met = true;
        foreach ((string path, ReadOptions options) in files)
        {
            double CrossValidated(int seed, string[] covariates) =>
                SemiMarkovModel
                    .Fit(HistoryReader.FromStream(WithNoise(path, new Random(seed)), options with { Covariates = covariates }))
                    .Check(null, new DrawOptions { Draws = 100 })
                    .Scores[0]
                    .Value;
            (double plain, double noisy) = (
                CrossValidated(0, []),
                Enumerable.Range(1, 10).Average(seed => CrossValidated(seed, ["n1", "n2", "n3"]))
            );
            met &= noisy - plain <= 0.01;
            Console.WriteLine($"| {Path.GetFileName(path)} | {plain:F4} | {noisy:F4} | {noisy - plain:F4} |");
        }

        return met;
    }

    private static MemoryStream WithNoise(string path, Random random)
    {
        var noise = new Dictionary<string, string>();
        string NoiseOf(string subject) =>
            noise.TryGetValue(subject, out string? known)
                ? known
                : noise[subject] = $"{Normal.Sample(random, 0, 1):F3},{random.NextDouble():F3},{"ab"[random.Next(2)]}";
        return new MemoryStream(
            System.Text.Encoding.UTF8.GetBytes(
                string.Join('\n', File.ReadLines(path).Select((line, i) => $"{line},{(i == 0 ? "n1,n2,n3" : NoiseOf(line.Split(',')[0]))}"))
            )
        );
    }

    private static double[] OneRegression(int stays, Random random)
    {
        Func<int, double> Law(double x, int z) => Shifted((TrueEffects[0] * x) + (TrueEffects[1] * z));
        (double X, int Z) Subject() => (Normal.Sample(random, 0, 1), random.Next(2));
        Observation[] rows =
        [
            .. Enumerable
                .Range(0, stays)
                .Select(id => (id, own: Subject()))
                .Select(row => Observe(row.id, Law(row.own.X, row.own.Z), random) with { X = row.own.X, Z = row.own.Z }),
        ];
        SemiMarkovModel model = Fit(rows, new ReadOptions { Covariates = ["X", "Z"] });
        var weibull = new WeibullRegression([.. rows.Select(row => (row.Duration, row.Next is not null, (double[])[row.X, row.Z]))]);
        (double X, int Z)[] fresh = [.. Enumerable.Range(0, 4).Select(_ => Subject())];
        return
        [
            .. model
                .Effects(new DrawOptions { Threads = 1 })
                .Zip(TrueEffects, (row, truth) => row.Lower <= truth && truth <= row.Upper ? 1.0 : 0),
            fresh.Average(own => Loss(Law(own.X, own.Z), SurvivalOf(model.Given(("X", own.X), ("Z", own.Z))))),
            fresh.Average(own => Loss(Law(own.X, own.Z), step => weibull.Survival(step, [own.X, own.Z]))),
            fresh.Average(own => Loss(Law(own.X, own.Z), Law(own.X, own.Z))),
        ];
    }

    private static Func<int, double> Shifted(double logRatio) =>
        step => Math.Pow(Math.Max(0, TrueLaws.TwoHumped(step)), Math.Exp(logRatio));

    private static Observation Observe(int id, Func<int, double> survival, Random random)
    {
        (int length, int seen) = (survival.StepAt(random.NextDouble()), random.Next(1, 80));
        return new Observation(id, "a", Math.Min(length, seen), length <= seen ? "b" : null);
    }

    private static SemiMarkovModel Fit(IEnumerable<Observation> rows, ReadOptions options) =>
        SemiMarkovModel.Fit(HistoryReader.FromRows(rows, options), OneThread);

    private static Func<int, double> SurvivalOf(SemiMarkovModel model)
    {
        Answer<HoldingRow> rows = model.Holding(Longest, FewDraws);
        return step => step == 0 ? 1 : rows[step - 1].Survival;
    }

    /// <summary>The expected negative log probability of a stay's length, which is watched for up to <see cref="Longest"/> steps.</summary>
    private static double Loss(Func<int, double> truth, Func<int, double> model)
    {
        static double Mass(Func<int, double> survival, int step) => survival(step - 1) - (step > Longest ? 0 : survival(step));
        return -Enumerable.Range(1, Longest + 1).Sum(step => Mass(truth, step) * Math.Log(Math.Max(1e-300, Mass(model, step))));
    }

    private sealed record Observation(int Id, string State, int Duration, string? Next, double X = 0, int Z = 0, int Site = 0);
}
