using MathNet.Numerics.Distributions;
using Sojourn.IO;
using Sojourn.Processes;
using Sojourn.Questions;
using Sojourn.Solvers;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Simulated paths, against the enumerated distribution of whole paths and against the solver.</summary>
public class SimulationTests
{
    private const int Horizon = 6;
    private const int Paths = 30_000;

    /// <summary>A chi-square test with a smaller p-value than this fails.</summary>
    private const double Significance = 0.001;

    /// <summary>A path that is expected no more often than this is too rare for a chi-square cell of its own.</summary>
    private const double MinExpected = 15;

    [Fact]
    public void A_models_reinforced_paths_have_the_enumerated_distribution() =>
        Assert.InRange(PValue(Tiny.Simulate(Start.From("down"), Horizon, Paths)), Significance, 1);

    [Fact]
    public void The_conjugate_posteriors_paths_have_the_enumerated_distribution() =>
        Assert.InRange(PValue(Tiny.Conjugate().Simulate("down", Horizon, Paths)), Significance, 1);

    [Fact]
    public void Paths_that_each_follow_one_posterior_draw_have_the_enumerated_distribution()
    {
        Origin origin = Starts.Resolve(Tiny.Model, Start.From("down"), [], default)[0];
        var sampler = new PathSampler(origin, Horizon, seed: 1, drawn: true);

        IEnumerable<RenewalPath<string>> paths = Enumerable.Range(0, Paths).Select(number => AsPath(sampler.Sample(number).ToArray()));

        Assert.InRange(PValue(paths), Significance, 1);
    }

    [Fact]
    public void Paths_at_the_posterior_means_do_not_have_the_enumerated_distribution()
    {
        SemiMarkovBetaStacy<string> posterior = Tiny.Conjugate();
        var atMeans = new List<Move>();
        foreach (string from in TinyCase.States)
        {
            foreach (string to in TinyCase.States.Except([from]))
            {
                atMeans.Add(new Move(from, to, posterior.Next(from).Mean(to), posterior.Holding(from).Centre));
            }
        }

        SemiMarkovModel model = SemiMarkovModel.FromProcess(new KnownProcess(atMeans));

        Assert.InRange(PValue(model.Simulate(Start.From("down"), Horizon, Paths)), 0, 1e-12);
    }

    [Theory]
    [InlineData("degraded", 9, 40)]
    [InlineData("running", 80, 25)]
    [InlineData(null, 0, 30)]
    public void Counted_paths_agree_with_the_solver_under_the_learned_prior(string state, int elapsed, int horizon) =>
        AssertPathsAgreeWithSolver(Pumps, state is null ? null : Start.From(state, elapsed), horizon);

    [Fact]
    public void Counted_paths_agree_with_the_solver_from_an_unknown_start()
    {
        SemiMarkovModel model = ModelFile.Fit([Files.Example("pumps.csv")], new ReadOptions { FirstStayUnknown = true });

        AssertPathsAgreeWithSolver(model, start: null, horizon: 30);
    }

    [Fact]
    public void A_long_path_adds_one_ball_a_step()
    {
        // With two balls in each urn, one stray ball would show: a single stay has exactly the centring distribution's hazard.
        SemiMarkovModel model = SemiMarkovModel.FromPrior(Prior(("a", Fixed(HoldingLaw.Uniform(126, 135), 2, ("b", 1)))));

        AssertPathsAgreeWithSolver(model, Start.From("a", elapsed: 1), horizon: 140);
    }

    private static RenewalPath<string> AsPath(PathEntry[] entries)
    {
        string[] states = Array.ConvertAll(entries, entry => TinyCase.States[entry.State]);
        int[] times = Array.ConvertAll(entries, entry => entry.Time);
        return new RenewalPath<string>(states, times, Horizon);
    }

    private static void AssertPathsAgreeWithSolver(SemiMarkovModel model, Start start, int horizon)
    {
        Answer<ForecastRow> solved = model.Forecast(start, horizon);
        Answer<PathShareRow> counted = model.ForecastByPaths(start, horizon, Paths);
        foreach ((ForecastRow expected, PathShareRow share) in solved.Zip(counted))
        {
            double binomialVariance = expected.Mean * (1 - expected.Mean) / Paths;
            double standardError = Math.Sqrt(binomialVariance + Math.Pow(expected.Mcse, 2));
            WithinMonteCarloError(expected.Mean, share.Mean, standardError, $"{share}:");
        }
    }

    /// <summary>The p-value of a chi-square test of whole paths against their probabilities under the tiny case's posterior.</summary>
    private static double PValue(IEnumerable<RenewalPath<string>> paths)
    {
        static double Term(double seen, double expected) => Math.Pow(seen - expected, 2) / expected;
        static string AsDigits(RenewalPath<string> path) => string.Concat(path.Steps.Select(TinyCase.NumberOf));

        double statistic = 0;
        int ownCells = 0;

        // The rare paths share one more cell, so the degrees of freedom are the number of the others.
        double rareSeen = Paths;
        double rareExpected = Paths;
        foreach ((string digits, int seen) in paths.CountBy(AsDigits))
        {
            int[] path = [.. digits.Select(digit => digit - '0')];
            double expected = Paths * TinyCase.Posterior().Observe(path);
            if (expected > MinExpected)
            {
                statistic += Term(seen, expected);
                ownCells++;
                rareSeen -= seen;
                rareExpected -= expected;
            }
        }

        return 1 - ChiSquared.CDF(ownCells, statistic + Term(rareSeen, rareExpected));
    }
}
