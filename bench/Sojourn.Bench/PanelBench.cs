using Sojourn.Validation;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Whole runs of the default fit to visits. Times are medians of processor time.</summary>
internal static class PanelBench
{
    private const int Rounds = 3;

    public static void Transplants()
    {
        if (CommandBench.FindData("transplant-panel.csv") is not string file)
        {
            return;
        }

        string[] fit = [InstalledTool.Path, "fit", file, "--panel", "--exact", "4", "--allow", "1:2,2:1,2:3,3:2,1:4,2:4,3:4"];
        string script = Path.Combine("bench", "msm.R");
        Compare("Transplant visits, beside msm's fit alone", fit, [script, file]);
        Compare("The same with two covariates", [.. fit, "--covariates", "sex,dage"], [script, file, "sex", "dage"]);
    }

    public static void Growth()
    {
        (double Seconds, double MiB)[] runs = Medians(Rounds, FitOf(2000), FitOf(20_000));
        ReportGrowth("Visits of 2,000 to 20,000 subjects, with two covariates", runs[0].Seconds, runs[1].Seconds, "≤ 12×");
        Report("Their peak memory", $"{runs[0].MiB:F0} to {runs[1].MiB:F0} MiB", $"{runs[1].MiB / runs[0].MiB:F1}×", "≤ 12×");
    }

    private static void Compare(string work, string[] fit, string[] script)
    {
        (double Own, double Msm) RunBoth(int round) => (Medians(1, fit)[0].Seconds, NumberFrom("Rscript", script));
        (double Own, double Msm)[] runs = [.. Enumerable.Range(0, Rounds).Select(RunBoth)];
        double own = Median(runs.Select(run => run.Own));
        double msm = Median(runs.Select(run => run.Msm));
        Report(work, Against(own, msm), $"{own / msm:F2}× the time", "≤ 1.5×");
    }

    private static string[] FitOf(int subjects)
    {
        string path = Path.Combine(Folder, $"visits-{subjects}.csv");
        File.WriteAllLines(path, IllnessProcess.Lines(IllnessProcess.WeibullStays.Visits(subjects, new Random(1))));
        return [InstalledTool.Path, "fit", path, "--panel", "--allow", "well:ill,ill:well,ill:dead", "--covariates", "x,z"];
    }
}
