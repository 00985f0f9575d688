using MathNet.Numerics.Distributions;

namespace Sojourn.Tests;

public class DecodeTests
{
    private static readonly string[] Sensor = [Files.Example("sensor.csv"), "--observe", "vibration", "--hidden", "3", "--sweeps", "150"];

    /// <summary>Expected: Cobb (1978), the level drops after 1898.</summary>
    [Fact]
    public void The_Nile_changes_in_1899()
    {
        Row change = Tool.Csv("decode", Files.Shared("data/nile.csv"), "--observe", "flow", "--changepoints")
            .MaxBy(row => row.Number("change"));
        Assert.InRange(change.Number("time"), 1898, 1900);
        Assert.Equal("2", change["likeliest"]);

        // The plain means of the years before 1899 and from then on are 1,098 and 850.
        List<Row> levels = Tool.Csv("show", Files.Shared("data/nile.csv"), "--observe", "flow", "--changepoints", "--table", "emissions");
        Assert.True(
            levels.Where(row => row["parameter"] == "mean of flow").Select(row => row.Number("mean")).ToArray()
                is [> 1085 and < 1110, > 840 and < 860]
        );
    }

    /// <summary>Expected: Azzalini and Bowman (1990), eruptions of about 2 and 4 minutes, and no two short ones in a row.</summary>
    [Fact]
    public void A_short_eruption_is_followed_by_a_long_one()
    {
        string[] geyser = ["show", Files.Shared("data/geyser.csv"), "--observe", "duration", "--hidden", "2", "--table"];
        double[] means =
        [
            .. Tool.Csv([.. geyser, "emissions"]).Where(row => row["parameter"] == "mean of duration").Select(row => row.Number("mean")),
        ];
        Assert.True(means is [> 1.8 and < 2.2, > 4 and < 4.5]);
        Assert.InRange(Tool.Csv([.. geyser, "holding"])[0].Number("upper"), 0, 0.05);
    }

    /// <summary>Expected: the generator's own states and parameters.</summary>
    [Theory]
    [InlineData("normal", "x,y", "mean of y", 5.0, 0.4)]
    [InlineData("poisson", "count", "rate of count", 9.0, 0.8)]
    [InlineData("categorical", "seen", "seen=low", 0.9, 0.06)]
    public void Each_emission_recovers_its_states_from_dated_gappy_series(
        string emission,
        string columns,
        string parameter,
        double truth,
        double tolerance
    )
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        string Cell(object value) => random.NextDouble() < 0.05 ? "NA" : FormattableString.Invariant($"{value}");
        int StateAt(int id, int month) => (month + (5 * id)) / 14 % 2;
        string file = scratch.Write(
            "series.csv",
            string.Join(
                '\n',
                Enumerable
                    .Range(0, 600)
                    .Where(i => i % 31 != 7 || i > 590)
                    .Select(i =>
                    {
                        (int id, int month, int state) = (i % 4, i / 4, StateAt(i % 4, i / 4));
                        return $"m{id},{new DateOnly(2000, 1, 1).AddMonths(month):O},{Cell(Normal.Sample(random, 2 * state, 1))},{Cell(Normal.Sample(random, 5 * state, 2))},"
                            + $"{Cell(Poisson.Sample(random, 2 + (7 * state)))},{Cell(state == 1 == random.NextDouble() < 0.9 ? "low" : "high")}";
                    })
                    .Prepend("id,date,x,y,count,seen")
            )
        );
        string[] model = [file, "--observe", columns, "--emission", emission, "--hidden", "2", "--sweeps", "300"];
        string second = emission == "categorical" ? "low" : "2";
        List<Row> rows = [.. Tool.Csv(["decode", .. model]).Where(row => row["state"] == second)];
        Assert.Equal(600, rows.Count);
        Assert.Equal("2000-02-01", rows[451]["time"]);
        Assert.InRange(
            rows.Index().Count(row => row.Item["likeliest"] == second == (StateAt(row.Index / 150, row.Index % 150) == 1)),
            570,
            600
        );
        Models.Near(
            truth,
            Tool.Csv(["show", .. model, "--table", "emissions"])
                .Single(row => row["state"] == second && row["parameter"] == parameter)
                .Number("mean"),
            tolerance
        );
    }

    [Fact]
    public void Held_out_loss_finds_the_three_states_of_the_example() =>
        Assert.Contains(
            "Take --hidden 3",
            Tool.Succeeds("decode", Files.Example("sensor.csv"), "--observe", "vibration", "--hidden", "1,2,3,4", "--sweeps", "300").Error
        );

    [Fact]
    public void The_result_does_not_depend_on_threads_and_survives_saving()
    {
        using var scratch = new Scratch();
        Tool.Succeeds(["fit", .. Sensor, "--threads", "1", "-o", scratch["model.json"]]);
        foreach (
            string[] question in (string[][])
                [
                    ["--horizon", "5"],
                    ["--horizon", "5", "--observations"],
                ]
        )
        {
            Assert.Equal(
                Tool.Succeeds(["forecast", .. Sensor, .. question, "--threads", "2", "--format", "csv"]).Output,
                Tool.Succeeds(["forecast", scratch["model.json"], .. question, "--format", "csv"]).Output
            );
        }

        Tool.Run("fit", scratch["model.json"], Files.Example("pumps.csv")).Fails(1, "Fit all the rows again");
    }

    /// <summary>Expected: the law of total expectation, from the forecast of the states and their means.</summary>
    [Fact]
    public void The_next_observation_averages_the_states_means()
    {
        List<Row> means =
        [
            .. Tool.Csv(["show", .. Sensor, "--table", "emissions"])
                .Where(row => row["parameter"].StartsWith("mean", StringComparison.Ordinal)),
        ];
        double expected = Tool.Csv(["forecast", .. Sensor, "--horizon", "20"])
            .TakeLast(3)
            .Zip(means)
            .Sum(pair => pair.First.Number("mean") * pair.Second.Number("mean"));
        Row row = Tool.Csv(["forecast", .. Sensor, "--horizon", "20", "--observations"])[^1];
        Models.Near(expected, row.Number("mean"), 0.05);
        Assert.InRange(row.Number("upper") - row.Number("lower"), 2, 6);
    }

    /// <summary>Expected: the generator's last level, 10 with a standard deviation of 1. Whether there was an earlier change is in doubt.</summary>
    [Fact]
    public void The_next_value_comes_from_the_present_regime_however_many_came_before()
    {
        var random = new Random(1);
        IEnumerable<double> values = Enumerable
            .Range(0, 180)
            .Select(step =>
                Normal.Sample(
                    random,
                    step < 40 ? 0
                        : step < 80 ? 0.8
                        : 10,
                    1
                )
            );
        ObservationRow next = SemiMarkovModel
            .FitHidden(Series.FromValues(values), new() { Changepoints = true, Sweeps = 300 })
            .Observations(horizon: 1)
            .Single();
        Assert.True(next is { Mean: > 9.5 and < 10.5, Lower: > 7 and < 8.5, Upper: > 11.5 and < 13 }, next.ToString());
    }

    /// <summary>Expected: the generator's standard deviations.</summary>
    [Theory]
    [InlineData(0, 1, 5)]
    [InlineData(100, 0.5, 0.5)]
    public void States_are_told_apart_by_their_spread_and_large_jumps_do_not_inflate_it(double jump, double calm, double wild)
    {
        var random = new Random(1);
        IEnumerable<double> values = Enumerable
            .Range(0, 600)
            .Select(step => step / 25 % 2 == 0 ? Normal.Sample(random, 0, calm) : Normal.Sample(random, jump, wild));
        Answer<EmissionRow> rows = SemiMarkovModel.FitHidden(Series.FromValues(values), new() { States = 2, Sweeps = 150 }).Emissions();
        Assert.All(rows.Where(row => row.Parameter == "sd of value").Select(row => row.Mean).Order().Zip([calm, wild]), pair =>
            Models.Near(1, pair.First / pair.Second, 0.15)
        );
    }

    /// <summary>Expected: the share of subjects seen ill at the last visit.</summary>
    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    public void A_step_that_does_not_divide_the_visits_loses_no_time(int step)
    {
        var rows = Enumerable
            .Range(0, 100)
            .SelectMany(id =>
                Enumerable
                    .Range(0, 21)
                    .Select(week => new
                    {
                        id,
                        time = 7 * week,
                        state = 7 * week > 2 * id ? "ill" : "well",
                    })
            );
        SemiMarkovModel model = SemiMarkovModel.FitHidden(
            IO.SeriesReader.FromRows(rows, new() { Step = step }),
            new() { Panel = true, Sweeps = 30 }
        );
        Models.Near(0.7, model.Forecast(horizon: 140).Last(row => row.State == "ill").Mean, 0.04);
    }

    /// <summary>Expected: the sum of the decoded probabilities at each subject's last row.</summary>
    [Fact]
    public void A_census_counts_subjects_that_have_probably_but_not_surely_ended()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 80)
            .SelectMany(id =>
                Enumerable
                    .Range(0, 12)
                    .Select(time => new
                    {
                        id,
                        time,
                        x = Normal.Sample(random, time > id % 16 ? 1.5 : 0, 1),
                    })
            );
        SemiMarkovModel model = SemiMarkovModel.FitHidden(
            IO.SeriesReader.FromRows(rows, new() { Observe = ["x"] }),
            new()
            {
                States = 2,
                Allow = [("1", "2")],
                Sweeps = 150,
            }
        );
        Models.Near(
            model.Decode().Where(row => row is { State: "1", Time.Value: 11 }).Sum(row => row.Probability),
            model.Census(horizon: 1)[0].Mean,
            0.3
        );
    }

    [Fact]
    public void Too_few_sweeps_bring_a_warning_and_the_work_can_be_stopped()
    {
        Assert.Contains(
            "warning: The sampler's",
            Tool.Succeeds("fit", Files.Example("inspections.csv"), "--panel", "--sweeps", "20").Error
        );
        Assert.Throws<OperationCanceledException>(() =>
            SemiMarkovModel.FitHidden(Series.FromValues([1, 2, 5, 6]), new() { States = 2 }, new CancellationToken(canceled: true))
        );
    }

    [Theory]
    [InlineData("inspections.csv", true)]
    [InlineData("fleet.csv", false)]
    [InlineData("patients.csv", false)]
    public void Visits_are_noticed(string name, bool expected) =>
        Assert.Equal(expected, Tool.Succeeds("fit", Files.Example(name)).Error.Contains("--panel"));

    [Theory]
    [InlineData("t,x\n1,1\n2,oops\n3,2", "--observe x --hidden 2", 1, "line 3")]
    [InlineData("t,x\n1,1\n2,3\n2,2", "--observe x --hidden 2", 1, "two rows at time 2")]
    [InlineData("t,x\n1,1\n2,1\n3,1", "--observe x --hidden 2", 1, "the same on every row")]
    [InlineData("t,x\n1,NA\n2,\n", "--observe x --hidden 2", 1, "no row has a value")]
    [InlineData("t,flow\n1,1\n2,3", "--observe flwo --hidden 2", 1, "Did you mean 'flow'")]
    [InlineData("t,x\n1,1\n2,3", "--observe x", 1, "--hidden K")]
    [InlineData("t,x\n1,1\n2,3", "--hidden 2", 2, "--observe")]
    [InlineData("t,x\n1,1\n2,3.5", "--observe x --hidden 2 --emission poisson", 1, "3.5")]
    [InlineData("id,t,x\na,1,1\nb,2,3", "--observe x --changepoints", 1, "one series")]
    [InlineData("id,time,state\np,0,a\np,5,b\np,9,a", "--panel --allow a:b", 1, "'p' is in 'b' at time 5")]
    [InlineData("id,time,state\np,0,a\np,5,b", "--panel --exact c", 1, "no state 'c'")]
    public void Bad_input_names_the_place_and_the_cure(string table, string flags, int exit, string words)
    {
        using var scratch = new Scratch();
        Tool.Run(["decode", scratch.Write("data.csv", table), .. flags.Split(' ')]).Fails(exit, words);
    }
}
