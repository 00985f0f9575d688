using Sojourn.Estimation;
using Sojourn.Processes;
using Sojourn.Questions;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Cases/tiny.csv under Cases/tiny-prior.json, solved on paper and by enumeration in exact fractions.</summary>
public class WorkedCaseTests
{
    private static readonly Dictionary<string, double[]> Hazards = new()
    {
        ["up"] = [13.0 / 30, 71.0 / 170, 0.3, 0.3, 0.3],
        ["degraded"] = [8.0 / 25, 21.0 / 170, 647.0 / 990, 0.3, 0.3],
        ["down"] = [8.0 / 15, 0.3, 0.3, 0.3, 0.3],
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Mean_hazards_are_the_fractions_worked_on_paper(bool shuffled)
    {
        using var scratch = new Scratch();
        string[] lines = File.ReadAllLines(Files.Case("tiny.csv"));
        new Random(3).Shuffle(lines.AsSpan(1, shuffled ? lines.Length - 1 : 0));
        var rows = Tool.Csv(
            "show",
            scratch.Write("tiny.csv", string.Join('\n', lines)),
            "--prior",
            Files.Case("tiny-prior.json"),
            "--table",
            "holding",
            "--horizon",
            "5"
        );
        Assert.Equal(15, rows.Count);
        Assert.All(rows, row => Near(Hazards[row["state"]][(int)row.Number("time") - 1], row.Number("hazard"), 1e-15));
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(200_000)]
    public void Every_start_meets_the_enumerated_forecast(int draws)
    {
        var starts = Files.Read(Files.Case("tiny-forecast.csv")).GroupBy(row => row["start"]).ToList();
        Assert.Equal(3, starts.Count);
        foreach (var start in starts)
        {
            var rows = Tool.Csv([
                    "forecast",
                    Files.Case("tiny.csv"),
                    "--prior",
                    Files.Case("tiny-prior.json"),
                    "--horizon",
                    "8",
                    "--draws",
                    $"{draws}",
                    .. start.Key.Split(' '),
                ])
                .ToDictionary(row => (row["time"], row["state"]));
            Assert.Equal(start.Count(), rows.Count);
            Assert.All(start, expected =>
            {
                Row row = rows[(expected["time"], expected["state"])];
                Near(expected.Number("mean"), row.Number("mean"), (4.5 * row.Number("mcse")) + 1e-12, start.Key);
            });
        }
    }

    [Fact]
    public void Solving_at_the_posterior_means_would_be_caught()
    {
        SemiMarkovModel model = Tiny;
        double shortcut = DrawEngine.AtMeans(
            new Occupancy(
                Starts.Resolve(model.Model, Start.From("down"), [], default),
                [
                    [1],
                ],
                8
            )
        )[8];
        ForecastRow row = model
            .Forecast(Start.From("down"), 8, new DrawOptions { Draws = 200_000 })
            .Single(row => row is { Time: 8, State: "down" });
        Near(0.1903, shortcut, 5e-5);
        Assert.True(shortcut - row.Mean > 20 * row.Mcse);
    }

    [Fact]
    public void The_spread_of_means_over_seeds_agrees_with_mcse()
    {
        foreach (var (model, start) in new[] { (Tiny, Start.From("down")), (Pumps, Start.From("degraded")) })
        {
            ForecastRow[] rows =
            [
                .. Enumerable
                    .Range(0, 400)
                    .Select(seed =>
                        model.Forecast(
                            start,
                            8,
                            new DrawOptions
                            {
                                Seed = seed,
                                Draws = 500,
                                Threads = 1,
                            }
                        )[^2]
                    ),
            ];

            // The ratio of a sample's standard deviation to the true one has a standard error of 1/√(2·399) = 0.035.
            Near(1, Math.Sqrt(rows.Select(row => row.Mean).ToList().Variance() / rows.Average(row => row.Mcse * row.Mcse)), 0.12);
        }
    }

    [Fact]
    public void The_posterior_has_the_parameters_of_Theorem_4_1()
    {
        SemiMarkovBetaStacy<string> posterior = Tiny.Conjugate();
        Assert.Equal(
            (2, 2, 4),
            (posterior.Next("degraded").Mass("up"), posterior.Next("degraded").Mass("down"), posterior.Next("degraded").TotalMass)
        );

        // Of the stays in degraded, of 1, 3 and more than 2 steps, two outlast step 2.
        BetaStacyProcess holding = posterior.Holding("degraded");
        double survival = (1 - (8.0 / 25)) * (1 - (21.0 / 170));
        Near(survival, holding.Centre.Survival(2), 1e-15);
        Near(((2 * 0.49) + 2) / survival, holding.Precision(2), 1e-13);
        Near(647.0 / 990 / 2, posterior.Kernel("degraded", 2, "down"), 1e-15);
        Near(343.0 / 990, posterior.Kernel("degraded", 2, "degraded"), 1e-15);
    }

    [Fact]
    public void An_age_of_9000_has_the_centring_laws_hazard()
    {
        Tool run = Tool.Succeeds(
            "forecast",
            Files.Case("tiny.csv"),
            "--prior",
            Files.Case("tiny-prior.json"),
            "--from",
            "up",
            "--elapsed",
            "9000",
            "--horizon",
            "20",
            "--format",
            "csv"
        );
        Row row = Files.Parse(run.Output).Single(row => row["time"] == "1" && row["state"] == "degraded");
        Near(0.3, row.Number("mean"), 1e-15);
        Assert.Equal(0, row.Number("mcse"));
        Assert.DoesNotContain("NaN", run.Output);
        Assert.Contains("warning: No stay in 'up' was seen beyond 2", run.Error);
    }
}
