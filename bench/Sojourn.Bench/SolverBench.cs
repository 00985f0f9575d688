using Sojourn.IO;
using Sojourn.Numerics;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>How the cost of a forecast grows, warm and in one process.</summary>
internal static class SolverBench
{
    private static readonly DrawOptions OneThread = new() { Threads = 1 };

    public static void InnerLoop()
    {
        foreach (LaneWidth width in (LaneWidth[])[LaneWidth.Bits512, LaneWidth.Bits256, LaneWidth.Bits128])
        {
            (double solver, double peak) = width.Run(new MultiplyAdds());
            Report(
                $"Inner loop at horizon 1,000 beside the peak of multiply-adds, {Bits(width)}",
                $"{solver / 1e9:F1} against {peak / 1e9:F1} billion a second",
                $"{100 * solver / peak:F0}% of peak",
                "≥ 40%"
            );
        }
    }

    public static void LongHorizon()
    {
        double Cost(int horizon) =>
            Ring(3, 2, horizon) is var model
                ? Seconds(() => model.Forecast(Start.From("0"), horizon, OneThread with { Draws = 64 }), repeats: 3)
                : 0;
        Growth("Horizon 10,000 to 100,000, stays as long as the horizon", Cost(10_000), Cost(100_000), "≤ 20×");
    }

    public static void ManyStates()
    {
        double Cost(int states) =>
            Ring(states, 3, 10) is var model
                ? Seconds(() => model.Forecast(Start.From("0"), 200, OneThread with { Draws = 500 }), repeats: 3)
                : 0;
        Growth("10 to 100 states with three exits each", Cost(10), Cost(100), "≤ 15×");
    }

    public static void EachSubject()
    {
        var random = new Random(1);
        string log = Path.Combine(Folder, "fleet.csv");
        File.WriteAllLines(
            log,
            Enumerable
                .Range(0, 100_000)
                .SelectMany(id =>
                {
                    (int failed, string how) = (1 + (int)(400 * -Math.Log(1 - random.NextDouble())), id % 3 == 0 ? "down" : "worn");
                    int back = failed + random.Next(1, 20);
                    return new[] { $"{id},0,up", $"{id},{failed},{how}", $"{id},{back},up", $"{id},{back + (id % 1000)},up" };
                })
                .Prepend("id,time,state")
        );
        SemiMarkovModel model = ModelFile.Load(log);
        double one = Seconds(() => model.Forecast(Start.Subject("500"), 30, OneThread));
        double all = Seconds(
            () => _ = model.Each(start => model.Forecast(start, 30, OneThread)).Sum(subject => subject.Answer.Count),
            repeats: 2
        );
        double load = Whole([InstalledTool.Path, "forecast", log, "--subject", "500", "--horizon", "30", "--threads", "1"]).Seconds;
        Growth("One subject to 100,000 with 1,000 ages, output aside: the forecasts alone", one, all, "≤ 50×");
        Growth("The same with the command's reading and fitting added to both", load, load + all - one, "≤ 50×");
    }

    public static void TwoThreads()
    {
        SemiMarkovModel model = Ring(5, 3, 100);
        double Cost(int threads) => Seconds(() => model.Forecast(Start.From("0"), 1000, new DrawOptions { Threads = threads }), repeats: 5);
        (double one, double two) = (Cost(1), Cost(2));
        Report("Two threads beside one: 5 states, horizon 1,000", $"{FormatTime(two)} against {FormatTime(one)}", $"{one / two:F2}× faster", "≥ 1.7×");
    }

    public static void Widths()
    {
        double Cost(LaneWidth width) =>
            Seconds(() => FactoryBench.Model.Forecast(null, FactoryBench.Horizon, OneThread with { Width = width }));
        double scalar = Cost(LaneWidth.Scalar);
        foreach (LaneWidth width in (LaneWidth[])[LaneWidth.Bits512, LaneWidth.Bits256, LaneWidth.Bits128])
        {
            double seconds = Cost(width);
            Report(
                $"Factory forecast at {Bits(width)} beside the scalar twin",
                $"{FormatTime(seconds)} against {FormatTime(scalar)}",
                $"{scalar / seconds:F1}× faster",
                ""
            );
        }
    }

    private static string Bits(LaneWidth width) => width.ToString()[4..] + " bits";

    private static void Growth(string work, double before, double after, string target) =>
        Report(work, $"{FormatTime(before)} to {FormatTime(after)}", $"{after / before:F1}× the time", target);

    /// <summary>States on a ring, each leading to the next few, with 200 stays each and a learned prior.</summary>
    private static SemiMarkovModel Ring(int states, int exits, double meanStay)
    {
        var random = new Random(1);
        return SemiMarkovModel.Fit(
            Histories.FromStays(
                Enumerable
                    .Range(0, 200 * states)
                    .Select(i => new Stay(
                        $"{i % states}",
                        1 + (int)Math.Min(999_999, meanStay * -Math.Log(1 - random.NextDouble())),
                        $"{(i + random.Next(1, exits + 1)) % states}"
                    ))
            ),
            new FitOptions { Exits = ExitModel.Independent }
        );
    }

    /// <summary>Multiply-adds a second: in the solver's own calls for a horizon of 1,000, and in twelve chains held in registers.</summary>
    private sealed class MultiplyAdds : ILaneJob<(double Solver, double Peak)>
    {
        private const int Horizon = 1000,
            Repeats = 200,
            Rounds = 10_000_000;

        public (double, double) Run<V>()
            where V : unmanaged, ILanes<V>
        {
            var grid = new LaneGrid<V>(3, Horizon + (2 * Convolution.Block) + 1);
            grid.All.Fill(1e-3);
            double solver = Seconds(() =>
            {
                for (int first = 0; first < Horizon * Repeats; first += Convolution.Block)
                {
                    Convolution.AddPast<V>(grid[0][..(first % Horizon)], grid[1], grid[2][(first % Horizon)..]);
                }
            });
            double peak = Seconds(() => Chains(grid[0], grid[2]));
            return ((double)Repeats * Horizon * (Horizon - Convolution.Block) / 2 * V.Count / solver, 12.0 * Rounds * V.Count / peak);
        }

        private static void Chains<V>(Span<V> from, Span<V> to)
            where V : unmanaged, ILanes<V>
        {
            V x = from[0],
                a = from[1],
                b = from[2],
                c = from[3],
                d = from[4],
                e = from[5],
                f = from[6],
                g = from[7],
                h = from[8],
                i = from[9],
                j = from[10],
                k = from[11],
                l = from[12];
            for (int round = 0; round < Rounds; round++)
            {
                (a, b, c, d) = (V.MultiplyAdd(x, x, a), V.MultiplyAdd(x, x, b), V.MultiplyAdd(x, x, c), V.MultiplyAdd(x, x, d));
                (e, f, g, h) = (V.MultiplyAdd(x, x, e), V.MultiplyAdd(x, x, f), V.MultiplyAdd(x, x, g), V.MultiplyAdd(x, x, h));
                (i, j, k, l) = (V.MultiplyAdd(x, x, i), V.MultiplyAdd(x, x, j), V.MultiplyAdd(x, x, k), V.MultiplyAdd(x, x, l));
            }

            to[0] = a + b + c + d + e + f + g + h + i + j + k + l;
        }
    }
}
