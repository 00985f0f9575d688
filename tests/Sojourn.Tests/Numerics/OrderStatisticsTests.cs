using MathNet.Numerics.Statistics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class OrderStatisticsTests
{
    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void Quantiles_equal_MathNets_of_type_7_at_every_short_length(int lanes)
    {
        var kernels = LaneKernels.With(lanes);
        var random = new Random(1);
        int[] lengths = [.. Enumerable.Range(2, 70), 999, 2000];
        double[] tails = [0.001, 0.025, 0.25, 0.5];
        foreach (int length in lengths)
        {
            bool withTies = length % 3 == 0;
            double[] values = [.. Enumerable.Range(0, length).Select(_ => withTies ? random.Next(3) : random.NextDouble())];
            foreach (double tail in tails)
            {
                Near(values.QuantileCustom(tail, QuantileDefinition.R7), kernels.Tail(values, tail, sign: 1), 1e-12);
                Near(values.QuantileCustom(1 - tail, QuantileDefinition.R7), kernels.Tail(values, tail, sign: -1), 1e-12);
            }
        }
    }
}
