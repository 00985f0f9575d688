using MathNet.Numerics.Distributions;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>The answers of models that are fitted to generated measurements and visits.</summary>
public class SeriesAnswerTests
{
    /// <summary>Expected: the generator's last level, 10 with a standard deviation of 1. Its first change is in doubt.</summary>
    [Fact]
    public void The_next_value_comes_from_the_present_regime_however_many_came_before()
    {
        static double LevelAt(int step) =>
            step switch
            {
                < 40 => 0,
                < 80 => 0.8,
                _ => 10,
            };

        var random = new Random(1);
        var series = Series.FromValues(Enumerable.Range(0, 180).Select(step => Normal.Sample(random, LevelAt(step), 1)));

        SemiMarkovModel model = SemiMarkovModel.FitHidden(series, new() { Changepoints = true, Sweeps = 300 });

        ObservationRow next = model.Observations(horizon: 1).Single();
        Assert.True(next is { Mean: > 9.5 and < 10.5, Lower: > 7 and < 8.5, Upper: > 11.5 and < 13 }, next.ToString());
    }

    /// <summary>Expected: the generator's standard deviations.</summary>
    [Theory]
    [InlineData(0, 1, 5)]
    [InlineData(100, 0.5, 0.5)]
    public void States_are_told_apart_by_their_spread_and_large_jumps_do_not_inflate_it(double jump, double calm, double wild)
    {
        var random = new Random(1);
        double ValueAt(int step) => step / 25 % 2 == 0 ? Normal.Sample(random, 0, calm) : Normal.Sample(random, jump, wild);
        var series = Series.FromValues(Enumerable.Range(0, 600).Select(ValueAt));

        Answer<EmissionRow> emissions = SemiMarkovModel.FitHidden(series, new() { States = 2, Sweeps = 150 }).Emissions();

        double[] spreads = [.. emissions.Where(row => row.Parameter == "sd of value").Select(row => row.Mean).Order()];
        Models.Near(1, spreads[0] / calm, 0.15);
        Models.Near(1, spreads[1] / wild, 0.15);
    }

    /// <summary>Expected: the share of subjects seen ill at the last of the weekly visits, on day 140, which is 70 of the 100.</summary>
    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    public void A_step_that_does_not_divide_the_visits_loses_no_time(int step)
    {
        var visits = new List<Visit>();
        for (int id = 0; id < 100; id++)
        {
            for (int day = 0; day <= 140; day += 7)
            {
                visits.Add(new Visit(id, day, day > 2 * id ? "ill" : "well"));
            }
        }

        Series series = SeriesReader.FromRows(visits, new() { Step = step });
        SemiMarkovModel model = SemiMarkovModel.FitHidden(series, new() { Panel = true, Sweeps = 30 });

        Models.Near(0.7, model.Forecast(horizon: 140).Last(row => row.State == "ill").Mean, 0.04);
    }

    /// <summary>Expected: the sum of the decoded probabilities at each subject's last row.</summary>
    [Fact]
    public void A_census_counts_subjects_that_have_probably_but_not_surely_ended()
    {
        const int LastTime = 11;
        var random = new Random(1);
        var measurements = new List<Measurement>();
        for (int id = 0; id < 80; id++)
        {
            for (int time = 0; time <= LastTime; time++)
            {
                bool hasEnded = time > id % 16;
                measurements.Add(new Measurement(id, time, Normal.Sample(random, hasEnded ? 1.5 : 0, 1)));
            }
        }

        Series series = SeriesReader.FromRows(measurements, new() { Observe = ["X"] });
        var options = new HiddenOptions
        {
            States = 2,
            Allow = [("1", "2")],
            Sweeps = 150,
        };
        SemiMarkovModel model = SemiMarkovModel.FitHidden(series, options);

        double stillOpen = model.Decode().Where(row => row is { State: "1", Time.Value: LastTime }).Sum(row => row.Probability);
        Models.Near(stillOpen, model.Census(horizon: 1)[0].Mean, 0.3);
    }

    [Fact]
    public void Sampling_can_be_stopped()
    {
        var series = Series.FromValues([1, 2, 5, 6]);
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => SemiMarkovModel.FitHidden(series, new() { States = 2 }, cancelled));
    }

    private sealed record Visit(int Id, int Time, string State);

    private sealed record Measurement(int Id, int Time, double X);
}
