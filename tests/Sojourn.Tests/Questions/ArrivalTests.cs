using MathNet.Numerics.Distributions;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class ArrivalTests
{
    private static readonly DateOnly Monday = new(2025, 1, 6);

    /// <summary>Expected: Poisson counts with the sums of the rates as their means, from Math.NET's distribution.</summary>
    [Fact]
    public void A_schedule_holds_each_rate_until_the_next()
    {
        const int Draws = 10_000;
        using var scratch = new Scratch();
        string schedule = scratch.Write("schedule.csv", "time,state,rate\n2,a,3\n4,a,0.5\n");
        var model = SemiMarkovModel.FromProcess(new KnownProcess([new Move("a", "b", 1, HoldingLaw.Geometric(0.5))]));
        var census = new CensusOptions
        {
            Horizon = 5,
            Sum = ["a"],
            Count = CensusCount.Entries,
            Above = 7,
            ArrivalSchedule = IO.TimedValuesFile.ReadArrivals(schedule),
        };

        Answer<CensusRow> rows = model.Totals(census, new DrawOptions { Draws = Draws });

        double[] expected = [0, 0, 3, 6, 6.5, 7];
        Assert.All(expected.Zip(rows), row => WithinMonteCarloError(row.First, row.Second.Mean, Math.Sqrt(row.First / Draws)));
        WithinMonteCarloError(1 - Poisson.CDF(7, 7), rows[^1].ProbabilityAbove.Value, 0.5 / Math.Sqrt(Draws));
    }

    /// <summary>
    /// Expected: the rates of the simulation. Twenty weeks give a weekday's to within √(30/20), and a weekend day's to within √(6/20).
    /// </summary>
    [Theory]
    [InlineData(ContextTerms.None)]
    [InlineData(ContextTerms.History)]
    public void Learned_arrivals_follow_the_week(ContextTerms context)
    {
        const int Weeks = 20;
        static double RateOn(int day) => day % 7 < 5 ? 30 : 6;
        var random = new Random(1);
        List<StateEvent> events = [];
        foreach (int day in Enumerable.Range(0, 7 * Weeks).SelectMany(day => Enumerable.Repeat(day, Poisson.Sample(random, RateOn(day)))))
        {
            string id = $"{events.Count}";
            events.AddRange([new(id, Monday.AddDays(day), "in"), new(id, Monday.AddDays(day + random.Next(1, 5)), "out")]);
        }

        Histories data = Histories.FromEvents(events, new HistoryOptions { Until = Monday.AddDays((7 * Weeks) - 1) });
        var census = new CensusOptions
        {
            Horizon = 7,
            Sum = ["in"],
            Count = CensusCount.Entries,
            LearnArrivals = true,
        };

        Answer<CensusRow> rows = SemiMarkovModel.Fit(data, new FitOptions { Context = context }).Totals(census);

        Assert.All(Enumerable.Range(0, 7), day =>
            WithinMonteCarloError(RateOn(day), rows[day + 1].Mean - rows[day].Mean, Math.Sqrt(RateOn(day) / Weeks))
        );
    }

    [Fact]
    public void A_cohort_has_no_arrivals_to_learn() =>
        Tool.Run("census", Files.Example("patients.csv"), "--arrivals", "learn").Fails(Tool.BadInput, "different times", "STATE=RATE");

    [Fact]
    public void Weights_that_look_like_amounts_bring_a_warning()
    {
        using var scratch = new Scratch();
        string ErrorOf(string column, int unit)
        {
            IEnumerable<string> rows = Enumerable.Range(1, 20).Select(i => $"{i},0,a,{i * unit}\n{i},{i},b,{i * unit}\n");
            return Tool.Succeeds(
                "fit",
                scratch.Write("data.csv", $"id,time,state,{column}\n{string.Concat(rows)}"),
                "--weight",
                column
            ).Error;
        }

        Assert.Contains("--amount", ErrorOf("balance", 1));
        Assert.Contains("--amount", ErrorOf("w", 500));
        Assert.DoesNotContain("--amount", ErrorOf("w", 1));
    }
}
