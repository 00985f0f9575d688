using MathNet.Numerics.LinearAlgebra;
using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The convolution solver, against the powers of a Markov matrix and against its own scalar form.</summary>
public class SolverTests
{
    private static readonly LaneWidth[] VectorWidths = [LaneWidth.Bits128, LaneWidth.Bits256, LaneWidth.Bits512];

    [Fact]
    public void Geometric_stays_give_the_powers_of_a_Markov_matrix_with_no_band()
    {
        Matrix<double> chain = MarkovChains.FromRows([0.99, 0.007, 0.003], [0.2, 0.7, 0.1], [0.02, 0, 0.98]);
        SemiMarkovModel model = MarkovChains.AsModel(chain);

        foreach (int horizon in Enumerable.Range(0, 20).Append(700))
        {
            foreach (ForecastRow row in model.Forecast(Start.From("1", elapsed: 3), horizon))
            {
                int state = row.State[0] - '0';
                Near(chain.Power((int)row.Time)[1, state], row.Mean, 1e-12, $"{row}:");
                Assert.Equal((row.Mean, row.Mean, 0), (row.Lower, row.Upper, row.Mcse));
            }
        }
    }

    [Theory]
    [InlineData(640, 0.002)]
    [InlineData(1024, 0.03)]
    [InlineData(5000, 0.01)]
    [InlineData(40_000, 0.0001)]
    public void Long_stays_summed_by_FFT_give_the_same_powers(int horizon, double rate)
    {
        Matrix<double> chain = MarkovChains.FromRows([1 - rate, rate / 4, 3 * rate / 4], [0.2, 0.7, 0.1], [rate / 2, 0, 1 - (rate / 2)]);

        Answer<ForecastRow> rows = MarkovChains.AsModel(chain).Forecast(Start.From("1"), horizon);

        Vector<double> expected = Vector<double>.Build.DenseOfArray([0, 1, 0]);
        foreach (ForecastRow[] byState in rows.Chunk(chain.RowCount))
        {
            double largestGap = byState.Select((row, state) => Math.Abs(row.Mean - expected[state])).Max();
            Near(0, largestGap, 1e-11);
            expected *= chain;
        }
    }

    [Fact]
    public void Every_width_gives_the_scalar_answer_under_a_fixed_prior() => AssertWidthsAgree(Tiny, Start.Subject("b"));

    [Fact]
    public void Every_width_gives_the_scalar_answer_under_the_learned_prior() => AssertWidthsAgree(Pumps, Start.From("degraded", 9));

    [Fact]
    public void Every_width_gives_the_scalar_answer_for_a_cohort() => AssertWidthsAgree(Pumps, start: null);

    [Fact]
    public void Every_width_gives_the_scalar_means_by_FFT_too()
    {
        // Three states on a ring, with stays of 40 to 2,400 steps that lead to each of the other two in turn.
        static Stay LongStay(int i)
        {
            int places = 1 + (i / 3 % 2);
            return new Stay($"{i % 3}", 40 * (i + 1), $"{(i + places) % 3}");
        }

        SemiMarkovModel model = Fit(Enumerable.Range(0, 60).Select(LongStay), new FitOptions { Exits = ExitModel.ByDuration });
        Answer<ForecastRow> Forecast(LaneWidth width) => model.Forecast(Start.From("0"), 1500, new() { Draws = 9, Width = width });

        Answer<ForecastRow> scalar = Forecast(LaneWidth.Scalar);
        foreach (LaneWidth width in VectorWidths)
        {
            double largestGap = scalar.Zip(Forecast(width), (expected, row) => Math.Abs(expected.Mean - row.Mean)).Max();
            Near(0, largestGap, 1e-12, $"{width}:");
        }
    }

    private static void AssertWidthsAgree(SemiMarkovModel model, Start start)
    {
        // With 101 draws the last batch is partly filled at every vector width.
        Answer<ForecastRow> Forecast(LaneWidth width) => model.Forecast(start, 75, new DrawOptions { Draws = 101, Width = width });

        Answer<ForecastRow> scalar = Forecast(LaneWidth.Scalar);
        foreach (LaneWidth width in VectorWidths)
        {
            foreach ((ForecastRow expected, ForecastRow row) in scalar.Zip(Forecast(width)))
            {
                double meanGap = Math.Abs(expected.Mean - row.Mean) + Math.Abs(expected.Mcse - row.Mcse);
                double bandGap = Math.Abs(expected.Lower - row.Lower) + Math.Abs(expected.Upper - row.Upper);
                Near(0, meanGap + bandGap, 1e-12, $"{width}:");
            }
        }
    }
}
