using MathNet.Numerics.LinearAlgebra;
using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class SolverTests
{
    [Fact]
    public void Geometric_stays_give_the_powers_of_a_Markov_matrix()
    {
        var chain = Matrix<double>.Build.DenseOfArray(
            new[,]
            {
                { 0.99, 0.007, 0.003 },
                { 0.2, 0.7, 0.1 },
                { 0.02, 0, 0.98 },
            }
        );
        SemiMarkovModel model = SemiMarkovModel.FromProcess(Markov(chain));
        foreach (int horizon in Enumerable.Range(0, 20).Append(700))
        {
            Assert.All(model.Forecast(Start.From("1", elapsed: 3), horizon), row =>
            {
                Near(chain.Power((int)row.Time)[1, row.State[0] - '0'], row.Mean, 1e-12);
                Assert.Equal((row.Mean, row.Mean, 0), (row.Lower, row.Upper, row.Mcse));
            });
        }
    }

    [Theory]
    [InlineData(640, 0.002)]
    [InlineData(1024, 0.03)]
    [InlineData(5000, 0.01)]
    [InlineData(40_000, 0.0001)]
    public void Long_stays_summed_by_FFT_give_the_same_powers(int horizon, double rate)
    {
        var chain = Matrix<double>.Build.DenseOfArray(
            new[,]
            {
                { 1 - rate, rate / 4, 3 * rate / 4 },
                { 0.2, 0.7, 0.1 },
                { rate / 2, 0, 1 - (rate / 2) },
            }
        );
        Vector<double> expected = Vector<double>.Build.DenseOfArray([0, 1, 0]);
        foreach (ForecastRow[] time in SemiMarkovModel.FromProcess(Markov(chain)).Forecast(Start.From("1"), horizon).Chunk(3))
        {
            Near(0, time.Zip(expected).Max(pair => Math.Abs(pair.First.Mean - pair.Second)), 1e-11);
            expected *= chain;
        }
    }

    [Fact]
    public void By_FFT_too_every_width_gives_the_scalar_twins_answer()
    {
        SemiMarkovModel model = Fit(
            Enumerable.Range(0, 60).Select(i => new Stay($"{i % 3}", 40 * (i + 1), $"{(i + 1 + (i / 3 % 2)) % 3}")),
            new FitOptions { Exits = ExitModel.ByDuration }
        );
        double[] Means(LaneWidth width) =>
            [.. model.Forecast(Start.From("0"), 1500, new DrawOptions { Draws = 9, Width = width }).Select(row => row.Mean)];
        Assert.All([LaneWidth.Bits128, LaneWidth.Bits256, LaneWidth.Bits512], width =>
            Near(0, Means(width).Zip(Means(LaneWidth.Scalar)).Max(pair => Math.Abs(pair.First - pair.Second)), 1e-12)
        );
    }

    [Fact]
    public void Every_width_gives_the_scalar_twins_answer()
    {
        foreach (var (model, start) in new[] { (Tiny, Start.Subject("b")), (Pumps, Start.From("degraded", 9)), (Pumps, null) })
        {
            var twin = model.Forecast(start, 75, new DrawOptions { Draws = 101, Width = LaneWidth.Scalar });
            foreach (LaneWidth width in new[] { LaneWidth.Bits128, LaneWidth.Bits256, LaneWidth.Bits512 })
            {
                foreach (var (a, b) in twin.Zip(model.Forecast(start, 75, new DrawOptions { Draws = 101, Width = width })))
                {
                    Near(
                        0,
                        Math.Abs(a.Mean - b.Mean) + Math.Abs(a.Lower - b.Lower) + Math.Abs(a.Upper - b.Upper) + Math.Abs(a.Mcse - b.Mcse),
                        1e-12
                    );
                }
            }
        }
    }

    [Fact]
    public void An_answer_taken_in_parts_is_the_same() =>
        Assert.Equal(Pumps.Forecast(null, 40, new() { Draws = 300 }), Pumps.Forecast(null, 40, new() { Draws = 300, StoreBytes = 50_000 }));

    [Fact]
    public void Bands_are_the_quantiles_of_the_kept_draws()
    {
        Answer<ForecastRow> rows = Pumps.Forecast(
            Start.From("degraded"),
            10,
            new DrawOptions
            {
                Draws = 201,
                Level = 0.9,
                KeepDraws = true,
            }
        );
        double[] draws = [.. rows.DrawsOf(31).Order()];
        Near(draws[10], rows[31].Lower, 1e-15);
        Near(draws[190], rows[31].Upper, 1e-15);
        Near(draws.Average(), rows[31].Mean, 1e-14);
        Assert.All(Enumerable.Range(0, 201), draw =>
            Near(1, rows.DrawsOf(30)[draw] + rows.DrawsOf(31)[draw] + rows.DrawsOf(32)[draw], 1e-14)
        );
    }

    [Fact]
    public void An_unknown_start_averages_over_ages_by_their_survival()
    {
        // A precision this high pins the law to the table. Seen for 1 step, ages 1, 2 and 3 weigh 0.9, 0.7 and 0.4.
        SemiMarkovPrior prior = Prior(("a", Fixed(HoldingLaw.Table(0.1, 0.2, 0.3, 0.4), 1e20, ("b", 1))));
        SemiMarkovModel model = Fit([new Stay("a", 1) { Subject = "x", UnknownStart = true }], new FitOptions { Prior = prior });
        double[] still = [.. model.Forecast(Start.Subject("x"), 4).Where(row => row.State == "a").Select(row => row.Mean)];
        Assert.All(still.Zip([1, 1.1 / 2, 0.4 / 2, 0, 0]), pair => Near(pair.Second, pair.First, 1e-9));
    }

    [Fact]
    public void A_cohort_starts_as_its_subjects_did()
    {
        SemiMarkovModel model = Fit([.. Enumerable.Range(0, 4).Select(i => new Stay(i == 0 ? "a" : "b", 2 + i, "c") { Subject = $"{i}" })]);
        Assert.Equal([0.25, 0.75, 0], model.Forecast(horizon: 0).Select(row => row.Mean));
    }

    [Fact]
    public void Cancellation_stops_the_work() =>
        Assert.Throws<OperationCanceledException>(() => Pumps.Forecast(null, 100, null, new CancellationToken(canceled: true)));

    internal static KnownProcess Markov(Matrix<double> chain) =>
        new(
            Enumerable
                .Range(0, chain.RowCount)
                .Where(i => chain[i, i] < 1)
                .SelectMany(i =>
                {
                    HoldingLaw law = HoldingLaw.Geometric(1 - chain[i, i]);
                    return Enumerable
                        .Range(0, chain.RowCount)
                        .Where(j => j != i)
                        .Select(j => new Move($"{i}", $"{j}", chain[i, j] / (1 - chain[i, i]), law));
                })
        );
}
