using System.Diagnostics;
using System.Globalization;

namespace Sojourn.Validation;

/// <summary>Runs R's msm on simulated visits, through validation/msm-visits.R.</summary>
internal static class Msm
{
    /// <summary>The script's figure for each data set.</summary>
    public static double[] Run(string task, IEnumerable<(VisitRow[] Fitted, VisitRow[] HeldOut)> sets)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sojourn-msm");
        try
        {
            List<string> args = [Path.Combine("validation", "msm-visits.R"), task];
            foreach ((VisitRow[] fitted, VisitRow[] heldOut) in sets)
            {
                args.Add(Path.Combine(folder.FullName, $"{args.Count}.csv"));
                File.WriteAllLines(args[^1], IllnessProcess.Lines(fitted));
                File.WriteAllLines($"{args[^1]}.test", IllnessProcess.Lines(heldOut));
            }

            using Process r = Process.Start(new ProcessStartInfo("Rscript", args) { RedirectStandardOutput = true })!;
            string[] lines = r.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
            r.WaitForExit();
            if (r.ExitCode != 0)
            {
                throw new InvalidOperationException("R failed. This study needs its package msm, and runs from the repository's root.");
            }

            return Array.ConvertAll(lines, line => double.Parse(line, CultureInfo.InvariantCulture));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
