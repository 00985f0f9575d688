using MathNet.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class RisingFactorialTests
{
    private static readonly double[] Bases = [1e-300, 1e-9, 0.3, 1, 7.5, 400, 1e9, 1e30];
    private static readonly int[] FactorCounts = [1, 2, 9, 300];

    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void The_logarithm_equals_the_sum_over_the_factors(int lanes)
    {
        var kernels = LaneKernels.With(lanes);
        foreach (double a in Bases)
        {
            foreach (int n in FactorCounts)
            {
                double expected = Enumerable.Range(0, n).Sum(i => Math.Log(a + i));
                Near(expected, kernels.LogRisingFactorial(a, n), 1e-12 * Math.Max(1, Math.Abs(expected)));
            }
        }
    }

    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void The_slope_equals_the_sum_over_the_factors(int lanes)
    {
        var kernels = LaneKernels.With(lanes);
        foreach (double a in Bases)
        {
            foreach (int n in FactorCounts)
            {
                // The derivative of log(a + i) with respect to log a is a/(a + i).
                double expected = Enumerable.Range(0, n).Sum(i => a / (a + i));
                Near(expected, kernels.RisingFactorialSlope(a, n), 1e-10 * n);
            }
        }
    }

    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void A_fractional_count_gives_the_difference_of_MathNets_log_gammas(int lanes)
    {
        double expected = SpecialFunctions.GammaLn(2.85) - SpecialFunctions.GammaLn(2.5);
        Near(expected, LaneKernels.With(lanes).LogRisingFactorial(2.5, 0.35), 1e-13);
    }
}
