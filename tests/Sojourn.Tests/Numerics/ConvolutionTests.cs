using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class ConvolutionTests
{
    [Theory]
    [ClassData(typeof(EveryLaneCount))]
    public void The_convolution_equals_a_plain_double_loop_at_every_short_length(int lanes)
    {
        var kernels = LaneKernels.With(lanes);
        var random = new Random(2);
        for (int length = 0; length <= 40; length++)
        {
            double[] past = Uniforms(length, random);
            double[] kernel = Uniforms(length + Convolution.Block, random);

            double[] actual = kernels.Convolve(past, kernel);

            for (int i = 0; i < Convolution.Block; i++)
            {
                double expected = Enumerable.Range(1, length).Sum(lag => past[^lag] * kernel[lag + i]);
                Near(expected, actual[i], 1e-13);
            }
        }
    }

    private static double[] Uniforms(int count, Random random) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
}
