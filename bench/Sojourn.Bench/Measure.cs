using System.Diagnostics;
using System.Globalization;

namespace Sojourn.Bench;

/// <summary>Times work and whole processes, and prints the results as the rows of a Markdown table.</summary>
internal static class Measure
{
    private const double KiBPerMiB = 1024;

    /// <summary>Where benchmarks keep what they build and generate.</summary>
    public static string Folder { get; } = Directory.CreateDirectory(Path.Combine("artifacts", "bench")).FullName;

    /// <summary>The best of several runs after one to warm up. Noise only ever adds time.</summary>
    public static double Seconds(Action work, int repeats = 7)
    {
        work();
        double best = double.PositiveInfinity;
        for (int run = 0; run < repeats; run++)
        {
            GC.Collect();
            long began = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(began).TotalSeconds);
        }

        return best;
    }

    /// <summary>The best time of a whole process, and its peak memory in the last run as GNU time reports it.</summary>
    public static (double Seconds, double MiB) Whole(string[] command, int repeats = 3)
    {
        string report = Path.Combine(Folder, "time.txt");
        double seconds = Seconds(() => Run("/usr/bin/time", ["-f", "%M", "-o", report, .. command]), repeats);
        double peakKiB = double.Parse(File.ReadAllText(report), CultureInfo.InvariantCulture);
        return (seconds, peakKiB / KiBPerMiB);
    }

    /// <summary>The median processor time and peak memory of some whole processes, which are run in turn so many times.</summary>
    public static (double Seconds, double MiB)[] Medians(int rounds, params string[][] commands)
    {
        (double Seconds, double MiB)[][] runs = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(commands, ProcessorUse))];
        return [.. commands.Select((_, i) => (Median(runs.Select(round => round[i].Seconds)), Median(runs.Select(round => round[i].MiB))))];
    }

    /// <summary>The middle one of an odd number of values.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>Runs a program that prints one number.</summary>
    public static double NumberFrom(string program, params string[] args) => double.Parse(Run(program, args), CultureInfo.InvariantCulture);

    /// <summary>Runs a program to its end and gives its output.</summary>
    public static string Run(string program, IEnumerable<string> args, string input = "")
    {
        var start = new ProcessStartInfo(program, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");

        // Both streams are read while the program runs, or it would block once a pipe is full.
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} failed: {error.Result}{output.Result}");
        }

        return output.Result;
    }

    public static void ReportHeader() => Console.WriteLine("| Work | Measured | Ratio | Target |\n|---|---|---|---|");

    public static void Report(string work, string measured, string ratio, string target) =>
        Console.WriteLine($"| {work} | {measured} | {ratio} | {target} |");

    /// <summary>A row that says how the time grows from a small job to a large one.</summary>
    public static void ReportGrowth(string work, double smallSeconds, double largeSeconds, string target) =>
        Report(work, $"{FormatTime(smallSeconds)} to {FormatTime(largeSeconds)}", $"{largeSeconds / smallSeconds:F1}× the time", target);

    public static string FormatTime(double seconds) => seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    /// <summary>A time beside the one with which it is compared.</summary>
    public static string Against(double seconds, double otherSeconds) => $"{FormatTime(seconds)} against {FormatTime(otherSeconds)}";

    private static (double Seconds, double MiB) ProcessorUse(string[] command)
    {
        string report = Path.Combine(Folder, "time.txt");
        Run("/usr/bin/time", ["-f", "%U %S %M", "-o", report, .. command]);
        double[] figures = [.. File.ReadAllText(report).Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        return (figures[0] + figures[1], figures[2] / KiBPerMiB);
    }
}
