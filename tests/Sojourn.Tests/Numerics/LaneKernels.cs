using Sojourn.Numerics;

namespace Sojourn.Tests;

/// <summary>The number of lanes at each vector width. A width that the hardware lacks runs through the runtime's emulation.</summary>
public sealed class EveryLaneCount() : TheoryData<int>(Counts)
{
    public static int[] Counts => [1, 2, 4, 8];
}

/// <summary>The vector kernels at one width, as functions of plain numbers.</summary>
internal abstract class LaneKernels
{
    public static LaneKernels With(int lanes) =>
        lanes switch
        {
            1 => new AtWidth<Scalar>(),
            2 => new AtWidth<Lanes128>(),
            4 => new AtWidth<Lanes256>(),
            8 => new AtWidth<Lanes512>(),
            _ => throw new ArgumentOutOfRangeException(nameof(lanes)),
        };

    public abstract double Exp(double x);

    public abstract double ExpM1(double x);

    public abstract double Log(double x);

    public abstract double Log1P(double x);

    public abstract double LogRisingFactorial(double a, double n);

    public abstract double RisingFactorialSlope(double a, double n);

    /// <summary>The first draws of one urn under a fixed seed. The count must be a multiple of the lanes.</summary>
    public abstract double[][] Dirichlet(double[] shapes, int count);

    public abstract double Tail(double[] values, double probability, double sign);

    public abstract double[] Convolve(double[] past, double[] kernel);

    private sealed class AtWidth<V> : LaneKernels
        where V : unmanaged, ILanes<V>
    {
        public override double Exp(double x) => LastLane(V.Exp(x));

        public override double ExpM1(double x) => LastLane(LaneMath.ExpM1<V>(x));

        public override double Log(double x) => LastLane(V.Log(x));

        public override double Log1P(double x) => LastLane(LaneMath.Log1P<V>(x));

        public override double LogRisingFactorial(double a, double n) => LastLane(RisingFactorial.Log<V>(a, Math.Log(a), n));

        public override double RisingFactorialSlope(double a, double n) => LastLane(RisingFactorial.Slope<V>(a, n));

        public override double[][] Dirichlet(double[] shapes, int count)
        {
            var draws = new List<double[]>();
            V[] wideShapes = Broadcast(shapes);
            var shares = new V[shapes.Length];
            for (int first = 0; first < count; first += V.Count)
            {
                V keys = new DrawBatch(Seed: 7, first).Keys<V>(stream: 0);
                DirichletSampler.Draw<V>(keys, urn: 3, wideShapes, shares);
                for (int lane = 0; lane < V.Count; lane++)
                {
                    draws.Add(Array.ConvertAll(shares, share => share.Lane(lane)));
                }
            }

            return [.. draws];
        }

        public override double Tail(double[] values, double probability, double sign) =>
            OrderStatistics.Tail<V>(values, probability, sign, new double[values.Length]);

        public override double[] Convolve(double[] past, double[] kernel)
        {
            var output = new V[Convolution.Block];
            Convolution.AddPast<V>(Broadcast(past), Broadcast(kernel), output);
            return Array.ConvertAll(output, LastLane);
        }

        private static double LastLane(V value) => value.Lane(V.Count - 1);

        private static V[] Broadcast(double[] values) => Array.ConvertAll(values, value => (V)value);
    }
}
