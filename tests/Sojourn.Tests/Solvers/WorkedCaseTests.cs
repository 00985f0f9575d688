using Sojourn.Estimation;
using Sojourn.Processes;
using Sojourn.Questions;
using Sojourn.Solvers;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Cases/tiny.csv under Cases/tiny-prior.json, solved on paper and by enumeration in exact fractions.</summary>
public class WorkedCaseTests
{
    /// <summary>By state and step, the black balls over all balls. An urn that no stay reached keeps the prior's 0.3.</summary>
    private static readonly Dictionary<string, double[]> Hazards = new()
    {
        ["up"] = [13.0 / 30, 71.0 / 170, 0.3, 0.3, 0.3],
        ["degraded"] = [8.0 / 25, 21.0 / 170, 647.0 / 990, 0.3, 0.3],
        ["down"] = [8.0 / 15, 0.3, 0.3, 0.3, 0.3],
    };

    private static readonly string DataFile = Files.Case("tiny.csv");
    private static readonly string PriorFile = Files.Case("tiny-prior.json");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Mean_hazards_are_the_fractions_worked_on_paper(bool shuffled)
    {
        string[] lines = File.ReadAllLines(DataFile);
        if (shuffled)
        {
            new Random(3).Shuffle(lines.AsSpan(1));
        }

        using var scratch = new Scratch();
        string file = scratch.Write("tiny.csv", string.Join('\n', lines));

        List<Row> rows = Tool.Csv("show", file, "--prior", PriorFile, "--table", "holding", "--horizon", "5");

        Assert.Equal(15, rows.Count);
        foreach (Row row in rows)
        {
            int step = (int)row.Number("time");
            Near(Hazards[row["state"]][step - 1], row.Number("hazard"), 1e-15);
        }
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(200_000)]
    public void Every_start_meets_the_enumerated_forecast(int draws)
    {
        // The file's first column holds the flags of each start.
        ILookup<string, Row> byStart = Files.Read(Files.Case("tiny-forecast.csv")).ToLookup(row => row["start"]);
        string[] question = ["forecast", DataFile, "--prior", PriorFile, "--horizon", "8", "--draws", $"{draws}"];

        Assert.Equal(3, byStart.Count);
        foreach (IGrouping<string, Row> start in byStart)
        {
            var rows = Tool.Csv([.. question, .. start.Key.Split(' ')]).ToDictionary(row => (row["time"], row["state"]));
            Assert.Equal(start.Count(), rows.Count);
            foreach (Row expected in start)
            {
                Row row = rows[(expected["time"], expected["state"])];
                WithinMonteCarloError(expected.Number("mean"), row.Number("mean"), row.Number("mcse"), start.Key);
            }
        }
    }

    [Fact]
    public void Solving_at_the_posterior_means_would_be_caught()
    {
        const int Horizon = 8;
        SemiMarkovModel model = Tiny;
        Origin[] origins = Starts.Resolve(model.Model, Start.From("down"), [], default);
        int[] down = [TinyCase.NumberOf("down")];

        double atMeans = DrawEngine.AtMeans(new Occupancy(origins, [down], Horizon))[Horizon];
        Answer<ForecastRow> rows = model.Forecast(Start.From("down"), Horizon, new DrawOptions { Draws = 200_000 });

        // A path can return to "down" and draw from its urns again, so the product of their means is not the mean of the product.
        ForecastRow predictive = rows.Single(row => row is { Time: Horizon, State: "down" });
        Near(0.1903, atMeans, 5e-5);
        Assert.True(atMeans - predictive.Mean > 20 * predictive.Mcse);
    }

    [Fact]
    public void The_posterior_masses_are_those_of_Theorem_4_1()
    {
        DirichletProcess<string> next = Tiny.Conjugate().Next("degraded");

        // Each exit has the prior's mass of 1, and was taken once.
        Assert.Equal((2, 2, 4), (next.Mass("up"), next.Mass("down"), next.TotalMass));
    }

    [Fact]
    public void The_posterior_centre_and_precision_are_those_of_Theorem_4_1()
    {
        BetaStacyProcess holding = Tiny.Conjugate().Holding("degraded");

        double survival = (1 - (8.0 / 25)) * (1 - (21.0 / 170));
        Near(survival, holding.Centre.Survival(2), 1e-15);

        // The prior gives step 2 its 2·0.7² white balls. Of the stays, of 1, 3 and more than 2 steps, two outlast that step.
        double whiteBalls = (2 * 0.49) + 2;
        Near(whiteBalls / survival, holding.Precision(2), 1e-13);
    }

    [Fact]
    public void The_predictive_kernel_splits_the_worked_hazard_between_the_exits()
    {
        SemiMarkovBetaStacy<string> posterior = Tiny.Conjugate();

        // The hazard at step 3 is 647/990, and the two exits have equal masses.
        Near(647.0 / 990 / 2, posterior.Kernel("degraded", 2, "down"), 1e-15);
        Near(343.0 / 990, posterior.Kernel("degraded", 2, "degraded"), 1e-15);
    }

    [Fact]
    public void An_age_of_9000_has_the_centring_distributions_hazard()
    {
        string[] start = ["--from", "up", "--elapsed", "9000"];

        Tool run = Tool.Succeeds(["forecast", DataFile, "--prior", PriorFile, .. start, "--horizon", "20", "--format", "csv"]);

        Row firstStep = Files.Parse(run.Output).Single(row => row["time"] == "1" && row["state"] == "degraded");
        Near(TinyCase.Hazard, firstStep.Number("mean"), 1e-15);
        Assert.Equal(0, firstStep.Number("mcse"));
        Assert.DoesNotContain("NaN", run.Output);
        Assert.Contains("warning: No stay in 'up' was seen beyond 2", run.Error);
    }
}
