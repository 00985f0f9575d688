using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Whole runs of fit on stays in two states with two exits each, and five covariates of which three are continuous.</summary>
internal static class RegressionBench
{
    public static void Covariates()
    {
        double own = FitSeconds(stays: 100_000, repeats: 3);
        double cox = Whole(["Rscript", Path.Combine("bench", "cox.R"), WriteStays(100_000)]).Seconds;
        double large = FitSeconds(stays: 1_000_000, repeats: 1);
        Report(
            "Whole `fit` of 100,000 stays with 5 covariates beside `coxph` per move",
            Against(own, cox),
            $"{cox / own:F1}× faster",
            "≥ 1×"
        );
        ReportGrowth("The same with ten times the stays", own, large, "≤ 12×");
    }

    private static double FitSeconds(int stays, int repeats) =>
        Whole([InstalledTool.Path, "fit", WriteStays(stays), "--covariates", "x1,x2,x3,x4,x5"], repeats).Seconds;

    private static string WriteStays(int count)
    {
        string path = Path.Combine(Folder, $"stays-{count}.csv");
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, count).Select(id => RandomStay(id, random));
        File.WriteAllLines(path, rows.Prepend("id,state,duration,next,x1,x2,x3,x4,x5"));
        return path;
    }

    /// <summary>A stay in a or b ends at the first of three times: a switch to the other state, absorption, and censoring.</summary>
    private static string RandomStay(int id, Random random)
    {
        string state = id % 2 == 0 ? "a" : "b";
        string otherState = id % 2 == 0 ? "b" : "a";
        double x1 = random.NextDouble();
        double x2 = random.NextDouble();
        double x3 = random.NextDouble();
        int x4 = random.Next(2);
        int x5 = random.Next(2);

        double switchTime = WeibullTime(scale: 30, shape: 1.5, logHazardRatio: x1 - (0.5 * x4), random);
        double goneTime = WeibullTime(scale: 80, shape: 0.8, logHazardRatio: (0.5 * x5) - x2, random);
        int censoringTime = random.Next(1, 150);

        double endTime = Math.Min(switchTime, goneTime);
        string exit = goneTime < switchTime ? "gone" : otherState;
        string next = endTime > censoringTime ? "" : exit;
        int duration = Math.Min(censoringTime, 1 + (int)endTime);
        return $"{id},{state},{duration},{next},{x1:F4},{x2:F4},{x3:F4},{x4},{x5}";
    }

    private static double WeibullTime(double scale, double shape, double logHazardRatio, Random random) =>
        scale * Math.Pow(random.NextExponential() / Math.Exp(logHazardRatio), 1 / shape);
}
