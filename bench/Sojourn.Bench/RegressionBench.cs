using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Whole runs of fit on stays in two states with two exits each, and five covariates of which three are continuous.</summary>
internal static class RegressionBench
{
    public static void Covariates()
    {
        double Fit(int stays) =>
            Whole([InstalledTool.Path, "fit", Stays(stays), "--covariates", "x1,x2,x3,x4,x5"], repeats: stays > 100_000 ? 1 : 3).Seconds;
        (double own, double cox, double large) = (
            Fit(100_000),
            Whole(["Rscript", Path.Combine("bench", "cox.R"), Stays(100_000)]).Seconds,
            Fit(1_000_000)
        );
        Report(
            "Whole `fit` of 100,000 stays with 5 covariates beside `coxph` per move",
            $"{FormatTime(own)} against {FormatTime(cox)}",
            $"{cox / own:F1}× faster",
            "≥ 1×"
        );
        Report("The same with ten times the stays", $"{FormatTime(own)} to {FormatTime(large)}", $"{large / own:F1}× the time", "≤ 12×");
    }

    private static string Stays(int count)
    {
        string path = Path.Combine(Folder, $"stays-{count}.csv");
        var random = new Random(1);
        File.WriteAllLines(
            path,
            Enumerable
                .Range(0, count)
                .Select(id =>
                {
                    double[] x = [random.NextDouble(), random.NextDouble(), random.NextDouble(), random.Next(2), random.Next(2)];
                    double Wait(double scale, double shape, double logRatio) =>
                        scale * Math.Pow(-Math.Log(1 - random.NextDouble()) / Math.Exp(logRatio), 1 / shape);
                    (double other, double gone, int seen) = (
                        Wait(30, 1.5, x[0] - (0.5 * x[3])),
                        Wait(80, 0.8, (0.5 * x[4]) - x[1]),
                        random.Next(1, 150)
                    );
                    string next =
                        Math.Min(other, gone) > seen ? ""
                        : gone < other ? "gone"
                        : id % 2 == 0 ? "b"
                        : "a";
                    return $"{id},{(id % 2 == 0 ? "a" : "b")},{Math.Min(seen, 1 + (int)Math.Min(other, gone))},{next},{x[0]:F4},{x[1]:F4},{x[2]:F4},{x[3]},{x[4]}";
                })
                .Prepend("id,state,duration,next,x1,x2,x3,x4,x5")
        );
        return path;
    }
}
