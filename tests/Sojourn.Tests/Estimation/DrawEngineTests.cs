using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>How posterior draws become a mean, a band and a Monte Carlo error.</summary>
public class DrawEngineTests
{
    private const int KeptDraws = 201;

    [Fact]
    public void An_answer_taken_in_several_passes_is_the_same()
    {
        var options = new DrawOptions { Draws = 300 };

        Assert.Equal(Pumps.Forecast(null, 40, options), Pumps.Forecast(null, 40, options with { StoreBytes = 50_000 }));
    }

    [Fact]
    public void The_band_and_the_mean_are_those_of_the_kept_draws()
    {
        const int Index = 31;
        Answer<ForecastRow> rows = ForecastWithKeptDraws();

        // Of 201 sorted draws, the 5% and 95% quantiles fall exactly on those numbered 10 and 190.
        double[] draws = [.. rows.DrawsOf(Index).Order()];
        Near(draws[10], rows[Index].Lower, 1e-15);
        Near(draws[190], rows[Index].Upper, 1e-15);
        Near(draws.Average(), rows[Index].Mean, 1e-14);
    }

    [Fact]
    public void The_kept_draws_of_all_states_add_up_to_1_draw_by_draw()
    {
        Answer<ForecastRow> rows = ForecastWithKeptDraws();

        // These are the three states at time 10.
        for (int draw = 0; draw < KeptDraws; draw++)
        {
            Near(1, rows.DrawsOf(30)[draw] + rows.DrawsOf(31)[draw] + rows.DrawsOf(32)[draw], 1e-14);
        }
    }

    [Fact]
    public void The_commands_raw_draws_are_those_behind_its_summary()
    {
        string[] question = ["time", Files.Case("tiny.csv"), "--from", "up", "--horizon", "9", "--draws", "50"];

        ILookup<(string, string), Row> draws = Tool.Csv([.. question, "--raw"]).ToLookup(draw => (draw["quantity"], draw["state"]));

        foreach (Row row in Tool.Csv(question))
        {
            double average = draws[(row["quantity"], row["state"])].Average(draw => draw.Number("value"));
            Near(row.Number("mean"), average, 1e-12);
        }
    }

    [Fact]
    public void The_spread_of_means_over_seeds_agrees_with_mcse_under_a_fixed_prior() => AssertSpreadIsMcse(Tiny, Start.From("down"));

    [Fact]
    public void The_spread_of_means_over_seeds_agrees_with_mcse_under_the_learned_prior() =>
        AssertSpreadIsMcse(Pumps, Start.From("degraded"));

    [Fact]
    public void Cancellation_stops_the_work() =>
        Assert.Throws<OperationCanceledException>(() => Pumps.Forecast(null, 100, null, new CancellationToken(canceled: true)));

    private static Answer<ForecastRow> ForecastWithKeptDraws() =>
        Pumps.Forecast(Start.From("degraded"), 10, new DrawOptions { Draws = KeptDraws, Level = 0.9, KeepDraws = true });

    private static void AssertSpreadIsMcse(SemiMarkovModel model, Start start)
    {
        var options = new DrawOptions { Draws = 500, Threads = 1 };
        ForecastRow[] bySeed = [.. Enumerable.Range(0, 400).Select(seed => model.Forecast(start, 8, options with { Seed = seed })[^2])];

        double observedVariance = Array.ConvertAll(bySeed, row => row.Mean).Variance();
        double claimedVariance = bySeed.Average(row => row.Mcse * row.Mcse);

        // The ratio of a sample's standard deviation to the true one has a standard error of 1/√(2·399) = 0.035.
        Near(1, Math.Sqrt(observedVariance / claimedVariance), 0.12);
    }
}
