using System.Globalization;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>
/// Whole runs with context, on a hospital's log with two covariates and quiet weekends. Times are medians of processor time.
/// </summary>
internal static class ContextBench
{
    private const int Rounds = 3;
    private const int OpenPatients = 200;

    private static readonly DateTime Monday = new(2023, 1, 2);
    private static readonly string[] Covariates = ["--covariates", "x1,x2"];
    private static readonly string[] Context = ["--context", "auto"];

    public static void Fit()
    {
        string table = WriteLog(stays: 100_000, days: 730, stepsPerDay: 1, open: 0);
        string large = WriteLog(stays: 1_000_000, days: 730, stepsPerDay: 1, open: 0);
        (double Seconds, double MiB)[] runs = Medians(
            Rounds,
            [InstalledTool.Path, "fit", table, .. Covariates, .. Context],
            ["Rscript", Path.Combine("bench", "bam.R"), table],
            [InstalledTool.Path, "fit", large, .. Covariates, .. Context]
        );
        ReportSpeedUp("Whole `fit` of 100,000 stays with context, beside `mgcv::bam`", runs[0].Seconds, runs[1].Seconds, "≥ 3×");
        ReportGrowth("The same with ten times the stays", runs[0].Seconds, runs[2].Seconds, "≤ 12×");
        Report("Its peak memory", $"{runs[0].MiB:F0} to {runs[2].MiB:F0} MiB", $"{runs[2].MiB / runs[0].MiB:F1}×", "≤ 12×");
    }

    public static void Census()
    {
        if (FormerRelease.Folder() is not string release)
        {
            return;
        }

        string table = WriteLog(stays: 5_000, days: 120, stepsPerDay: 24, open: OpenPatients);
        string[] census = ["census", table, .. Covariates, "--step", "1h", "--horizon", "336h", "--format", "csv"];
        (double Seconds, double MiB)[] runs = Medians(
            Rounds,
            [InstalledTool.Path, .. census, .. Context],
            ["dotnet", Path.Combine(release, "Sojourn.Cli.dll"), .. census]
        );
        ReportSpeedUp("Census of 200 patients over 336 hours with context, beside 1.0 without", runs[0].Seconds, runs[1].Seconds, "≥ 10×");
    }

    private static void ReportSpeedUp(string work, double own, double other, string target) =>
        Report(work, Against(own, other), $"{other / own:F1}× faster", target);

    /// <summary>
    /// Writes whole histories until there are so many stays, and then patients who were admitted in the last days and are still in.
    /// </summary>
    private static string WriteLog(int stays, int days, int stepsPerDay, int open)
    {
        var random = new Random(1);
        List<string> lines = ["id,time,state,x1,x2"];
        int patients = 0;
        int lastStep = 0;
        while (lines.Count - 1 - patients < stays)
        {
            (double X1, double X2) risk = (random.NextDouble(), random.NextDouble());
            foreach ((int step, string state) in History(random.Next(days * stepsPerDay), stepsPerDay, risk, random))
            {
                lines.Add(Line(patients, step, stepsPerDay, state, risk));
                lastStep = Math.Max(lastStep, step);
            }

            patients++;
        }

        for (int i = 0; i < open; i++)
        {
            int admitted = lastStep - random.Next(5 * stepsPerDay);
            lines.Add(Line(patients + i, admitted, stepsPerDay, "ward", (random.NextDouble(), random.NextDouble())));
        }

        string path = Path.Combine(Folder, $"hospital-{stays}.csv");
        File.WriteAllLines(path, lines);
        return path;
    }

    private static IEnumerable<(int Step, string State)> History(int step, int stepsPerDay, (double X1, double X2) risk, Random random)
    {
        string state = random.NextDouble() < 0.2 ? "intensive" : "ward";
        int entered = step;
        yield return (step, state);
        while (state != "home")
        {
            step++;
            bool isWeekend = step / stepsPerDay % 7 >= 5;
            double readiness = 1 - Math.Exp(-(step - entered) / (3.0 * stepsPerDay));
            double home = state == "ward" ? 0.3 * readiness * (isWeekend ? 0.2 : 1) * Math.Exp(0.5 - risk.X1) : 0;
            double transfer = state == "ward" ? 0.03 * Math.Exp(risk.X2) : 0.25;
            if (random.NextExponential() * stepsPerDay < home + transfer)
            {
                string other = state == "ward" ? "intensive" : "ward";
                state = random.NextDouble() * (home + transfer) < home ? "home" : other;
                entered = step;
                yield return (step, state);
            }
        }
    }

    private static string Line(int patient, int step, int stepsPerDay, string state, (double X1, double X2) risk)
    {
        string pattern = stepsPerDay == 1 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm";
        string time = Monday.AddHours(step * 24 / stepsPerDay).ToString(pattern, CultureInfo.InvariantCulture);
        return $"{patient},{time},{state},{risk.X1:F3},{risk.X2:F3}";
    }
}
