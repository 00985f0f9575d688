using Sojourn.IO;
using Sojourn.Models.Regression;
using Sojourn.Numerics;

namespace Sojourn.Tests;

public class RegressionTests
{
    private static readonly string[] Covariates = ["--covariates", "age,sex,treatment"];

    /// <summary>Expected values: survival's coxph, in the reference files.</summary>
    [Theory]
    [InlineData("icu", "age,sex")]
    [InlineData("liver", "treat")]
    public void Effects_agree_with_Cox(string name, string covariates)
    {
        List<Row> cox = Files.Read(Files.Shared($"expected/{name}-cox.csv"));
        List<Row> own = Tool.Csv("show", Files.Shared($"data/{name}-events.csv"), "--covariates", covariates, "--table", "effects");
        Assert.Equal(cox.Count, own.Count);
        foreach (Row expected in cox)
        {
            Row row = own.Single(row =>
                row["from"] == expected["from"] && row["to"] == expected["to"] && row["covariate"].Replace("=", "") == expected["covariate"]
            );
            string what = $"{row["from"]} to {row["to"]}, {row["covariate"]}:";
            Models.Near(expected.Number("log_hazard_ratio"), row.Number("mean"), 0.5 * expected.Number("se"), what);
            Models.Near(1, (row.Number("upper") - row.Number("lower")) / (2 * 1.959964 * expected.Number("se")), 0.25, what);
        }
    }

    /// <summary>Expected values: central differences of the evidence itself.</summary>
    [Fact]
    public void The_evidence_has_the_gradient_that_it_claims()
    {
        SemiMarkovModel model = SemiMarkovModel.Fit(
            HistoryReader.FromFile(Files.Example("patients.csv"), new ReadOptions { By = "treatment", Covariates = ["age", "sex"] })
        );
        RegressionPosterior state = ((RegressionModel)model.Model).View.States[model.States.ToList().IndexOf("ward")];
        foreach ((TransitionFit fit, GroupSpread groups) in state.Transitions.Select(move => (move.Fit, move.Groups)))
        {
            var evidence = new TransitionEvidence<Scalar>(state.Data, fit.Exit, fit.Prior, fit.Lived, groups);
            double[] point = [.. fit.Theta.Select((value, d) => value + (0.1 * Math.Cos(d)))];
            double[][] gradient = new double[1][];
            evidence.Evaluate([point], gradient);
            double At(int d, double shift) =>
                evidence.Evaluate([
                    [.. point.Select((value, i) => i == d ? value + shift : value)],
                ])[0];
            Assert.All(gradient[0], (slope, d) => Models.Near((At(d, 1e-5) - At(d, -1e-5)) / 2e-5, slope, 1e-4 * (1 + Math.Abs(slope))));
        }
    }

    /// <summary>Expected values: the generating law, S(t | x) = exp(−(t/10)^1.5 · e^(0.7x)).</summary>
    [Theory]
    [InlineData(-1.0)]
    [InlineData(1.0)]
    public void A_forecast_given_a_value_follows_the_generating_law(double x)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 4000)
            .Select(id => (id, x: (4 * random.NextDouble()) - 2))
            .Select(row => new
            {
                row.id,
                row.x,
                state = "a",
                duration = Math.Ceiling(10 * Math.Pow(-Math.Log(random.NextDouble()) / Math.Exp(0.7 * row.x), 1 / 1.5)),
                next = "b",
            });
        SemiMarkovModel model = SemiMarkovModel.Fit(HistoryReader.FromRows(rows, new ReadOptions { Covariates = ["x"] }));
        Assert.All(model.Given(("x", x)).Holding(25), row =>
            Models.Near(Math.Exp(-Math.Pow(row.Time / 10, 1.5) * Math.Exp(0.7 * x)), row.Survival, 0.025)
        );
    }

    [Fact]
    public void A_small_group_borrows_a_large_one_speaks_for_itself_and_an_unseen_one_is_vague()
    {
        var random = new Random(2);
        (string Site, int Stays, double Mean)[] sites =
        [
            .. Enumerable.Range(0, 12).Select(i => ($"s{i}", 100, 8 + (0.4 * i))),
            ("large", 3000, 25),
            ("small", 3, 25),
        ];
        var rows = sites.SelectMany(site =>
            Enumerable
                .Range(0, site.Stays)
                .Select(i => new
                {
                    id = $"{site.Site}-{i}",
                    site = site.Site,
                    state = "a",
                    duration = site.Stays == 3 ? 25 : Math.Ceiling(-site.Mean * Math.Log(random.NextDouble())),
                    next = "b",
                })
        );
        SemiMarkovModel model = SemiMarkovModel.Fit(HistoryReader.FromRows(rows, new ReadOptions { By = "site" }));
        HoldingRow At10(string site) => model.Group(site).Holding(10)[9];
        Models.Near(Math.Exp(-10 / 25.0), At10("large").Survival, 0.03);
        Assert.InRange(At10("small").Survival, At10("s5").Survival + 0.03, 0.8);
        Assert.True(At10("new").Upper - At10("new").Lower > 2 * (At10("s5").Upper - At10("s5").Lower));
        Assert.Contains(model.Group("new").Notes, note => note.IsWarning && note.Text.Contains("No group 'new'"));
    }

    /// <summary>Expected: two sets of six sites whose log rates have a standard deviation of 0.5 differ with a standard error of 0.29.</summary>
    [Fact]
    public void A_treatment_given_by_site_is_known_only_as_well_as_the_sites_allow()
    {
        var random = new Random(3);
        double[] logRates = [-0.7, -0.4, -0.1, 0.1, 0.4, 0.7];
        var rows = Enumerable
            .Range(0, 12 * 200)
            .Select(id => new
            {
                id,
                site = id % 12,
                treated = id % 2,
                state = "a",
                duration = Math.Ceiling(-30 * Math.Log(random.NextDouble()) / Math.Exp(logRates[id % 12 / 2])),
                next = "b",
            })
            .ToArray();
        SemiMarkovModel model = SemiMarkovModel.Fit(
            HistoryReader.FromRows(rows, new ReadOptions { By = "site", Covariates = ["treated"] })
        );
        EffectRow effect = model.Effects()[0];
        Assert.InRange((effect.Upper - effect.Lower) / 3.92, 0.2, 0.35);

        // A site's own 200 stays still say how long they last there: an exponential fit to them has a band 0.09 wide.
        HoldingRow site = model.Given(("site", 5), ("treated", 1)).Holding(20)[^1];
        Assert.InRange(Math.Pow(1 - (1 / rows.Where(row => row.site == 5).Average(row => row.duration)), 20), site.Lower, site.Upper);
        Assert.InRange(site.Upper - site.Lower, 0.07, 0.16);
    }

    /// <summary>Expected: the generator's log ratio of 1, whose standard error is about 0.02.</summary>
    [Fact]
    public void An_effect_is_not_shrunk_where_most_stays_end_in_their_first_step()
    {
        SemiMarkovModel model = SemiMarkovModel.Fit(Exponential(5000, rate: 1, new ReadOptions { Covariates = ["x"] }));
        Models.Near(1, model.Effects().Single().Mean, 0.07);
        Assert.Contains(model.Notes, note => note.IsWarning && note.Text.Contains("--step"));
    }

    /// <summary>Expected: the share of the stays that had ended by then, for none is open.</summary>
    [Fact]
    public void An_average_over_many_groups_keeps_the_spread_of_covariates_within_them()
    {
        Histories data = Exponential(2100, rate: 0.02, new ReadOptions { Covariates = ["x"], By = "site" });
        Models.Near(
            data.Stays.Count(stay => stay is { State: "a", Steps: <= 100 }) / 2100.0,
            SemiMarkovModel.Fit(data).Forecast(horizon: 100, options: new() { Draws = 64 })[^1].Mean,
            0.02
        );
    }

    [Fact]
    public void Each_subject_is_forecast_with_its_own_values()
    {
        string file = Files.Example("patients.csv");
        List<Row> each = Tool.Csv(["forecast", file, .. Covariates, "--each", "--horizon", "10", "--draws", "200"]);
        foreach (string id in each.Select(row => row["id"]).Distinct().Take(3))
        {
            List<Row> alone = Tool.Csv(["forecast", file, .. Covariates, "--subject", id, "--horizon", "10", "--draws", "200"]);
            Assert.All(alone.Zip(each.Where(row => row["id"] == id)), pair =>
                Models.Near(pair.First.Number("mean"), pair.Second.Number("mean"), 1e-9)
            );
        }

        // A census is the sum of the subjects' forecasts.
        foreach (Row row in Tool.Csv(["census", file, .. Covariates, "--horizon", "10", "--draws", "200"]))
        {
            Models.Near(
                each.Where(own => own["time"] == row["time"] && own["state"] == row["state"]).Sum(own => own.Number("mean")),
                row.Number("mean"),
                1e-6
            );
        }
    }

    [Fact]
    public void Simulated_paths_follow_the_forecast_given_the_same_values()
    {
        using var scratch = new Scratch();
        Tool.Succeeds(["fit", Files.Example("patients.csv"), .. Covariates, "-o", scratch["model.json"]]);
        foreach (string given in (string[])["age=30", "age=85,sex=M"])
        {
            string[] question = [scratch["model.json"], "--from", "ward", "--horizon", "8", "--given", given];
            double expected = Tool.Csv(["forecast", .. question])
                .Single(row => row["time"] == "8" && row["state"] == "home")
                .Number("mean");
            double share = Tool.Csv(["simulate", .. question, "--paths", "4000"])
                .GroupBy(row => row["id"])
                .Average(path => path.Last()["state"] == "home" ? 1.0 : 0);
            Models.Near(expected, share, 4 * Math.Sqrt(0.25 / 4000));
        }
    }

    [Fact]
    public void A_difference_between_groups_is_that_of_their_forecasts()
    {
        string[] question =
        [
            "reach",
            Files.Example("fleet.csv"),
            "--by",
            "site",
            "--from",
            "running",
            "--to",
            "degraded",
            "--horizon",
            "40",
            "--draws",
            "400",
        ];
        List<Row> all = Tool.Csv(question);
        double Of(string site) => all.Last(row => row["group"] == site).Number("mean");
        Row difference = Tool.Csv([.. question, "--given", "site=Hillside", "--versus", "site=Quarry"])[^1];
        Models.Near(Of("Hillside") - Of("Quarry"), difference.Number("mean"), 1e-9);
        Assert.InRange(difference.Number("mean"), difference.Number("lower") + 0.01, difference.Number("upper") - 0.01);
    }

    [Theory]
    [InlineData("patients.csv", "--covariates", "age,sex,treatment", "ward")]
    [InlineData("fleet.csv", "--by", "site", "running")]
    public void Saving_updating_and_merging_answer_as_the_whole_file_does(string name, string flag, string columns, string state)
    {
        using var scratch = new Scratch();
        string[] lines = File.ReadAllLines(Files.Example(name));
        string Part(string file, IEnumerable<string> rows) => scratch.Write(file, string.Join('\n', rows.Prepend(lines[0])));
        bool Odd(string line) => line.Split(',')[name == "fleet.csv" ? 1 : 0][^1] % 2 == 1;
        Tool.Succeeds("fit", Files.Example(name), flag, columns, "-o", scratch["whole.json"]);
        Tool.Succeeds("fit", Part("early.csv", lines[1..900]), flag, columns, "-o", scratch["early.json"]);
        Tool.Succeeds("fit", Part("odd.csv", lines[1..].Where(Odd)), flag, columns, "-o", scratch["odd.json"]);
        Tool.Succeeds("fit", Part("even.csv", lines[1..].Where(line => !Odd(line))), flag, columns, "-o", scratch["even.json"]);
        List<Row> Forecast(params string[] inputs) =>
            Tool.Csv(["forecast", .. inputs, "--from", state, "--horizon", "10", "--draws", "200"]);
        List<Row> expected = Forecast(Files.Example(name), flag, columns);
        foreach (
            string[] inputs in (string[][])
                [
                    [scratch["whole.json"]],
                    [scratch["early.json"], Part("late.csv", lines[900..])],
                    [scratch["odd.json"], scratch["even.json"]],
                ]
        )
        {
            List<Row> actual = Forecast(inputs);
            Assert.Equal(expected.Count, actual.Count);
            Assert.All(expected.Zip(actual), pair => Models.Near(pair.First.Number("mean"), pair.Second.Number("mean"), 1e-6, inputs[0]));
        }
    }

    [Theory]
    [InlineData("gappy", "", "'gappy' is missing for 20 stays")]
    [InlineData("x,same", "", "'same' is the same for every stay")]
    [InlineData("x,twice", "", "'twice' can be worked out")]
    [InlineData("x", "x=1e6", "lies outside the data")]
    [InlineData("wild", "", "more than ten standard deviations")]
    [InlineData("kind", "kind=quiet", "kind=quiet")]
    public void An_awkward_covariate_gives_a_finite_answer_and_a_warning(string covariates, string given, string warning)
    {
        using var scratch = new Scratch();
        Tool run = Tool.Succeeds([
            "forecast",
            Awkward(scratch),
            "--covariates",
            covariates,
            "--from",
            "a",
            "--horizon",
            "5",
            "--format",
            "csv",
            .. given == "" ? [] : new[] { "--given", given },
        ]);
        Assert.Contains(run.Error.Split('\n'), line => line.StartsWith("warning: ", StringComparison.Ordinal) && line.Contains(warning));
        Assert.All(Files.Parse(run.Output).GroupBy(row => row["time"]), time => Models.Near(1, time.Sum(row => row.Number("mean")), 1e-9));
    }

    [Theory]
    [InlineData("kind", "kind=loud2", "Did you mean 'loud'")]
    [InlineData("x", "x=big", "takes a number")]
    [InlineData("x", "y=1", "is not in the model")]
    [InlineData("knid", "kind=loud", "'kind'")]
    public void A_value_or_column_that_the_model_lacks_is_an_error(string covariates, string given, string words)
    {
        using var scratch = new Scratch();
        Tool run = Tool.Run("forecast", Awkward(scratch), "--covariates", covariates, "--given", given);
        Assert.Equal((1, ""), (run.Exit, run.Output));
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public void Without_given_the_answer_says_that_it_is_an_average() =>
        Assert.Contains(
            "veraged over",
            Tool.Succeeds(["forecast", Files.Example("patients.csv"), .. Covariates, "--horizon", "2", "--draws", "50"]).Error
        );

    [Fact]
    public void The_report_shows_effects_and_groups()
    {
        string page = Tool.Succeeds(
            "report",
            Files.Example("patients.csv"),
            "--covariates",
            "age",
            "--by",
            "treatment",
            "--draws",
            "100",
            "-o",
            "-"
        ).Output;
        Assert.All(["What makes a difference", "Groups side by side", "Can it be trusted?"], title => Assert.Contains(title, page));
    }

    /// <summary>Stays at 70 sites that do not differ, whose rate is multiplied by e^x.</summary>
    private static Histories Exponential(int stays, double rate, ReadOptions options)
    {
        var random = new Random(4);
        return HistoryReader.FromRows(
            Enumerable
                .Range(0, stays)
                .Select(id => (id, x: MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)))
                .Select(row => new
                {
                    row.id,
                    row.x,
                    site = row.id % 70,
                    state = "a",
                    duration = Math.Ceiling(-Math.Log(random.NextDouble()) / rate / Math.Exp(row.x)),
                    next = "b",
                }),
            options
        );
    }

    /// <summary>200 stays, of which those of the kind "quiet" never end.</summary>
    private static string Awkward(Scratch scratch) =>
        scratch.Write(
            "awkward.csv",
            string.Join(
                '\n',
                Enumerable
                    .Range(0, 200)
                    .Select(i =>
                        $"{i},a,{1 + (i * 7 % 11)},{(i % 20 == 0 ? "" : "b")},{i % 13},{2 * (i % 13)},5,{(i % 10 == 3 ? "NA" : i % 5)},{(i == 7 ? 99999 : i % 9)},{(i % 20 == 0 ? "quiet" : "loud")}"
                    )
                    .Prepend("id,state,duration,next,x,twice,same,gappy,wild,kind")
            )
        );
}
