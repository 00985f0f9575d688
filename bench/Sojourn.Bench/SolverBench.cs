using Sojourn.IO;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>How the cost of a forecast grows, warm and in one process.</summary>
internal static class SolverBench
{
    private const int StaysPerState = 200;

    /// <summary>Keeps every stay within the million steps that the library accepts.</summary>
    private const int MaxExtraSteps = 999_999;

    private static readonly DrawOptions OneThread = new() { Threads = 1 };

    public static void LongHorizon()
    {
        static double Cost(int horizon)
        {
            SemiMarkovModel model = Ring(states: 3, exits: 2, meanStay: horizon);
            return Seconds(() => model.Forecast(Start.From("0"), horizon, OneThread with { Draws = 64 }), repeats: 3);
        }

        ReportGrowth("Horizon 10,000 to 100,000, stays as long as the horizon", Cost(10_000), Cost(100_000), "≤ 20×");
    }

    public static void ManyStates()
    {
        static double Cost(int states)
        {
            SemiMarkovModel model = Ring(states, exits: 3, meanStay: 10);
            return Seconds(() => model.Forecast(Start.From("0"), 200, OneThread with { Draws = 500 }), repeats: 3);
        }

        ReportGrowth("10 to 100 states with three exits each", Cost(10), Cost(100), "≤ 15×");
    }

    public static void EachSubject()
    {
        string log = Path.Combine(Folder, "fleet.csv");
        File.WriteAllLines(log, FleetLines());
        SemiMarkovModel model = ModelFile.Load(log);
        Answer<ForecastRow> Forecast(Start start) => model.Forecast(start, 30, OneThread);

        // A subject's answer is worked out only when it is read.
        double one = Seconds(() => Forecast(Start.Subject("500")));
        double all = Seconds(() => _ = model.Each(Forecast).Sum(subject => subject.Answer.Count), repeats: 2);
        double command = Whole([InstalledTool.Path, "forecast", log, "--subject", "500", "--horizon", "30", "--threads", "1"]).Seconds;
        ReportGrowth("One subject to 100,000 with 1,000 ages, output aside: the forecasts alone", one, all, "≤ 50×");
        ReportGrowth("The same with the command's reading and fitting added to both", command, command + all - one, "≤ 50×");
    }

    public static void TwoThreads()
    {
        SemiMarkovModel model = Ring(states: 5, exits: 3, meanStay: 100);
        double Cost(int threads) => Seconds(() => model.Forecast(Start.From("0"), 1000, new DrawOptions { Threads = threads }), repeats: 5);

        double one = Cost(threads: 1);
        double two = Cost(threads: 2);
        Report("Two threads beside one: 5 states, horizon 1,000", Against(two, one), $"{one / two:F2}× faster", "≥ 1.7×");
    }

    /// <summary>100,000 machines that each fail once and are repaired, and have then been up for one of 1,000 ages.</summary>
    private static IEnumerable<string> FleetLines()
    {
        var random = new Random(1);
        yield return "id,time,state";
        for (int id = 0; id < 100_000; id++)
        {
            string failure = id % 3 == 0 ? "down" : "worn";
            int failed = 1 + (int)(400 * random.NextExponential());
            int repaired = failed + random.Next(1, 20);
            int lastSeen = repaired + (id % 1000);
            yield return $"{id},0,up";
            yield return $"{id},{failed},{failure}";
            yield return $"{id},{repaired},up";
            yield return $"{id},{lastSeen},up";
        }
    }

    /// <summary>States on a ring, each leading to the next few, under a learned prior.</summary>
    private static SemiMarkovModel Ring(int states, int exits, double meanStay)
    {
        var random = new Random(1);
        Stay RandomStay(int number)
        {
            int state = number % states;
            int steps = 1 + (int)Math.Min(MaxExtraSteps, meanStay * random.NextExponential());
            int next = (state + random.Next(1, exits + 1)) % states;
            return new Stay($"{state}", steps, $"{next}");
        }

        Histories data = Histories.FromStays(Enumerable.Range(0, StaysPerState * states).Select(RandomStay));
        return SemiMarkovModel.Fit(data, new FitOptions { Exits = ExitModel.Independent });
    }
}
