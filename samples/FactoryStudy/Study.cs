using Sojourn;
using Sojourn.Processes;
using Sojourn.Reporting;
using static System.FormattableString;

namespace FactoryStudy;

/// <summary>How large the study is. The defaults are the paper's.</summary>
internal sealed record StudySize(int Draws = 500, int Paths = 100_000, int Replicates = 10_000)
{
    public int[] Lengths { get; init; } = [10, 100, 1_000, 10_000];

    public long Steps => 1_000 + (100L * Paths) + ((long)Replicates * Lengths.Sum());
}

internal static class Study
{
    private const int LongestStay = 20,
        Horizon = 100;

    public static void Run(string folder, StudySize size)
    {
        Directory.CreateDirectory(folder);
        string[] history = [.. Factory.Truth.Simulate(Start.From("1"), horizon: 1_000)[0].Steps];
        foreach (
            (string name, (string svg, List<string> csv)) in new[]
            {
                ("posterior", Posterior(history, size)),
                ("predictive", Predictive(history, size)),
                ("distances", Distances(size)),
            }
        )
        {
            File.WriteAllText(Path.Combine(folder, name + ".svg"), svg);
            File.WriteAllLines(Path.Combine(folder, name + ".csv"), csv);
        }
    }

    /// <summary>Section 7.3: draws of F² for each precision c and each length M of history.</summary>
    private static (string, List<string>) Posterior(string[] history, StudySize size)
    {
        List<string> csv = ["c,M,time,truth,mean,lower,upper"];
        var panels = new List<Chart>();
        foreach (double c in (double[])[0.1, 1, 10])
        {
            foreach (int m in (int[])[0, 100, 1_000])
            {
                BetaStacyProcess posterior = SemiMarkovModel
                    .FromPrior(Factory.Prior(c))
                    .Conjugate()
                    .Update(history.Take(m + 1))
                    .Holding("2")!;
                HoldingLaw[] draws = [.. Enumerable.Range(0, size.Draws).Select(seed => posterior.Draw(seed))];
                panels.Add(
                    draws
                        .Aggregate(new Chart(Invariant($"c = {c}, M = {m:N0}"), "days in state 2", "F²"), (chart, draw) => chart.WithLine(
                                Distribution(draw),
                                new()
                                {
                                    Label = "draws",
                                    Colour = 1,
                                    Faint = true,
                                    Steps = true,
                                }
                            ))
                        .WithLine(
                            Distribution(Factory.Malfunction),
                            new()
                            {
                                Label = "truth",
                                Colour = 0,
                                Steps = true,
                            }
                        )
                        .WithLine(Distribution(posterior.Centre), new() { Label = "posterior mean", Steps = true })
                );
                for (int t = 1; t <= LongestStay; t++)
                {
                    double[] values = [.. draws.Select(draw => 1 - draw.Survival(t)).Order()];
                    csv.Add(
                        Invariant(
                            $"{c},{m},{t},{1 - Factory.Malfunction.Survival(t)},{1 - posterior.Centre.Survival(t)},{At(values, 0.025)},{At(values, 0.975)}"
                        )
                    );
                }
            }
        }

        return (Chart.Grid(3, panels), csv);
    }

    /// <summary>Section 7.4: the next 100 days, by counting paths and by Sojourn's solver.</summary>
    private static (string, List<string>) Predictive(string[] history, StudySize size)
    {
        var model = SemiMarkovModel.Fit(Histories.FromSequence(history), new FitOptions { Prior = Factory.Prior(1) });
        var oneThread = new DrawOptions { Threads = 1 };
        var rows = model
            .Forecast(null, Horizon, oneThread)
            .Zip(model.ForecastByPaths(null, Horizon, size.Paths, oneThread), (solver, paths) => (solver, paths))
            .ToList();
        Dictionary<string, double> limit = Factory.LimitingLaw();
        var chart = new Chart("Predictive probabilities after 1,000 days", "days ahead", "probability");
        foreach ((int colour, string state) in model.States.Index())
        {
            var own = rows.FindAll(row => row.solver.State == state && row.solver.Time > 0);
            chart = chart.WithBand(
                own.Select(row => (row.solver.Time, row.solver.Mean, row.solver.Lower, row.solver.Upper)),
                new() { Label = $"state {state}: solver, 95% band", Colour = colour }
            );
        }

        foreach (string state in model.States)
        {
            chart = chart
                .WithLine(
                    rows.Where(row => row.paths.State == state && row.paths.Time > 0).Select(row => (row.paths.Time, row.paths.Mean)),
                    new() { Label = "counted paths" }
                )
                .WithLine(
                    [(1, limit[state]), (Horizon, limit[state])],
                    new() { Label = "limiting law of the true process", Dashed = true }
                );
        }

        return (
            chart.ToSvg(),
            [
                "time,state,paths,paths_mcse,solver,solver_mcse,lower,upper,limit",
                .. rows.Select(row =>
                    Invariant(
                        $"{row.solver.Time},{row.solver.State},{row.paths.Mean},{row.paths.Mcse},{row.solver.Mean},{row.solver.Mcse},{row.solver.Lower},{row.solver.Upper},{limit[row.solver.State]}"
                    )
                ),
            ]
        );
    }

    /// <summary>Section 7.5: how far each model's posterior mean of F² is from the truth, over many histories.</summary>
    private static (string, List<string>) Distances(StudySize size)
    {
        var prior = new BetaStacyProcess(Factory.Centre, 1);
        string[] models = ["beta-Stacy", "geometric"];
        Chart[] charts =
        [
            .. models.Select(model => new Chart($"The {model} model", "days of history, M", "Kolmogorov–Smirnov distance") { YMax = 0.6 }),
        ];
        List<string> csv = ["model,M,lower,first_quartile,median,third_quartile,upper"];
        foreach (int m in size.Lengths)
        {
            double[][] distances =
            [
                .. Factory
                    .Truth.Simulate(Start.From("1"), horizon: m, size.Replicates, seed: m)
                    .Select(path =>
                    {
                        (int[] ended, int[] open) = path.StaysIn("2");
                        return new[]
                        {
                            Distance(prior.Update(ended, open).Centre),
                            Distance(new GeometricStays().Update(ended, open).Centre),
                        };
                    }),
            ];
            for (int model = 0; model < models.Length; model++)
            {
                double[] values = [.. distances.Select(pair => pair[model]).Order()];
                charts[model] = charts[model].WithBox(Invariant($"{m:N0}"), values, new() { Colour = 5 });
                csv.Add(
                    Invariant(
                        $"{models[model]},{m},{At(values, 0.025):F4},{At(values, 0.25):F4},{At(values, 0.5):F4},{At(values, 0.75):F4},{At(values, 0.975):F4}"
                    )
                );
            }
        }

        return (Chart.Grid(2, charts), csv);
    }

    private static IEnumerable<(double, double)> Distribution(HoldingLaw law) =>
        Enumerable.Range(0, LongestStay + 1).Select(t => ((double)t, 1 - law.Survival(t)));

    private static double Distance(HoldingLaw estimate) =>
        Enumerable.Range(1, LongestStay).Max(t => Math.Abs(estimate.Survival(t) - Factory.Malfunction.Survival(t)));

    private static double At(double[] sorted, double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
}
