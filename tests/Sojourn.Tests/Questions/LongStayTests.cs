using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Stays that last far beyond the data, so that an answer rests on a sum to infinity or on a long horizon.</summary>
public class LongStayTests
{
    private const int StepsSeen = 5;

    /// <summary>The stays' centre is geometric, with a mean of 500 steps.</summary>
    private static readonly SemiMarkovPrior WeakPrior = Prior(("a", Fixed(HoldingLaw.Geometric(0.002), 1, ("b", 1))));

    [Fact]
    public void The_mean_stay_under_a_weak_prior_has_the_spread_that_stick_breaking_gives()
    {
        var random = new Random(1);
        double[] meanStays = [.. Enumerable.Range(0, 40_000).Select(_ => MeanStayByStickBreaking(random)).Order()];
        double median = meanStays[20_000];
        double upper = meanStays[39_000];

        QuantityRow timeToEnd = SemiMarkovModel.FromPrior(WeakPrior).LongRun(Start.From("a"), new DrawOptions { Draws = 20_000 })[^1];

        Near(1, timeToEnd.Median.Value / median, 0.03);
        Near(1, timeToEnd.Upper.Value / upper, 0.04);
    }

    [Fact]
    public void The_probabilities_from_an_unknown_start_add_up_to_1_over_a_long_horizon()
    {
        Answer<ForecastRow> rows = WithUnknownStart(WeakPrior).Forecast(null, 4000, new DrawOptions { Draws = 64 });

        Assert.All(rows.Chunk(2), bothStates => Near(1, bothStates.Sum(row => row.Mean), 1e-9));
    }

    [Fact]
    public void The_time_left_from_an_unknown_start_in_a_heavy_tail_equals_the_plain_sum()
    {
        // A stay of each possible age t is weighted by its survival S(t), and has S(t) + S(t + 1) + … steps to come over S(t).
        HoldingLaw heavy = HoldingLaw.DiscreteWeibull(0.5, 0.3);
        IEnumerable<int> ages = Enumerable.Range(StepsSeen, 2_000_000);
        double expected = ages.Sum(age => (age - StepsSeen + 1) * heavy.Survival(age)) / ages.Sum(heavy.Survival);
        SemiMarkovModel model = WithUnknownStart(Prior(("a", Fixed(heavy, 1e25, ("b", 1)))));

        QuantityRow timeToEnd = model.LongRun(null, new DrawOptions { Draws = 8 })[^1];

        Near(1, timeToEnd.Median.Value / expected, 1e-3);
    }

    [Fact]
    public void The_chosen_horizon_grows_until_it_holds_a_late_median()
    {
        var process = new KnownProcess(new Move("a", "b", 1, HoldingLaw.Uniform(2500, 3000)));

        ReachQuantileRow median = SemiMarkovModel.FromProcess(process).ReachQuantiles(["b"], [0.5], Start.From("a"))[0];

        Assert.Equal((2500 + 3000) / 2, median.Time);
    }

    /// <summary>
    /// With a constant precision <see cref="WeakPrior"/> is a Dirichlet process. At a precision of 1, each of its atoms takes a
    /// uniform share of the mass that is left, and lies at a draw from the centre.
    /// </summary>
    private static double MeanStayByStickBreaking(Random random)
    {
        double mean = 0;
        double massLeft = 1;
        while (massLeft > 1e-9)
        {
            double rest = massLeft * random.NextDouble();
            double steps = Math.Ceiling(Math.Log(1 - random.NextDouble()) / Math.Log(0.998));
            mean += (massLeft - rest) * steps;
            massLeft = rest;
        }

        return mean;
    }

    private static SemiMarkovModel WithUnknownStart(SemiMarkovPrior prior) =>
        Fit([new Stay("a", StepsSeen) { Subject = "x", UnknownStart = true }], new FitOptions { Prior = prior });
}
