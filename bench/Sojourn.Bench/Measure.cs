using System.Diagnostics;
using System.Globalization;

namespace Sojourn.Bench;

internal static class Measure
{
    /// <summary>Where benchmarks keep what they build and generate.</summary>
    public static string Folder { get; } = Directory.CreateDirectory(Path.Combine("artifacts", "bench")).FullName;

    /// <summary>The best of several runs after one to warm up. Noise only ever adds time.</summary>
    public static double Seconds(Action work, int repeats = 7)
    {
        work();
        return Enumerable
            .Range(0, repeats)
            .Min(_ =>
            {
                GC.Collect();
                long began = Stopwatch.GetTimestamp();
                work();
                return Stopwatch.GetElapsedTime(began).TotalSeconds;
            });
    }

    public static void Report(string work, string measured, string ratio, string target) =>
        Console.WriteLine($"| {work} | {measured} | {ratio} | {target} |");

    public static string FormatTime(double seconds) => seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    /// <summary>The best time of a whole process, and its peak memory in MiB as GNU time reports it.</summary>
    public static (double Seconds, double MiB) Whole(string[] command, int repeats = 3)
    {
        string report = Path.Combine(Folder, "time.txt");
        double seconds = Seconds(() => Run("/usr/bin/time", ["-f", "%M", "-o", report, .. command]), repeats);
        return (seconds, double.Parse(File.ReadAllText(report), CultureInfo.InvariantCulture) / 1024);
    }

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
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result
            : throw new InvalidOperationException($"{program} failed: {error.Result}{output.Result}");
    }
}
