using System.Diagnostics;
using Sojourn.Tests;

namespace Sojourn.Validation;

/// <summary>Runs each parser's fuzzer at length. A crash or runaway memory stops the study, and a hang would never let it end.</summary>
internal static class FuzzStudy
{
    private const int InputsPerParser = 1_000_000;

    private static readonly TimeSpan LongestAllowed = TimeSpan.FromSeconds(10);

    public static bool Run()
    {
        MarkdownTable.WriteHeader("Parser", "Inputs", "Accepted", "Slowest");
        bool allQuick = true;
        foreach ((string parser, Fuzzer fuzzer) in FuzzTargets.All)
        {
            Trial[] trials = Replication.Run(InputsPerParser, seed => Try(fuzzer, seed));
            TimeSpan slowest = trials.Max(trial => trial.Time);
            string accepted = MarkdownTable.Percent(trials.Share(trial => trial.IsAccepted));
            MarkdownTable.WriteRow(parser, $"{trials.Length:N0}", accepted, $"{slowest.TotalMilliseconds:F0} ms");
            allQuick &= slowest < LongestAllowed;
        }

        return allQuick;
    }

    private static Trial Try(Fuzzer fuzzer, int seed)
    {
        long start = Stopwatch.GetTimestamp();
        bool isAccepted = fuzzer.Accepts(seed);
        return new Trial(isAccepted, Stopwatch.GetElapsedTime(start));
    }

    private readonly record struct Trial(bool IsAccepted, TimeSpan Time);
}
