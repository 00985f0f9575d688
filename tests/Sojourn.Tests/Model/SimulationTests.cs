using MathNet.Numerics.Distributions;
using Sojourn.Processes;
using Sojourn.Questions;
using Sojourn.Solvers;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class SimulationTests
{
    private const int Horizon = 6,
        Paths = 30_000;
    private static readonly string[] States = ["degraded", "down", "up"];

    [Fact]
    public void Four_routes_agree_on_the_law_of_whole_paths_and_the_posterior_means_do_not()
    {
        SemiMarkovModel model = Tiny;
        SemiMarkovBetaStacy<string> posterior = model.Conjugate();
        var sampler = new PathSampler(Starts.Resolve(model.Model, Start.From("down"), [], default)[0], Horizon, seed: 1, drawn: true);
        var atMeans = new KnownProcess(
            States.SelectMany(from =>
                States
                    .Where(to => to != from)
                    .Select(to => new Move(from, to, posterior.Next(from).Mean(to), posterior.Holding(from).Centre))
            )
        );
        RenewalPath<string> FromDraw(int number)
        {
            PathEntry[] entries = sampler.Sample(number).ToArray();
            return new RenewalPath<string>(
                [.. entries.Select(entry => States[entry.State])],
                [.. entries.Select(entry => entry.Time)],
                Horizon
            );
        }

        Assert.InRange(FitToEnumeration(model.Simulate(Start.From("down"), Horizon, Paths)), 0.001, 1);
        Assert.InRange(FitToEnumeration(posterior.Simulate("down", Horizon, Paths)), 0.001, 1);
        Assert.InRange(FitToEnumeration(Enumerable.Range(0, Paths).Select(FromDraw)), 0.001, 1);
        Assert.InRange(FitToEnumeration(SemiMarkovModel.FromProcess(atMeans).Simulate(Start.From("down"), Horizon, Paths)), 0, 1e-12);
    }

    [Theory]
    [InlineData("degraded", 9, 40)]
    [InlineData("running", 80, 25)]
    [InlineData(null, 0, 30)]
    public void Counted_paths_agree_with_the_solver_under_the_learned_prior(string state, int elapsed, int horizon) =>
        AssertAgree(Pumps, state is null ? null : Start.From(state, elapsed), horizon);

    [Fact]
    public void Counted_paths_agree_with_the_solver_from_an_unknown_start() =>
        AssertAgree(IO.ModelFile.Fit([Files.Example("pumps.csv")], new IO.ReadOptions { FirstStayUnknown = true }), null, 30);

    [Fact]
    public void A_long_path_adds_one_ball_a_step()
    {
        // With two balls in each urn, one stray ball would show: a single stay has exactly the centring law's hazard.
        SemiMarkovModel model = SemiMarkovModel.FromPrior(Prior(("a", Fixed(HoldingLaw.Uniform(126, 135), 2, ("b", 1)))));
        AssertAgree(model, Start.From("a", elapsed: 1), 140);
    }

    [Fact]
    public void A_fixed_reinforcement_r_equals_the_papers_rule_with_masses_over_r()
    {
        static SemiMarkovBetaStacy<int> Prior(double scale) =>
            new(state =>
                (
                    new DirichletProcess<int>(new Dictionary<int, double> { [(state + 1) % 3] = scale, [(state + 2) % 3] = 3 * scale }),
                    new BetaStacyProcess(HoldingLaw.DiscreteWeibull(0.6, 1.2), 2 * scale)
                )
            );
        RenewalPath<int> path = new UrnWalk<int>(Prior(1), seed: 5, Reinforcement.Fixed<int>(2.5)).Walk(0, 200);
        double log = new UrnWalk<int>(Prior(1), rule: Reinforcement.Fixed<int>(2.5)).Observe(path);
        Near(Prior(1 / 2.5).Update(path.Steps).LogMarginalLikelihood, log, 1e-10);
        Assert.Equal(path.Steps, new UrnWalk<int>(Prior(1 / 2.5), seed: 5).Walk(0, 200).Steps);
        Assert.True(Math.Abs(Prior(1).Update(path.Steps).LogMarginalLikelihood - log) > 0.1);
    }

    [Fact]
    public void Rules_can_add_other_colours_random_amounts_and_to_other_urns()
    {
        RenewalPath<string> path = RenewalPath.FromStays(["up", "degraded"], [2]);
        SemiMarkovBetaStacy<string> prior = SemiMarkovModel.FromPrior(TinyPrior).Conjugate();
        double[] Added(Reinforcement<string> rule, string state)
        {
            var walk = new UrnWalk<string>(prior, rule: rule);
            walk.Observe(path);
            return
            [
                .. Enumerable
                    .Range(1, 3)
                    .Select(step => Math.Round(walk.StayUrns(state).Black(step) - prior.Holding(state).Black(step), 12)),
            ];
        }

        Assert.Equal([0.25, 1, 0.25], Added(Reinforcement.Neighbours<string>(0.25), "up"));
        Assert.Equal([0, 0.5, 0], Added((ball, _) => [(ball, 1), (ball with { State = "down" }, 0.5)], "down"));
        Assert.Equal(
            [1, 0, 0],
            Added((ball, _) => ball is StayBall<string> stay ? [(stay with { IsBlack = !stay.IsBlack }, 1)] : [], "up")
        );
        Assert.InRange(Added(Reinforcement.Random<string>(random => 5 + random.NextDouble()), "up")[1], 5, 6);
        Assert.Throws<SojournException>(() => Added(Reinforcement.Fixed<string>(-1), "up"));
    }

    [Fact]
    public void Urns_alone_draw_exchangeable_samples_of_their_processes()
    {
        // Two draws agree with probability Σ p(p·m + 1)/(m + 1); for stays, both of one step with (1/2)(2/3).
        var random = new Random(1);
        int sameColour = 0,
            bothShort = 0;
        for (int i = 0; i < Paths; i++)
        {
            var urn = new DirichletUrn<char>(new DirichletProcess<char>(new Dictionary<char, double> { ['a'] = 1, ['b'] = 3 }));
            var urns = new BetaStacyUrns(new BetaStacyProcess(HoldingLaw.Geometric(0.5), 2));
            sameColour += urn.Draw(random) == urn.Draw(random) ? 1 : 0;
            bothShort += urns.Draw(random) + urns.Draw(random) == 2 ? 1 : 0;
        }

        Near(((0.25 * 2) + (0.75 * 4)) / 5, (double)sameColour / Paths, 0.011);
        Near(1.0 / 3, (double)bothShort / Paths, 0.011);
    }

    [Fact]
    public void An_infinite_space_whose_mass_lies_on_three_states_equals_the_finite_model()
    {
        // The tiny prior on the integers, with degraded, down and up as 0, 1 and 2.
        int[][] exits =
        [
            [1, 2],
            [2],
            [0],
        ];
        var infinite = new SemiMarkovBetaStacy<int>(state =>
            (
                new DirichletProcess<int>(
                    exits[state].Length,
                    next => exits[state].Contains(next) ? 1 : 0,
                    random => exits[state][random.Next(exits[state].Length)]
                ),
                new BetaStacyProcess(HoldingLaw.Geometric(0.3), 2)
            )
        )
            .Update(2, 2, 0, 2, 0, 0, 0, 1, 2, 2, 2)
            .Update(2, 0, 0, 0);
        Near(Tiny.LogMarginalLikelihood, infinite.LogMarginalLikelihood, 1e-12);
        Near(Tiny.Conjugate().Kernel("degraded", 2, "down"), infinite.Kernel(0, 2, 1), 1e-15);
        Assert.Equal(0, infinite.Kernel(0, 2, 1_000_000));
        var forecast = infinite.Forecast(0, 8, Paths, elapsedSteps: 2);
        Assert.All(Files.Read(Files.Case("tiny-forecast.csv")).Where(row => row["start"] == "--subject b"), row =>
        {
            double p = row.Number("mean");
            Near(
                p,
                forecast[(int)row.Number("time")].GetValueOrDefault(Array.IndexOf(States, row["state"])),
                4.5 * Math.Sqrt(p * (1 - p) / Paths)
            );
        });
    }

    [Fact]
    public void Simulated_logs_are_closed_at_the_horizon_and_fit_recovers_their_process()
    {
        using var scratch = new Scratch();
        string log = scratch.Write(
            "log.csv",
            Tool.Succeeds("simulate", Files.Case("factory.json"), "--from", "1", "--paths", "50", "--horizon", "400").Output
        );
        Assert.Equal(Enumerable.Repeat("400", 50), Files.Read(log).GroupBy(row => row["id"]).Select(path => path.Last()["time"]));
        Near(0.05, Tool.Csv("show", log, "--table", "transitions").Single(row => row["to"] == "3").Number("mean"), 0.012);
        Assert.Equal(
            3,
            Tool.Csv("simulate", Files.Case("tiny-prior.json"), "--from", "up", "--paths", "3", "--horizon", "9")
                .Count(row => row["time"] == "0")
        );
    }

    [Fact]
    public void The_papers_method_gives_the_same_bytes_on_any_threads()
    {
        string[] question =
        [
            "forecast",
            Files.Case("tiny.csv"),
            "--method",
            "paths",
            "--paths",
            "5000",
            "--horizon",
            "9",
            "--format",
            "csv",
            "--threads",
        ];
        Assert.Equal(Tool.Succeeds([.. question, "1"]).Output, Tool.Succeeds([.. question, "2"]).Output);
    }

    private static void AssertAgree(SemiMarkovModel model, Start start, int horizon) =>
        Assert.All(model.Forecast(start, horizon).Zip(model.ForecastByPaths(start, horizon, Paths)), pair =>
            Near(
                pair.First.Mean,
                pair.Second.Mean,
                (4.5 * Math.Sqrt((pair.First.Mean * (1 - pair.First.Mean) / Paths) + Math.Pow(pair.First.Mcse, 2))) + 1e-12
            )
        );

    /// <summary>The p-value of a chi-square test of whole paths against their enumerated probabilities.</summary>
    private static double FitToEnumeration(IEnumerable<RenewalPath<string>> paths)
    {
        double statistic = 0,
            restSeen = Paths,
            restExpected = Paths;
        int cells = 0;
        foreach (var (path, seen) in paths.CountBy(path => string.Concat(path.Steps.Select(state => Array.IndexOf(States, state)))))
        {
            var urns = new Enumeration(
                [
                    [0, 1, 1],
                    [0, 0, 1],
                    [1, 0, 0],
                ],
                [0.3, 0.3, 0.3],
                [2, 2, 2]
            );
            urns.Observe([2, 2, 0, 2, 0, 0, 0, 1, 2, 2, 2]);
            urns.Observe([2, 0, 0, 0]);
            if (Paths * urns.Observe([.. path.Select(state => state - '0')]) is > 15 and double expected)
            {
                (statistic, restSeen, restExpected, cells) = (
                    statistic + (Math.Pow(seen - expected, 2) / expected),
                    restSeen - seen,
                    restExpected - expected,
                    cells + 1
                );
            }
        }

        return 1 - ChiSquared.CDF(cells, statistic + (Math.Pow(restSeen - restExpected, 2) / restExpected));
    }
}
