using Sojourn.Numerics;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>What each vector width gains, on one thread.</summary>
internal static class VectorBench
{
    private static readonly (LaneWidth Width, int Bits)[] VectorWidths =
    [
        (LaneWidth.Bits512, 512),
        (LaneWidth.Bits256, 256),
        (LaneWidth.Bits128, 128),
    ];

    public static void InnerLoop()
    {
        foreach ((LaneWidth width, int bits) in VectorWidths)
        {
            (double solver, double peak) = width.Run(new MultiplyAddRates());
            Report(
                $"Inner loop at horizon 1,000 beside the peak of multiply-adds, {bits} bits",
                $"{solver / 1e9:F1} against {peak / 1e9:F1} billion a second",
                $"{100 * solver / peak:F0}% of peak",
                "≥ 40%"
            );
        }
    }

    public static void Widths()
    {
        static double Cost(LaneWidth width) =>
            Seconds(() => FactoryBench.Model.Forecast(null, FactoryBench.Horizon, new DrawOptions { Threads = 1, Width = width }));

        double scalar = Cost(LaneWidth.Scalar);
        foreach ((LaneWidth width, int bits) in VectorWidths)
        {
            double seconds = Cost(width);
            Report(
                $"Factory forecast at {bits} bits beside the scalar twin",
                Against(seconds, scalar),
                $"{scalar / seconds:F1}× faster",
                target: ""
            );
        }
    }

    /// <summary>Multiply-adds a second: in the solver's own calls for a horizon of 1,000, and at the processor's peak.</summary>
    private sealed class MultiplyAddRates : ILaneJob<(double Solver, double Peak)>
    {
        private const int Horizon = 1000;
        private const int Solves = 200;
        private const int Chains = 12;
        private const int Rounds = 10_000_000;

        public (double Solver, double Peak) Run<V>()
            where V : unmanaged, ILanes<V>
        {
            // The rows stand for the entries, the distribution of lengths and what leaves. They are as long as the solver's.
            var grid = new LaneGrid<V>(3, Horizon + (2 * Convolution.Block) + 1);
            grid.All.Fill(1e-3);

            double solverSeconds = Seconds(() => Convolve(grid));
            double peakSeconds = Seconds(() => RunChains(grid[0], grid[2]));

            // Each time is convolved with all the times before its block.
            double solverOperations = (double)Solves * Horizon * (Horizon - Convolution.Block) / 2 * V.Count;
            double peakOperations = (double)Chains * Rounds * V.Count;
            return (solverOperations / solverSeconds, peakOperations / peakSeconds);
        }

        private static void Convolve<V>(LaneGrid<V> grid)
            where V : unmanaged, ILanes<V>
        {
            for (int step = 0; step < Horizon * Solves; step += Convolution.Block)
            {
                int first = step % Horizon;
                Convolution.AddPast<V>(grid[0][..first], grid[1], grid[2][first..]);
            }
        }

        /// <summary>Independent sums, each in a register of its own, so that no multiply-add waits for another or for memory.</summary>
        private static void RunChains<V>(Span<V> initial, Span<V> result)
            where V : unmanaged, ILanes<V>
        {
            V x = initial[0];
            V sum1 = initial[1];
            V sum2 = initial[2];
            V sum3 = initial[3];
            V sum4 = initial[4];
            V sum5 = initial[5];
            V sum6 = initial[6];
            V sum7 = initial[7];
            V sum8 = initial[8];
            V sum9 = initial[9];
            V sum10 = initial[10];
            V sum11 = initial[11];
            V sum12 = initial[12];
            for (int round = 0; round < Rounds; round++)
            {
                sum1 = V.MultiplyAdd(x, x, sum1);
                sum2 = V.MultiplyAdd(x, x, sum2);
                sum3 = V.MultiplyAdd(x, x, sum3);
                sum4 = V.MultiplyAdd(x, x, sum4);
                sum5 = V.MultiplyAdd(x, x, sum5);
                sum6 = V.MultiplyAdd(x, x, sum6);
                sum7 = V.MultiplyAdd(x, x, sum7);
                sum8 = V.MultiplyAdd(x, x, sum8);
                sum9 = V.MultiplyAdd(x, x, sum9);
                sum10 = V.MultiplyAdd(x, x, sum10);
                sum11 = V.MultiplyAdd(x, x, sum11);
                sum12 = V.MultiplyAdd(x, x, sum12);
            }

            // Storing the total keeps the compiler from dropping the loop.
            result[0] = sum1 + sum2 + sum3 + sum4 + sum5 + sum6 + sum7 + sum8 + sum9 + sum10 + sum11 + sum12;
        }
    }
}
