using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Whole processes of the installed tool, on the public data in the folder that SOJOURN_SHARED names.</summary>
internal static class CommandBench
{
    public static void Liver()
    {
        if (FindData("liver-events.csv") is not string file)
        {
            return;
        }

        string[] forecast = [InstalledTool.Path, "forecast", file, "--horizon", "3650", "--draws", "1000", "--format", "csv"];
        double own = Whole(forecast, repeats: 5).Seconds;
        double etm = Whole(["Rscript", Path.Combine("bench", "markov.R"), file], repeats: 5).Seconds;
        Report("Liver forecast over 3,650 days, whole process, beside etm", Against(own, etm), $"{etm / own:F1}× faster", "≥ 2×");
    }

    public static void Startup()
    {
        if (FindData("icu-events.csv") is not string file)
        {
            return;
        }

        double oneLine = Whole([BuildOneLineProgram()], repeats: 20).Seconds;
        string[] question = [InstalledTool.Path, "forecast", file, "--from", "ventilated", "--elapsed", "5", "--horizon", "30"];
        double forecast = Whole(question, repeats: 20).Seconds;
        double report = Whole([InstalledTool.Path, "report", file, "-o", "-"], repeats: 5).Seconds;
        Report(
            "ICU forecast, whole process, beside a console program that prints one line",
            Against(forecast, oneLine),
            $"{forecast / oneLine:F1}× the time",
            "≤ 5×"
        );
        Report("ICU report beside that forecast", Against(report, forecast), $"{report / forecast:F1}× the time", "≤ 10×");
    }

    /// <summary>Builds the SDK's console template, whose time is that of the runtime's own start-up, and gives its path.</summary>
    private static string BuildOneLineProgram()
    {
        string project = Path.Combine(Folder, "empty");
        string output = Path.Combine(project, "out");
        Run("dotnet", ["new", "console", "--force", "-o", project]);

        // This keeps the repository's own build settings away from it.
        File.WriteAllText(Path.Combine(project, "Directory.Build.props"), "<Project />");
        Run("dotnet", ["build", project, "-c", "Release", "-o", output]);
        return Path.Combine(output, "empty");
    }

    /// <summary>The path of a public data set; or null, with a word to the user, where their folder is not at hand.</summary>
    public static string? FindData(string name)
    {
        string? folder = Environment.GetEnvironmentVariable("SOJOURN_SHARED");
        if (folder is null)
        {
            Console.Error.WriteLine($"Skipped a benchmark: SOJOURN_SHARED does not name the folder with data/{name}.");
            return null;
        }

        return Path.Combine(folder, "data", name);
    }
}
