using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class LaneMathTests
{
    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void Exp_equals_the_runtimes(int lanes)
    {
        var kernels = LaneKernels.With(lanes);
        foreach (double x in ExponentsOfNormalDoubles())
        {
            Near(1, kernels.Exp(x) / Math.Exp(x), 5e-16);
        }
    }

    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void Log_undoes_the_runtimes_exp(int lanes)
    {
        var kernels = LaneKernels.With(lanes);
        foreach (double x in ExponentsOfNormalDoubles())
        {
            Near(x, kernels.Log(Math.Exp(x)), 5e-16 * Math.Max(1, Math.Abs(x)));
        }
    }

    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void ExpM1_and_Log1P_keep_the_digits_of_a_tiny_argument(int lanes)
    {
        var kernels = LaneKernels.With(lanes);

        // The first two terms of each Taylor series, x ± x²/2, are exact at this size.
        Near(1e-12 + 5e-25, kernels.ExpM1(1e-12), 1e-27);
        Near(1e-12 - 5e-25, kernels.Log1P(1e-12), 1e-27);
    }

    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void Exp_underflows_to_zero(int lanes) => Assert.Equal(0, LaneKernels.With(lanes).Exp(-1e300));

    private static IEnumerable<double> ExponentsOfNormalDoubles()
    {
        for (double x = -707.3; x < 708; x += 0.731)
        {
            yield return x;
        }
    }
}
