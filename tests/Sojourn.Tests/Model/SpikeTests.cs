using Sojourn.IO;
using Sojourn.Models.Urns;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class SpikeTests
{
    private static readonly SemiMarkovModel Tickets = ModelFile.Fit(
        [Files.Example("tickets.csv")],
        new ReadOptions { Step = Duration.Parse("1h"), Until = new DateOnly(2025, 4, 1) }
    );

    /// <summary>Expected: the generator abandons a ticket at 168 hours, which a log-normal reply outlasts with probability 0.176.</summary>
    [Fact]
    public void A_deadline_is_kept_with_its_exit()
    {
        Assert.Contains(Tickets.Notes, note => note.Text.Contains("'waiting' end after exactly 168 hours"));
        Assert.InRange(Tickets.Holding(options: new() { Draws = 8 }).Last(row => row.State == "waiting").Hazard, 0.98, 1);
        TransitionRow abandoned = Tickets.Transitions().Single(row => row.To == "abandoned");
        Assert.InRange(0.176, abandoned.Lower, abandoned.Upper);
    }

    [Fact]
    public void Paths_and_a_saved_model_agree_across_a_deadline()
    {
        using var scratch = new Scratch();
        ModelFile.Save(Tickets, scratch["model.json"]);
        Start start = Start.From("waiting");
        Answer<ForecastRow> solved = Tickets.Forecast(start, 170);
        Assert.Equal(solved, ModelFile.Load(scratch["model.json"]).Forecast(start, 170));

        // 4.5 standard errors of a share of one half.
        Assert.All(solved.Zip(Tickets.ForecastByPaths(start, 170, 10_000)), pair => Near(pair.First.Mean, pair.Second.Mean, 0.0225));
    }

    /// <summary>Expected: the posterior mean of a Beta(½, ½) hazard, from the stays at risk.</summary>
    [Fact]
    public void A_spike_amid_a_smooth_law_is_not_shrunk()
    {
        HoldingRow row = Fit(WithSpike(60)).Holding(30, new() { Draws = 8 })[29];
        Near((row.Ended + 0.5) / (row.AtRisk + 1), row.Hazard, 1e-9);
    }

    [Fact]
    public void Smooth_laws_and_stays_of_one_length_have_no_spike()
    {
        var random = new Random(1);
        IEnumerable<Stay> Weibull(double shape) =>
            Enumerable
                .Range(0, 20_000)
                .Select(_ => new Stay("a", (int)Math.Ceiling(30 * Math.Pow(-Math.Log(random.NextDouble()), 1 / shape)), "b"));
        Assert.All([Weibull(0.5), Weibull(1), Weibull(4), Enumerable.Repeat(new Stay("a", 9, "b"), 100)], stays =>
            Assert.Empty(((UrnPosterior)Fit(stays).Model.Kernel[0]).Prior.Spikes)
        );
    }

    [Fact]
    public void A_given_holding_law_that_blurs_a_deadline_brings_a_warning_and_a_low_precision_keeps_it()
    {
        SemiMarkovModel Under(StatePrior prior) => SemiMarkovModel.Fit(Tickets.Data, new() { Prior = Prior(("waiting", prior)) });
        Assert.Contains(Under(new() { Holding = HoldingLaw.Geometric(0.0125) }).Notes, note =>
            note.IsWarning && note.Text.Contains("exactly 168 hours")
        );
        Assert.InRange(
            Under(new() { Precision = 0.1 }).Holding(options: new() { Draws = 8 }).Last(row => row.State == "waiting").Hazard,
            0.99,
            1
        );
    }

    [Fact]
    public void Groups_that_blur_a_spike_bring_a_warning()
    {
        var rows = WithSpike(30)
            .Select(
                (stay, i) =>
                    new
                    {
                        stay.State,
                        Duration = stay.Steps,
                        stay.Next,
                        Site = $"{i % 2}",
                    }
            );
        Assert.Contains(SemiMarkovModel.Fit(HistoryReader.FromRows(rows, new() { By = "Site" })).Notes, note =>
            note.IsWarning && note.Text.Contains("exactly 30")
        );
    }

    /// <summary>The quantiles of a geometric law, and some more stays of 30 steps.</summary>
    private static Stay[] WithSpike(int extra) =>
        [
            .. Enumerable.Range(0, 400).Select(i => new Stay("a", (int)Math.Ceiling(-40 * Math.Log((i + 0.5) / 400)), "b")),
            .. Enumerable.Repeat(new Stay("a", 30, "b"), extra),
        ];
}
