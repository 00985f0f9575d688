using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Whole processes of the installed tool, on the public data in the folder that SOJOURN_SHARED names.</summary>
internal static class CommandBench
{
    public static void Liver()
    {
        if (Data("liver-events.csv") is string file)
        {
            double own = Whole(
                [InstalledTool.Path, "forecast", file, "--horizon", "3650", "--draws", "1000", "--format", "csv"],
                repeats: 5
            ).Seconds;
            double etm = Whole(["Rscript", Path.Combine("bench", "markov.R"), file], repeats: 5).Seconds;
            Report(
                "Liver forecast over 3,650 days, whole process, beside etm",
                $"{FormatTime(own)} against {FormatTime(etm)}",
                $"{etm / own:F1}× faster",
                "≥ 2×"
            );
        }
    }

    public static void Startup()
    {
        if (Data("icu-events.csv") is string file)
        {
            string project = Path.Combine(Folder, "empty");
            Run("dotnet", ["new", "console", "--force", "-o", project]);
            File.WriteAllText(Path.Combine(project, "Directory.Build.props"), "<Project />");
            Run("dotnet", ["build", project, "-c", "Release", "-o", Path.Combine(project, "out")]);
            double empty = Whole([Path.Combine(project, "out", "empty")], repeats: 20).Seconds;
            double forecast = Whole(
                [InstalledTool.Path, "forecast", file, "--from", "ventilated", "--elapsed", "5", "--horizon", "30"],
                repeats: 20
            ).Seconds;
            double report = Whole([InstalledTool.Path, "report", file, "-o", "-"], repeats: 5).Seconds;
            Report(
                "ICU forecast, whole process, beside a console program that prints one line",
                $"{FormatTime(forecast)} against {FormatTime(empty)}",
                $"{forecast / empty:F1}× the time",
                "≤ 5×"
            );
            Report(
                "ICU report beside that forecast",
                $"{FormatTime(report)} against {FormatTime(forecast)}",
                $"{report / forecast:F1}× the time",
                "≤ 10×"
            );
        }
    }

    private static string? Data(string name)
    {
        string? folder = Environment.GetEnvironmentVariable("SOJOURN_SHARED");
        if (folder is null)
        {
            Console.Error.WriteLine($"Skipped a benchmark: SOJOURN_SHARED does not name the folder with data/{name}.");
        }

        return folder is null ? null : Path.Combine(folder, "data", name);
    }
}
