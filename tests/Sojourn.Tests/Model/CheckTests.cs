using Sojourn.Checking;
using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Questions;
using Sojourn.Solvers;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>One data set of each kind. validation/ measures the rates over many.</summary>
public class CheckTests
{
    private static readonly DrawOptions Few = new() { Draws = 100 };

    [Theory]
    [InlineData("PreviousState", "p_previous_state", "previous state")]
    [InlineData("SubjectsDiffer", "p_subjects_differ", "ReadOptions.By")]
    [InlineData("Drift", "p_drift", "HistoryOptions.HalfLife")]
    public void A_planted_fault_is_found_and_its_cure_named(string fault, string metric, string cure)
    {
        CheckResult result = SemiMarkovModel.Fit(PlantedFaults.Generate(Enum.Parse<Fault>(fault), seed: 1, subjects: 100)).Check(null, Few);
        Assert.InRange(Score(result, metric), 0, 0.001);
        Assert.Contains(result.Verdicts, verdict => verdict.IsConcern && verdict.Text.Contains(cure));
    }

    [Fact]
    public void On_Markov_data_a_Markov_chain_is_as_good_and_otherwise_not()
    {
        Assert.Contains(
            "a Markov chain is as good",
            SemiMarkovModel.Fit(PlantedFaults.Generate(Fault.Markov, 1)).Check(null, Few).Verdicts[0].Text
        );
        CheckResult sound = SemiMarkovModel.Fit(PlantedFaults.Generate(Fault.None, 1)).Check(null, Few);
        Assert.Contains("beats a Markov chain", sound.Verdicts[0].Text);
        Assert.InRange(Score(sound, "calibration_error"), 0, 0.06);
        Assert.InRange(Score(sound, "prior_shift"), 0, 0.02);
    }

    [Fact]
    public void Where_Weibull_stays_win_the_time_in_a_state_is_not_said_to_tell_little()
    {
        // The true stays are Weibull, and this prior holds them to a geometric law.
        var stubborn = new StatePrior { Holding = HoldingLaw.Geometric(0.2), Precision = 1e9 };
        SemiMarkovPrior prior = Prior(("0", stubborn), ("1", stubborn), ("2", stubborn));
        Verdict verdict = SemiMarkovModel.Fit(PlantedFaults.Generate(Fault.None, 1), new() { Prior = prior }).Check(null, Few).Verdicts[0];
        Assert.Contains("Weibull stays predict better than either", verdict.Text);
    }

    [Fact]
    public void One_history_is_checked_by_blocks_of_time_and_few_stays_lean_on_the_prior()
    {
        CheckResult single = SemiMarkovModel.Fit(PlantedFaults.Generate(Fault.None, 1, subjects: 1, watched: 4000)).Check(null, Few);
        Assert.Contains("stretches of time", single.Verdicts[0].Text);
        Assert.Contains("from then and later", single.Verdicts[1].Text);
        Assert.True(ModelOf("tiny.csv").Check().Verdicts[^1].IsConcern);
    }

    [Fact]
    public void Nothing_after_the_cut_off_reaches_the_backtests_fit()
    {
        // Until time 100 every stay in a lasts 5 steps and leads to b. Later ones last 3 and lead to c, which could not have been foreseen.
        StateEvent[] events =
        [
            .. Enumerable
                .Range(0, 250)
                .SelectMany(id =>
                    Enumerable
                        .Range(0, 30)
                        .SelectMany(cycle =>
                            (10 * cycle) + (id % 10) is int start && start >= 96
                                ? new StateEvent[] { new($"{id}", start, "a"), new($"{id}", Math.Max(101, start + 3), "c") }
                                : [new($"{id}", start, "a"), new($"{id}", start + 5, "b")]
                        )
                ),
        ];
        Histories data = Histories.FromEvents(events);
        CheckResult result = SemiMarkovModel.Fit(data).Check(new CheckOptions { Cutoff = 100, Horizon = 10 }, Few);
        Assert.True(Score(result, "brier") > 0.9 && Score(result, "unseen_moves") > 1000 && result.Verdicts[1].IsConcern);
        Assert.Equal(
            Histories.FromEvents(events, new HistoryOptions { Until = 100 }).Counts.Select(row => row.Steps).Order(),
            Tally
                .Sum(BacktestCases.KnownAt(data.TimedStays, 100, data.Grid).Select(stay => new Tally(stay.Key, 1)))
                .Select(tally => (int?)tally.Key.Steps)
                .Order()
        );
    }

    [Fact]
    public void Observed_occupancy_is_the_plain_share_without_censoring_and_Kaplan_Meier_with_it()
    {
        Histories whole = PlantedFaults.Generate(Fault.None, 2, subjects: 20);
        Dictionary<string, string[]> paths = whole
            .Stays.GroupBy(stay => stay.Subject)
            .ToDictionary(own => own.Key, own => own.SelectMany(stay => Enumerable.Repeat(stay.State, stay.Steps)).ToArray());
        Assert.All(SemiMarkovModel.Fit(whole).Check(null, Few).Occupancy, row =>
            Near(paths.Values.Average(path => path[(int)row.Time] == row.State ? 1 : 0), row.Observed, 1e-12)
        );

        // Of 12 at risk, 4 leave at step 2 and 4 are lost then; 2 of the other 4 leave at step 3.
        SemiMarkovModel censored = Fit(
            Enumerable
                .Range(0, 12)
                .Select(i => new Stay(
                    "a",
                    i < 8 ? 2
                        : i < 10 ? 3
                        : 5,
                    i is < 4 or 8 or 9 ? "b" : null
                )
                {
                    Subject = $"{i}",
                })
        );
        Near(8.0 / 12 * 2 / 4, censored.Check(null, Few).Occupancy.Single(row => row is { Time: 3, State: "a" }).Observed, 1e-12);
    }

    [Fact]
    public void A_wide_band_does_not_excuse_a_forecast_that_misses_its_own_cohort()
    {
        // Only 8 of 1,008 stays have a known start, so the band is wide. They end after about 20 steps, and the others never do.
        IEnumerable<StateEvent> events = Enumerable
            .Range(0, 1008)
            .SelectMany(id =>
                new StateEvent[] { new($"{id}", id < 8 ? 1 : 0, "a"), new($"{id}", id < 8 ? 5 + (5 * id) : 40, id < 8 ? "b" : "a") }
            );
        Assert.Contains(
            SemiMarkovModel.Fit(Histories.FromEvents(events, new HistoryOptions { UnderWay = 0 })).Check(null, Few).Verdicts,
            verdict => verdict.Question.Contains("share of subjects") && verdict.IsConcern
        );
    }

    [Fact]
    public void The_backtests_forecasts_are_the_solvers()
    {
        Position[] cells = [new(0, 9, false), new(1, 0, false), new(2, 3, true)];
        Estimate[] all = DrawEngine.Run(new EndpointOccupancy(new Origin(Pumps.Model.Kernel, cells), 25), Few, default);
        Assert.All(cells.Index(), cell => Assert.All(Enumerable.Range(0, 3), state => Near(
                    DrawEngine
                        .Run(
                            new Occupancy(
                                [new Origin(Pumps.Model.Kernel, [cell.Item])],
                                [
                                    [state],
                                ],
                                25
                            ),
                            Few,
                            default
                        )[^1]
                        .Mean,
                    all[(3 * cell.Index) + state].Mean,
                    1e-12
                )));
    }

    [Fact]
    public void The_command_gives_the_prototypes_figures_for_the_simpler_models()
    {
        var loss = Tool.Csv("check", Files.Shared("data/icu-events.csv"))
            .Where(row => row["metric"] == "loss")
            .ToDictionary(row => row["model"], row => row.Number("value"));
        Near(3.564, loss["markov"], 0.002);
        Near(3.550, loss["weibull"], 0.002);
    }

    private static SemiMarkovModel ModelOf(string name) => IO.ModelFile.Load(Files.Case(name));

    private static double Score(CheckResult result, string metric) =>
        result.Scores.Single(row => row.Model == "sojourn" && row.Metric == metric).Value;
}
