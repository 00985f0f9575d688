using System.Diagnostics;
using System.Text;
using Sojourn.Tests;

namespace Sojourn.Validation;

/// <summary>Runs each parser's fuzzer at length, and names the seed of any input that crashes, hangs or takes runaway memory.</summary>
internal sealed class FuzzStudy(Fuzzer fuzzer)
{
    private const int InputsPerParser = 1_000_000;
    private const int InputsPerProgressLine = 100_000;

    /// <summary>One fault may be met by thousands of inputs.</summary>
    private const int MaxFaultsShown = 10;

    private static readonly TimeSpan LongestAllowed = TimeSpan.FromSeconds(10);

    /// <summary>The input at hand. The thread that watches for a hang reads it too.</summary>
    private volatile int seed;
    private int accepted;
    private int faults;

    /// <summary>A study for each parser, so that one can be run alone.</summary>
    public static IEnumerable<KeyValuePair<string, Func<bool>>> OfEachParser =>
        FuzzTargets.All.Keys.Select(parser => KeyValuePair.Create<string, Func<bool>>($"fuzz-{parser}", () => Run([parser])));

    public static bool Run() => Run(FuzzTargets.All.Keys);

    private static bool Run(IEnumerable<string> parsers)
    {
        MarkdownTable.WriteHeader("Parser", "Inputs", "Accepted", "Faults", "CPU time");
        bool isSound = true;
        foreach (string parser in parsers)
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            var study = new FuzzStudy(FuzzTargets.All[parser]);
            if (!study.FinishesWithoutHanging())
            {
                string input = Encoding.UTF8.GetString(FuzzTargets.All[parser].InputOf(study.seed));
                Console.Error.WriteLine($"Seed {study.seed} of the parser '{parser}' hangs on: {input}");
                return false;
            }

            TimeSpan time = Environment.CpuUsage.TotalTime - before;
            string accepted = MarkdownTable.Percent((double)study.accepted / InputsPerParser);
            MarkdownTable.WriteRow(parser, $"{InputsPerParser:N0}", accepted, $"{study.faults}", $"{time.TotalSeconds:F0} s");
            isSound &= study.faults == 0;
        }

        return isSound;
    }

    private bool FinishesWithoutHanging()
    {
        var worker = new Thread(TryAll) { IsBackground = true };
        worker.Start();
        int lastSeen = -1;
        while (!worker.Join(LongestAllowed))
        {
            if (seed == lastSeen)
            {
                return false;
            }

            lastSeen = seed;
        }

        return true;
    }

    private void TryAll()
    {
        var clock = Stopwatch.StartNew();
        for (int next = 0; next < InputsPerParser; next++)
        {
            seed = next;
            TryOne();
            if ((next + 1) % InputsPerProgressLine == 0)
            {
                Console.Error.WriteLine($"{next + 1:N0} inputs in {clock.Elapsed.TotalSeconds:F0} s");
            }
        }
    }

    private void TryOne()
    {
        try
        {
            if (fuzzer.Accepts(seed))
            {
                accepted++;
            }
        }
        catch (InvalidOperationException fault)
        {
            faults++;
            if (faults <= MaxFaultsShown)
            {
                Console.Error.WriteLine(fault);
            }
        }
    }
}
