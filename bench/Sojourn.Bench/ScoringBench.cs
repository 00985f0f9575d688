using Sojourn.Validation;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Scoring many subjects by the command, and one at a time as a service does. Times are medians of processor time.</summary>
internal static class ScoringBench
{
    private const int Subjects = 10_000;
    private const int Rounds = 3;

    public static void OpenSubjects()
    {
        string table = WriteStays(Subjects, unknownStarts: false);
        string unknown = WriteStays(Subjects, unknownStarts: true);
        string model = Fit(table, "--covariates", "x");
        (double Seconds, double MiB)[] runs = Medians(
            Rounds,
            Reach(Fit(table), 14, "--each"),
            Reach(model, 14, "--each"),
            Reach(Fit(unknown, "--first-stay", "unknown"), 14, "--each"),
            Reach(Fit(unknown, "--first-stay", "unknown", "--covariates", "x"), 14, "--each"),
            Reach(model, 14, "--new", table),
            Reach(model, 14, "--new", WriteStays(10 * Subjects, unknownStarts: false)),
            Reach(model, 140, "--each")
        );

        Compare("`reach --each` on 10,000 subjects, with a covariate and without", runs[1].Seconds, runs[0].Seconds);
        Compare("The same with unknown starts", runs[3].Seconds, runs[2].Seconds);
        CompareWithSurvfit(runs[1].Seconds, table, "single");
        CompareWithSurvfit(runs[1].Seconds, table, "multistate");
        ReportGrowth("`--new` with ten times the subjects", runs[4].Seconds, runs[5].Seconds, "≤ 12×");
        ReportMemory("Its peak memory", runs[4].MiB, runs[5].MiB);
        ReportMemory("Peak memory with ten times the rows for each subject", runs[1].MiB, runs[6].MiB);
    }

    public static void Request()
    {
        if (FormerRelease.Folder() is not string release)
        {
            return;
        }

        (string present, string former) = FormerRelease.BuildBoth("Request", release);
        foreach (string copies in (string[])["1", "50"])
        {
            (double Own, double Old)[] runs =
            [
                .. Enumerable.Range(0, Rounds).Select(_ => (NumberFrom(present, copies), NumberFrom(former, copies))),
            ];
            double own = Median(runs.Select(run => run.Own));
            double old = Median(runs.Select(run => run.Old));
            Report($"A request, with {copies}× the patients, beside 1.0", Against(own, old), $"{old / own:F1}× faster", "≥ 20×");
        }
    }

    private static void CompareWithSurvfit(double own, string table, string form)
    {
        string script = Path.Combine("bench", "survfit.R");
        double all = Median(Enumerable.Range(0, Rounds).Select(_ => NumberFrom("Rscript", script, table, $"{Subjects}", form)));
        Report($"With the covariate, beside `survfit` ({form})", Against(own, all), $"{all / own:F1}× faster", "≥ 10×");
    }

    private static void Compare(string work, double seconds, double plainSeconds) =>
        Report(work, Against(seconds, plainSeconds), $"{seconds / plainSeconds:F1}× the time", "≤ 5×");

    private static void ReportMemory(string work, double small, double large) =>
        Report(work, $"{small:F0} to {large:F0} MiB", $"{large / small:F1}×", "");

    private static string[] Reach(string model, int horizon, params string[] whom) =>
        [InstalledTool.Path, "reach", model, .. whom, "--to", "gone", "--horizon", $"{horizon}", "--format", "csv", "-o", "/dev/null"];

    private static string Fit(string table, params string[] flags)
    {
        string model = $"{table}-{flags.Length}.json";
        Run(InstalledTool.Path, ["fit", table, "--step", "1", .. flags, "-o", model]);
        return model;
    }

    private static string WriteStays(int open, bool unknownStarts)
    {
        string path = Path.Combine(Folder, $"open-{open}-{(unknownStarts ? "unknown" : "known")}.csv");
        File.WriteAllLines(path, OpenStays.Lines(open, unknownStarts));
        return path;
    }
}
