using MathNet.Numerics;
using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public sealed class ScalarTests : LaneTests
{
    private protected override ILanesUnderTest Lanes => new LanesUnderTest<Scalar>();
}

public sealed class Lanes128Tests : LaneTests
{
    private protected override ILanesUnderTest Lanes => new LanesUnderTest<Lanes128>();
}

public sealed class Lanes256Tests : LaneTests
{
    private protected override ILanesUnderTest Lanes => new LanesUnderTest<Lanes256>();
}

public sealed class Lanes512Tests : LaneTests
{
    private protected override ILanesUnderTest Lanes => new LanesUnderTest<Lanes512>();
}

/// <summary>Every kernel at one width. A width that the hardware lacks runs through the runtime's emulation.</summary>
public abstract class LaneTests
{
    private protected interface ILanesUnderTest
    {
        (double Exp, double ExpM1, double Log, double Log1P) Functions(double x);

        (double Value, double Slope) Rising(double a, double n);

        double[][] Dirichlet(double[] shapes, int count);

        double Tail(double[] values, double probability, double sign);

        double[] Convolve(double[] past, double[] kernel);
    }

    private protected abstract ILanesUnderTest Lanes { get; }

    [Fact]
    public void Elementary_functions_equal_the_runtimes()
    {
        for (double x = -707.3; x < 708; x += 0.731)
        {
            Near(1, Lanes.Functions(x).Exp / Math.Exp(x), 5e-16);
            Near(x, Lanes.Functions(Math.Exp(x)).Log, 5e-16 * Math.Max(1, Math.Abs(x)));
        }

        // The first terms of the series are exact at this size.
        Near(1e-12 + 5e-25, Lanes.Functions(1e-12).ExpM1, 1e-27);
        Near(1e-12 - 5e-25, Lanes.Functions(1e-12).Log1P, 1e-27);
        Assert.Equal(0, Lanes.Functions(-1e300).Exp);
    }

    [Fact]
    public void Rising_factorials_equal_products_and_MathNets_gamma()
    {
        foreach (double a in new[] { 1e-300, 1e-9, 0.3, 1, 7.5, 400, 1e9, 1e30 })
        {
            foreach (int n in new[] { 1, 2, 9, 300 })
            {
                double product = Enumerable.Range(0, n).Sum(i => Math.Log(a + i));
                Near(product, Lanes.Rising(a, n).Value, 1e-12 * Math.Max(1, Math.Abs(product)));
                Near(Enumerable.Range(0, n).Sum(i => a / (a + i)), Lanes.Rising(a, n).Slope, 1e-10 * n);
            }
        }

        Near(SpecialFunctions.GammaLn(2.85) - SpecialFunctions.GammaLn(2.5), Lanes.Rising(2.5, 0.35).Value, 1e-13);
    }

    [Theory]
    [InlineData(0.3, 2.5)]
    [InlineData(1, 1)]
    [InlineData(0.4, 0.7)]
    [InlineData(40, 700)]
    public void Beta_draws_follow_MathNets_distribution_function(double a, double b)
    {
        const int Count = 40_000;
        double[] draws = [.. Lanes.Dirichlet([a, b], Count).Select(draw => draw[0]).Order()];
        double distance = draws.Select((x, i) => Math.Abs(SpecialFunctions.BetaRegularized(a, b, x) - ((i + 0.5) / Count))).Max();

        // Kolmogorov's bound at the 0.1% level.
        Assert.InRange(distance * Math.Sqrt(Count), 0, 1.95);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-300)]
    public void Tiny_unequal_shapes_pick_one_colour_in_proportion(double size)
    {
        const int Count = 40_000;
        double[][] draws = Lanes.Dirichlet([size, 3 * size, 0, 4 * size], Count);
        Assert.All(draws, draw => Assert.Equal(1, draw.Max()));
        double[] expected = [0.125, 0.375, 0, 0.5];
        for (int colour = 0; colour < 4; colour++)
        {
            Near(expected[colour], draws.Average(draw => draw[colour]), 4 * Math.Sqrt(expected[colour] * (1 - expected[colour]) / Count));
        }
    }

    [Fact]
    public void Draws_equal_the_scalar_twins()
    {
        double[] shapes = [0.02, 0.9, 1.1, 55];
        foreach (var (wide, twin) in Lanes.Dirichlet(shapes, 4000).Zip(new LanesUnderTest<Scalar>().Dirichlet(shapes, 4000)))
        {
            Assert.All(wide.Zip(twin), pair => Near(pair.Second, pair.First, 1e-13));
        }
    }

    [Fact]
    public void Quantiles_equal_those_of_sorted_values_at_every_short_length()
    {
        var random = new Random(1);
        foreach (int length in Enumerable.Range(2, 70).Append(999).Append(2000))
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => length % 3 == 0 ? random.Next(3) : random.NextDouble())];
            foreach (double p in new[] { 0.001, 0.025, 0.25, 0.5 })
            {
                Near(
                    MathNet.Numerics.Statistics.Statistics.QuantileCustom(values, p, MathNet.Numerics.Statistics.QuantileDefinition.R7),
                    Lanes.Tail(values, p, 1),
                    1e-12
                );
                Near(
                    MathNet.Numerics.Statistics.Statistics.QuantileCustom(values, 1 - p, MathNet.Numerics.Statistics.QuantileDefinition.R7),
                    Lanes.Tail(values, p, -1),
                    1e-12
                );
            }
        }
    }

    [Fact]
    public void The_convolution_equals_a_plain_double_loop_at_every_short_length()
    {
        var random = new Random(2);
        for (int length = 0; length <= 40; length++)
        {
            double[] past = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
            double[] kernel = [.. Enumerable.Range(0, length + Convolution.Block).Select(_ => random.NextDouble())];
            double[] actual = Lanes.Convolve(past, kernel);
            for (int i = 0; i < Convolution.Block; i++)
            {
                Near(Enumerable.Range(1, length).Sum(lag => past[^lag] * kernel[lag + i]), actual[i], 1e-13);
            }
        }
    }

    private protected sealed class LanesUnderTest<V> : ILanesUnderTest
        where V : unmanaged, ILanes<V>
    {
        public (double, double, double, double) Functions(double x) =>
            (Last(V.Exp(x)), Last(LaneMath.ExpM1<V>(x)), Last(V.Log(Math.Abs(x))), Last(LaneMath.Log1P<V>(Math.Abs(x))));

        public (double, double) Rising(double a, double n) =>
            (Last(RisingFactorial.Log<V>(a, Math.Log(a), n)), Last(RisingFactorial.Slope<V>(a, n)));

        public double[][] Dirichlet(double[] shapes, int count)
        {
            var draws = new List<double[]>();
            var shares = new V[shapes.Length];
            for (int first = 0; first < count; first += V.Count)
            {
                DirichletSampler.Draw<V>(new DrawBatch(7, first).Keys<V>(0), 3, Wide(shapes), shares);
                draws.AddRange(Enumerable.Range(0, V.Count).Select(lane => Array.ConvertAll(shares, share => share.Lane(lane))));
            }

            return [.. draws];
        }

        public double Tail(double[] values, double probability, double sign) =>
            OrderStatistics.Tail<V>(values, probability, sign, new double[values.Length]);

        public double[] Convolve(double[] past, double[] kernel)
        {
            var output = new V[Convolution.Block];
            Convolution.AddPast<V>(Wide(past), Wide(kernel), output);
            return Array.ConvertAll(output, Last);
        }

        private static double Last(V value) => value.Lane(V.Count - 1);

        private static V[] Wide(double[] values) => Array.ConvertAll(values, value => (V)value);
    }
}
