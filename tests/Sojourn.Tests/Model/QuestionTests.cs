using MathNet.Numerics.LinearAlgebra;
using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class QuestionTests
{
    private static readonly string FactoryFile = Files.Case("factory.json");

    [Theory]
    [InlineData("1", "reliability", "5", 0.929193472734)]
    [InlineData("1", "reliability", "20", 0.735922883641)]
    [InlineData("1", "reliability", "100", 0.220124276444)]
    [InlineData("1", "availability", "5", 0.963833626575)]
    [InlineData("1", "availability", "20", 0.959709653562)]
    [InlineData("1", "availability", "100", 0.960033779912)]
    [InlineData("3", "maintainability", "1", 0.4)]
    [InlineData("3", "maintainability", "5", 0.886327211585)]
    [InlineData("3", "maintainability", "20", 0.999485239773)]
    [InlineData("1", "mttf", "", 66.5378972384)]
    [InlineData("2", "mttf", "", 65.2878972384)]
    [InlineData("3", "mttr", "", 2.76990516525)]
    [InlineData("1", "mttr", "", 2.76990516525)]
    [InlineData("3", "reliability", "20", 0.735922883641)]
    public void The_factorys_reliability_is_smmRs(string from, string quantity, string time, double expected) =>
        Near(
            expected,
            Tool.Csv("reliability", FactoryFile, "--from", from, "--up", "1,2", "--horizon", "100")
                .Single(row => row["quantity"] == quantity && row["time"] == time)
                .Number("mean"),
            1e-8
        );

    [Fact]
    public void The_factorys_long_run_is_smmRs()
    {
        double[] expected =
        [
            0.360710,
            0.599325,
            0.039965,
            1.25,
            2.07689486192,
            2.76990516525,
            3.46539012018,
            3.46539012018,
            69.30780240365,
        ];
        List<Row> rows = Tool.Csv("longrun", FactoryFile);
        Assert.Equal(["share", "mean_stay", "recurrence"], rows.Select(row => row["quantity"]).Distinct());
        Assert.All(rows.Zip(expected), pair =>
            Near(pair.Second, pair.First.Number("median"), pair.First["quantity"] == "share" ? 5e-7 : 1e-8)
        );
    }

    [Theory]
    [InlineData("1", 67.19099)]
    [InlineData("2", 65.94099)]
    public void With_a_law_per_exit_the_mttf_is_that_of_smmRs_vignette(string from, double expected)
    {
        using var scratch = new Scratch();
        string file = scratch.Write(
            "v.json",
            File.ReadAllText(FactoryFile)
                .Replace("\"3\": 0.05", """ "3": {"probability": 0.05, "holding": {"family": "weibull", "q": 0.5, "k": 0.7}}""")
        );
        Near(
            expected,
            Tool.Csv("reliability", file, "--from", from, "--up", "1,2", "--horizon", "1")
                .Single(row => row["quantity"] == "mttf")
                .Number("mean"),
            5e-6
        );
    }

    [Fact]
    public void A_vanishing_prior_gives_Rs_Aalen_Johansen_estimate()
    {
        using var scratch = new Scratch();
        string prior = RealDataTests.VanishingPrior(scratch, "ventilated", "unventilated");
        var rows = Tool.Csv(
                "show",
                Files.Shared("data/icu-events.csv"),
                "--table",
                "exits",
                "--exits",
                "by-duration",
                "--prior",
                prior,
                "--draws",
                "2"
            )
            .ToDictionary(row => (row["state"], row["time"], row["next"]));
        Assert.All(Files.Read(Files.Shared("expected/icu-aalen-johansen.csv")), expected =>
            Near(expected.Number("mean"), rows[(expected["state"], expected["time"], expected["next"])].Number("mean"), 1e-8)
        );
    }

    [Fact]
    public void With_geometric_stays_every_question_has_the_Markov_chains_closed_form()
    {
        // States 0 and 1 are passed through; 2 absorbs; 3 and 4 form a closed class.
        var chain = Matrix<double>.Build.DenseOfArray(
            new[,]
            {
                { 0.8, 0.15, 0.05, 0, 0 },
                { 0.2, 0.6, 0.1, 0.1, 0 },
                { 0, 0, 1, 0, 0 },
                { 0, 0, 0, 0.9, 0.1 },
                { 0, 0, 0, 0.3, 0.7 },
            }
        );
        (SemiMarkovModel model, Start start) = (SemiMarkovModel.FromProcess(SolverTests.Markov(chain)), Start.From("0", elapsed: 4));
        Matrix<double> q = chain.SubMatrix(0, 2, 0, 2),
            fundamental = (Matrix<double>.Build.DenseIdentity(2) - q).Inverse();
        double Staying(double time) => q.Power((int)time).Row(0).Sum();

        Assert.All(model.Reach(["2", "3"], start, 30), row => Near(1 - Staying(row.Time), row.Mean, 1e-13));
        Assert.Equal(Enumerable.Range(0, 99).First(time => Staying(time) <= 0.1), model.ReachQuantiles(["2", "3"], [0.9], start)[0].Time);

        var values = new Values
        {
            PerTime = new Dictionary<string, double> { ["1"] = 7 },
            PerMove = new Dictionary<(string, string), double> { [("1", "3")] = 100 },
            Discount = 0.03,
        };
        var time = model.TimeInStates(start, 12, values).ToDictionary(row => (row.Quantity, row.State), row => row.Mean);
        double Sum(Func<int, double> term) => Enumerable.Range(0, 12).Sum(term);
        Near(Sum(t => chain.Power(t)[0, 1]), time[("time", "1")], 1e-12);
        Near(Sum(t => chain.Power(t)[0, 1] * 0.2), time[("visits", "0")], 1e-12);
        Near(Sum(t => chain.Power(t)[0, 1] * Math.Pow(1.03, -t) * (7 + (100 * 0.1 / 1.03))), time[("total_value", null)], 1e-11);

        var reliability = model.Reliability(["0", "1"], start, 9).ToDictionary(row => (row.Quantity, row.Time), row => row.Mean.Value);
        Near(1 - (Staying(9) / Staying(8)), reliability[("failure_rate", 9)], 1e-13);
        Near(-Math.Log(Staying(9) / Staying(8)), reliability[("failure_rate_log", 9)], 1e-13);
        Near(fundamental.Row(0).Sum(), reliability[("mttf", null)], 1e-12);
        Assert.Equal(double.PositiveInfinity, reliability[("mttr", null)]);

        var longRun = model.LongRun(start).ToDictionary(row => (row.Quantity, row.State), row => row.Median.Value);
        Near(fundamental.Row(0).Sum(), longRun[("time_to_end", null)], 1e-12);
        Near(fundamental[0, 1] * 0.1, longRun[("ends_in", "3 + 4")], 1e-13);
        Near(chain.Power(2000)[0, 4], longRun[("share", "4")], 1e-12);
        Near(10 + (1 / 0.3), longRun[("recurrence", "3")], 1e-12);
        Assert.Equal(double.PositiveInfinity, longRun[("mean_stay", "2")]);

        Assert.All(
            model
                .Census(
                    6,
                    arrivals: new Dictionary<string, double> { ["0"] = 2.5 },
                    options: new DrawOptions { Draws = 100_000, Level = 0.9 }
                )
                .Where(row => row is { State: "1", Time: > 1 }),
            row =>
            {
                double mean = 2.5 * Enumerable.Range(0, (int)row.Time).Sum(t => chain.Power(t)[0, 1]);
                Near(mean, row.Mean, 1e-12);
                Assert.Equal(Enumerable.Range(0, 99).First(k => MathNet.Numerics.Distributions.Poisson.CDF(mean, k) >= 0.95), row.Upper);
            }
        );
    }

    [Theory]
    [InlineData(false, ExitModel.Independent)]
    [InlineData(false, ExitModel.ByDuration)]
    [InlineData(true, ExitModel.Independent)]
    [InlineData(true, ExitModel.ByDuration)]
    public void Every_question_agrees_with_brute_force_from_an_elapsed_start(bool absorbing, ExitModel exits)
    {
        const int Horizon = 15,
            Paths = 20_000,
            Far = 400;
        HoldingLaw centre = HoldingLaw.Poisson(2);
        Stay[] stays =
        [
            .. Enumerable.Range(0, 24).Select(i => new Stay("a", 1 + (i % 6), i % 6 > 3 || i == 0 ? "c" : "b")),
            .. Enumerable.Range(0, 20).Select(i => new Stay("b", 1 + (i % 3), i % 4 == 0 ? "d" : "a")),
        ];
        StatePrior back = absorbing ? new StatePrior { Absorbing = true } : Fixed(centre, 5, ("a", 1));
        SemiMarkovPrior prior = Prior(
            ("a", Fixed(centre, 5, ("b", 1), ("c", 1))),
            ("b", Fixed(centre, 5, ("a", 1), ("d", 1))),
            ("c", back),
            ("d", back)
        );
        SemiMarkovModel model = Fit([.. stays, new Stay("a", 2) { Subject = "x" }], new FitOptions { Prior = prior, Exits = exits });
        Start start = Start.Subject("x");
        RenewalPath<string>[] paths = [.. model.Simulate(start, Far, Paths)];
        void Agree(double? mean, double? mcse, Func<RenewalPath<string>, double> outcome)
        {
            double[] outcomes = [.. paths.Select(outcome)];
            Near(outcomes.Average(), mean.Value, (4.5 * Math.Sqrt((outcomes.Variance() / Paths) + Math.Pow(mcse.Value, 2))) + 1e-12);
        }

        static int Failure(RenewalPath<string> path) => path.JumpTimes[path.States.TakeWhile(state => state is "a" or "b").Count()];
        var options = new DrawOptions { Draws = 8000 };
        ReachRow reach = model.Reach(["d"], start, Horizon, options)[^1];
        Agree(reach.Mean, reach.Mcse, path => path.Steps.Take(Horizon + 1).Contains("d") ? 1 : 0);

        var time = model.TimeInStates(
            start,
            Horizon,
            new Values
            {
                PerMove = new Dictionary<(string, string), double> { [("a", "c")] = 1 },
                Discount = 0.1,
            },
            options
        );
        Agree(time[1].Mean, time[1].Mcse, path => path.Steps.Take(Horizon).Count(state => state == "b"));
        Agree(time[4].Mean, time[4].Mcse, path => path.States.Zip(path.JumpTimes).Count(stay => stay is ("a", > 0 and <= Horizon)));
        Agree(time[^1].Mean, time[^1].Mcse, path =>
            path.States.Zip(path.JumpTimes).Sum(stay => stay is ("c", <= Horizon) ? Math.Pow(1.1, -stay.Second) : 0)
        );

        var reliability = model.Reliability(["a", "b"], start, Horizon, options).ToDictionary(row => (row.Quantity, row.Time));
        void AgreeOn(QuantityRow row, Func<RenewalPath<string>, double> outcome) => Agree(row.Mean, row.Mcse, outcome);
        AgreeOn(reliability[("reliability", 7)], path => Failure(path) > 7 ? 1 : 0);
        AgreeOn(reliability[("availability", 7)], path => path.StateAt(7) is "a" or "b" ? 1 : 0);
        AgreeOn(reliability[("maintainability", 3)], path => path.Steps.Skip(Failure(path)).Take(4).Contains("a") ? 1 : 0);
        AgreeOn(reliability[("mttf", null)], path => Failure(path));

        var longRun = model.LongRun(start, options).ToDictionary(row => (row.Quantity, row.State));
        AgreeOn(longRun[("share", "c")], path => path.Steps.Skip(Far / 2).Average(state => state == "c" ? 1 : 0));
        AgreeOn(absorbing ? longRun[("time_to_end", null)] : reliability[("mttr", null)], path =>
            absorbing ? Failure(path) : path.Lengths[path.JumpsBy(Failure(path))]
        );

        Answer<CensusRow> census = model.Census(Horizon, options: options with { KeepDraws = true });
        Agree(census.DrawsOf(21).Average(), Math.Sqrt(census.DrawsOf(21).Variance() / 8000), path => path.StateAt(5) == "b" ? 1 : 0);
    }

    [Fact]
    public void An_unknown_start_has_the_length_biased_mean_time()
    {
        // With ages 1, 2 and 3 weighing 0.9, 0.7 and 0.4, the rest of the stay is 1, 2 or 3 steps in those proportions.
        SemiMarkovPrior prior = Prior(("a", Fixed(HoldingLaw.Table(0.1, 0.2, 0.3, 0.4), 1e20, ("b", 1))));
        SemiMarkovModel model = Fit(
            Enumerable.Range(0, 500).Select(id => new Stay("a", 1) { Subject = $"{id}", UnknownStart = true }),
            new FitOptions { Prior = prior }
        );
        Near((0.9 + (2 * 0.7) + (3 * 0.4)) / 2, model.LongRun(Start.Subject("0"))[^1].Median.Value, 1e-8);
        Near(500 * 0.55, model.Census(2, options: new DrawOptions { KeepDraws = true }).DrawsOf(2).Average(), 1);
    }

    [Fact]
    public void Stays_far_longer_than_the_data_keep_their_spread_and_add_up()
    {
        // With a constant precision the prior is a Dirichlet process, so its mean stay can be drawn by breaking a stick.
        var random = new Random(1);
        double[] sticks =
        [
            .. Enumerable
                .Range(0, 40_000)
                .Select(_ =>
                {
                    double left = 1,
                        mean = 0;
                    for (double rest; left > 1e-9; left = rest)
                    {
                        mean +=
                            (left - (rest = left * random.NextDouble()))
                            * Math.Ceiling(Math.Log(1 - random.NextDouble()) / Math.Log(0.998));
                    }

                    return mean;
                })
                .Order(),
        ];
        SemiMarkovPrior prior = Prior(("a", Fixed(HoldingLaw.Geometric(0.002), 1, ("b", 1))));
        QuantityRow row = SemiMarkovModel.FromPrior(prior).LongRun(Start.From("a"), new DrawOptions { Draws = 20_000 })[^1];
        Near(1, row.Median.Value / sticks[20_000], 0.03);
        Near(1, row.Upper.Value / sticks[39_000], 0.04);
        SemiMarkovModel Unknown(SemiMarkovPrior p) =>
            Fit([new Stay("a", 5) { Subject = "x", UnknownStart = true }], new FitOptions { Prior = p });
        Assert.All(Unknown(prior).Forecast(null, 4000, new DrawOptions { Draws = 64 }).Chunk(2), time =>
            Near(1, time.Sum(state => state.Mean), 1e-9)
        );

        HoldingLaw heavy = HoldingLaw.DiscreteWeibull(0.5, 0.3);
        double expected =
            Enumerable.Range(5, 2_000_000).Sum(t => (t - 4) * heavy.Survival(t)) / Enumerable.Range(5, 2_000_000).Sum(heavy.Survival);
        Near(
            1,
            Unknown(Prior(("a", Fixed(heavy, 1e25, ("b", 1))))).LongRun(null, new DrawOptions { Draws = 8 })[^1].Median.Value / expected,
            1e-3
        );
    }

    [Fact]
    public void Times_count_from_as_of_and_a_late_median_is_found()
    {
        SemiMarkovPrior prior = Prior(("a", Fixed(HoldingLaw.Uniform(10, 10), 1, ("b", 1))));
        SemiMarkovModel model = Fit([new Stay("a", 5) { Subject = "x" }], new FitOptions { Prior = prior });
        Near(2, model.Each(start => model.LongRun(start), asOf: 8)[0].Answer[^1].Median.Value, 1e-12);
        Near(2, model.Each(start => model.Reliability(["a"], start, 1), asOf: 8)[0].Answer[^2].Median.Value, 1e-12);
        Assert.Equal(
            2750,
            SemiMarkovModel
                .FromProcess(new KnownProcess(new Move("a", "b", 1, HoldingLaw.Uniform(2500, 3000))))
                .ReachQuantiles(["b"], [0.5], Start.From("a"))[0]
                .Time
        );
    }

    [Fact]
    public void A_mean_that_does_not_exist_is_left_empty_and_the_median_stands()
    {
        Tool learned = Tool.Succeeds("longrun", Files.Example("pumps.csv"), "--format", "csv");
        Assert.All(Files.Parse(learned.Output), row => Assert.Equal(row["quantity"] != "share", row["mean"] + row["mcse"] == ""));
        Assert.Contains("Go by the median", learned.Error);
        Assert.Contains("rests on the prior", learned.Error);

        QuantityRow Mttf(params string[] nexts) =>
            Fit(nexts.Select(next => new Stay("degraded", 2, next)), new FitOptions { Prior = TinyPrior })
                .Reliability(["up", "degraded"], Start.From("up"), 1)[^2];
        Assert.True(Mttf("up") is { Mean: null, Median: > 0 });
        Assert.True(Mttf("down") is { Mean: > 0, Mcse: null });
        Assert.True(Mttf("down", "down") is { Mean: > 0, Mcse: > 0, BeyondData: > 0.5 });
        Assert.Contains(
            "infinite",
            Tool.Succeeds("reliability", Files.Case("tiny.csv"), "--until", "7", "--up", "up,degraded", "--horizon", "2").Output
        );
    }

    [Fact]
    public void Raw_draws_are_those_behind_the_summary()
    {
        string[] question = ["time", Files.Case("tiny.csv"), "--from", "up", "--horizon", "9", "--draws", "50"];
        List<Row> raw = Tool.Csv([.. question, "--raw"]);
        Assert.All(Tool.Csv(question), row =>
            Near(
                row.Number("mean"),
                raw.Where(draw => draw["quantity"] == row["quantity"] && draw["state"] == row["state"])
                    .Average(draw => draw.Number("value")),
                1e-12
            )
        );
    }
}
