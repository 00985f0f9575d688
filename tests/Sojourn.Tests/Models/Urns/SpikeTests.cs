using Sojourn.IO;
using Sojourn.Models.Urns;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The generator of tickets.csv abandons a waiting ticket at 168 hours.</summary>
public class SpikeTests
{
    private static readonly SemiMarkovModel Tickets = ModelFile.Fit(
        [Files.Example("tickets.csv")],
        new ReadOptions { Step = Duration.Parse("1h"), Until = new DateOnly(2025, 4, 1) }
    );

    private static readonly Start Waiting = Start.From("waiting");
    private static readonly Answer<ForecastRow> AcrossDeadline = Tickets.Forecast(Waiting, 170);

    /// <summary>Expected: the generator's log-normal reply outlasts the deadline with probability 0.176.</summary>
    [Fact]
    public void A_deadline_is_kept_with_its_exit()
    {
        Assert.Contains(Tickets.Notes, note => note.Text.Contains("'waiting' end after exactly 7 days"));
        Assert.InRange(HazardAtDeadline(Tickets), 0.98, 1);
        TransitionRow abandoned = Tickets.Transitions().Single(row => row.To == "abandoned");
        Assert.InRange(0.176, abandoned.Lower, abandoned.Upper);
    }

    [Fact]
    public void A_saved_model_gives_the_same_forecast_across_a_deadline()
    {
        using var scratch = new Scratch();
        ModelFile.Save(Tickets, scratch["model.json"]);

        Assert.Equal(AcrossDeadline, ModelFile.Load(scratch["model.json"]).Forecast(Waiting, 170));
    }

    /// <summary>Expected: the solver's forecast, within 4.5 standard errors of a share of one half.</summary>
    [Fact]
    public void Paths_agree_with_the_solver_across_a_deadline()
    {
        Answer<PathShareRow> counted = Tickets.ForecastByPaths(Waiting, 170, 10_000);

        Assert.All(AcrossDeadline.Zip(counted), pair => Near(pair.First.Mean, pair.Second.Mean, 0.0225));
    }

    /// <summary>Expected: the posterior mean of a Beta(½, ½) hazard, from the stays at risk.</summary>
    [Fact]
    public void A_spike_amid_a_smooth_distribution_is_not_shrunk()
    {
        HoldingRow row = Fit(WithSpikeAt30(extraStays: 60)).Holding(30, new() { Draws = 8 })[29];

        Near((row.Ended + 0.5) / (row.AtRisk + 1), row.Hazard, 1e-9);
    }

    [Fact]
    public void Weibull_stays_have_no_spike()
    {
        var random = new Random(1);
        Stay DrawStay(double shape) => new("a", (int)Math.Ceiling(30 * Math.Pow(-Math.Log(random.NextDouble()), 1 / shape)), "b");

        Assert.All([0.5, 1, 4], shape => Assert.Empty(SpikesOf(Enumerable.Range(0, 20_000).Select(_ => DrawStay(shape)))));
    }

    /// <summary>Expected: docs/methods.md asks that ten stays end outside all spikes.</summary>
    [Fact]
    public void Stays_of_one_length_have_no_spike() => Assert.Empty(SpikesOf(Enumerable.Repeat(new Stay("a", 9, "b"), 100)));

    [Fact]
    public void A_given_centre_that_blurs_a_deadline_brings_a_warning()
    {
        SemiMarkovModel model = TicketsUnder(new StatePrior { Holding = HoldingLaw.Geometric(0.0125) });

        Assert.Contains(model.Notes, note => note.IsWarning && note.Text.Contains("exactly 7 days"));
    }

    [Fact]
    public void A_low_precision_keeps_a_deadline() =>
        Assert.InRange(HazardAtDeadline(TicketsUnder(new StatePrior { Precision = 0.1 })), 0.99, 1);

    [Fact]
    public void Groups_that_blur_a_spike_bring_a_warning()
    {
        Stay[] stays = WithSpikeAt30(extraStays: 30);
        var rows = stays.Select((stay, i) => new { stay.State, Duration = stay.Steps, stay.Next, Site = $"{i % 2}" });

        SemiMarkovModel model = SemiMarkovModel.Fit(HistoryReader.FromRows(rows, new() { By = "Site" }));

        Assert.Contains(model.Notes, note => note.IsWarning && note.Text.Contains("exactly 30"));
    }

    private static SemiMarkovModel TicketsUnder(StatePrior waiting) =>
        SemiMarkovModel.Fit(Tickets.Data, new() { Prior = Prior(("waiting", waiting)) });

    private static double HazardAtDeadline(SemiMarkovModel tickets) =>
        tickets.Holding(options: new() { Draws = 8 }).Last(row => row.State == "waiting").Hazard;

    private static int[] SpikesOf(IEnumerable<Stay> stays) => ((UrnPosterior)Fit(stays).Model.Kernel[0]).Prior.Spikes;

    /// <summary>400 evenly spaced quantiles of a geometric distribution, and some more stays of 30 steps.</summary>
    private static Stay[] WithSpikeAt30(int extraStays) =>
        [
            .. Enumerable.Range(0, 400).Select(i => new Stay("a", (int)Math.Ceiling(-40 * Math.Log((i + 0.5) / 400)), "b")),
            .. Enumerable.Repeat(new Stay("a", 30, "b"), extraStays),
        ];
}
