using MathNet.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class DirichletSamplerTests
{
    private const int Draws = 40_000;

    public static TheoryData<int, double, double> BetaShapes()
    {
        var cases = new TheoryData<int, double, double>();
        foreach (int lanes in EveryLaneCount.Counts)
        {
            cases.Add(lanes, 0.3, 2.5);
            cases.Add(lanes, 1, 1);
            cases.Add(lanes, 0.4, 0.7);
            cases.Add(lanes, 40, 700);
        }

        return cases;
    }

    public static MatrixTheoryData<int, double> TinySizes() => new(EveryLaneCount.Counts, [1e-10, 1e-300]);

    [Theory]
    [MemberData(nameof(BetaShapes))]
    public void Beta_draws_follow_MathNets_distribution_function(int lanes, double a, double b)
    {
        double[][] draws = LaneKernels.With(lanes).Dirichlet([a, b], Draws);
        double[] sorted = [.. draws.Select(shares => shares[0]).Order()];

        double distance = 0;
        for (int i = 0; i < Draws; i++)
        {
            double empirical = (i + 0.5) / Draws;
            distance = Math.Max(distance, Math.Abs(SpecialFunctions.BetaRegularized(a, b, sorted[i]) - empirical));
        }

        // The critical value of the Kolmogorov–Smirnov test at the 0.1% level.
        Assert.InRange(distance * Math.Sqrt(Draws), 0, 1.95);
    }

    [Theory]
    [MemberData(nameof(TinySizes))]
    public void Tiny_unequal_shapes_pick_one_colour_in_proportion(int lanes, double size)
    {
        double[][] draws = LaneKernels.With(lanes).Dirichlet([size, 3 * size, 0, 4 * size], Draws);

        Assert.All(draws, shares => Assert.Equal(1, shares.Max()));

        // A share's mean is its shape over the sum of the shapes.
        double[] expected = [1.0 / 8, 3.0 / 8, 0, 4.0 / 8];
        for (int colour = 0; colour < expected.Length; colour++)
        {
            double standardError = Math.Sqrt(expected[colour] * (1 - expected[colour]) / Draws);
            Near(expected[colour], draws.Average(shares => shares[colour]), 4 * standardError);
        }
    }

    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void Draws_equal_those_of_a_single_lane(int lanes)
    {
        double[] shapes = [0.02, 0.9, 1.1, 55];
        double[][] expected = LaneKernels.With(lanes: 1).Dirichlet(shapes, 4000);

        double[][] actual = LaneKernels.With(lanes).Dirichlet(shapes, 4000);

        for (int draw = 0; draw < expected.Length; draw++)
        {
            for (int colour = 0; colour < shapes.Length; colour++)
            {
                Near(expected[draw][colour], actual[draw][colour], 1e-13);
            }
        }
    }
}
