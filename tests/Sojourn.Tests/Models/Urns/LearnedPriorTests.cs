using Sojourn.Distributions;
using Sojourn.Models.Urns;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class LearnedPriorTests
{
    private static readonly int[] TenLengths = [4, 5, 6, 7, 8, 9, 10, 11, 13, 15];

    /// <summary>A name, the lengths of the stays that ended, and those of the open ones.</summary>
    public static TheoryData<string, int[], int[]> OddData =>
        new()
        {
            { "one stay", [5], [] },
            { "only open stays", [], [3, 8, 20] },
            { "only an open stay of no length", [], [0] },
            { "equal stays", [.. Enumerable.Repeat(7, 200)], [] },
            { "stays of one step", [.. Enumerable.Repeat(1, 5000)], [] },
            { "far apart", [1, 1, 200_000], [900_000] },
        };

    /// <summary>Expected: the laws of probability.</summary>
    [Theory]
    [MemberData(nameof(OddData))]
    public void Odd_data_give_proper_answers(string name, int[] ended, int[] open)
    {
        Stay[] stays = [.. EndedStays(ended), .. open.Select(steps => new Stay("a", steps))];
        foreach (ExitModel exits in Enum.GetValues<ExitModel>())
        {
            var options = new FitOptions
            {
                Allow = [("a", "b"), ("a", "c")],
                Absorbing = ["b", "c"],
                Exits = exits,
            };
            SemiMarkovModel model = Fit(stays, options);

            Answer<ForecastRow> rows = model.Forecast(Start.From("a", elapsed: 2), 30, new DrawOptions { Draws = 200 });

            Assert.All(rows, row => Assert.True(row.Lower >= 0 && row.Lower <= row.Upper && row.Upper <= 1 && row.Mcse >= 0, name));
            Assert.All(rows.GroupBy(row => row.Time), time => Near(1, time.Sum(row => row.Mean), 1e-12, name));
            Assert.True(double.IsFinite(model.LogMarginalLikelihood), name);
        }
    }

    /// <summary>Expected: all 200 stays lasted 7 steps, so the next one nearly surely does.</summary>
    [Fact]
    public void Equal_stays_are_predicted_to_recur()
    {
        Answer<HoldingRow> rows = Fit(EndedStays(Enumerable.Repeat(7, 200))).Holding();

        double endsAtSeven = rows[5].Survival - rows[6].Survival;
        Assert.InRange(endsAtSeven, 0.97, 1);
    }

    /// <summary>Expected: the forecast of a subject of the data who has the same open stay.</summary>
    [Fact]
    public void A_new_subjects_age_is_learned_from_as_if_it_were_in_the_data()
    {
        Stay[] stays = EndedStays(TenLengths);
        SemiMarkovModel withSubject = Fit([.. stays, new Stay("a", 60) { Subject = "x" }]);

        Answer<ForecastRow> added = Fit(stays).Forecast(Start.From("a", elapsed: 60), 3);

        Assert.Equal(withSubject.Forecast(Start.Subject("x"), 3), added);

        // Hyper-parameters learned without the new stay give a hazard above 0.8.
        Assert.InRange(added.Single(row => row is { Time: 1, State: "b" }).Mean, 0.02, 0.15);
        Assert.Contains(added.Notes, note => note.IsWarning);
    }

    /// <summary>Expected: a log-normal hazard rises and then falls, which no Weibull hazard does.</summary>
    [Fact]
    public void The_centring_hazard_bends_for_log_normal_stays() =>
        Assert.NotNull(KnotFor(share => MathNet.Numerics.Distributions.LogNormal.InvCDF(2, 0.8, share)));

    /// <summary>Expected: these are the quantiles of a Weibull distribution of shape 2.</summary>
    [Fact]
    public void The_centring_hazard_does_not_bend_for_Weibull_stays() => Assert.Null(KnotFor(share => 12 * Math.Sqrt(-Math.Log(share))));

    /// <summary>Expected: the sum of the survival function, written out, over 200,000 steps.</summary>
    [Fact]
    public void A_bent_tail_equals_its_plain_sum()
    {
        const int Age = 300;
        WeibullHazard[] hazards = [new(LogScale: 5, Shape: 2, Bend: -1.4, Knot: 80), new(LogScale: 7, Shape: 0.8)];
        static double Cumulative(double time)
        {
            double bent = Math.Pow(time / Math.Exp(5), 2) * Math.Pow((80 + time) / (80 + Math.Exp(5)), -1.4);
            return bent + Math.Pow(time / Math.Exp(7), 0.8);
        }

        double expected = Enumerable.Range(Age, 200_000).Sum(time => Math.Exp(Cumulative(Age) - Cumulative(time)));

        Near(1, WeibullTail.MeanRemaining(hazards, Age, new double[2]) / expected, 1e-7);
    }

    [Fact]
    public void The_precision_is_learned_where_a_prior_gives_only_the_centre() =>
        AssertFollowsTheData(new StatePrior { Holding = HoldingLaw.Geometric(0.5) });

    [Fact]
    public void The_centre_is_learned_where_a_prior_gives_only_the_precision() => AssertFollowsTheData(new StatePrior { Precision = 2 });

    private static Stay[] EndedStays(IEnumerable<int> lengths) => [.. lengths.Select(steps => new Stay("a", steps, "b"))];

    /// <summary>The knot that is learned from 2,000 evenly spaced quantiles of a distribution.</summary>
    private static double? KnotFor(Func<double, double> quantile)
    {
        const int Stays = 2000;
        IEnumerable<int> lengths = Enumerable.Range(0, Stays).Select(i => (int)Math.Ceiling(quantile((i + 0.5) / Stays)));
        var posterior = (UrnPosterior)Fit(EndedStays(lengths)).Model.Kernel[0];
        return posterior.Prior.Knot;
    }

    /// <summary>Expected: equally many stays last 10, 11 and 12 steps, so two thirds outlast step 10.</summary>
    private static void AssertFollowsTheData(StatePrior partialPrior)
    {
        Stay[] stays = EndedStays(Enumerable.Range(0, 300).Select(i => 10 + (i % 3)));

        Answer<HoldingRow> rows = Fit(stays, new FitOptions { Prior = Prior(("a", partialPrior)) }).Holding();

        Near(2.0 / 3, rows[9].Survival, 0.05);
    }
}
