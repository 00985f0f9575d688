using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Whole runs of fit on large logs of interleaved subjects in five states.</summary>
internal static class ReadingBench
{
    private static readonly string[] StateNames = ["running", "idle", "degraded", "repair", "waiting"];

    public static void Memory()
    {
        static double PeakMiB(int rows, int subjects) => Whole([InstalledTool.Path, "fit", Log(rows, subjects)], repeats: 1).MiB;

        double small = PeakMiB(rows: 1_000_000, subjects: 100_000);
        double large = PeakMiB(rows: 10_000_000, subjects: 100_000);
        double crowded = PeakMiB(rows: 10_000_000, subjects: 1_000_000);
        Report(
            "Memory of `fit` from 1 to 10 million rows, 100,000 subjects",
            $"{small:F0} to {large:F0} MiB",
            $"{large / small:F2}×",
            "about 1×"
        );
        Report(
            "The same from 100,000 to 1 million subjects, 10 million rows",
            $"{large:F0} to {crowded:F0} MiB",
            $"{crowded / large:F1}×",
            "≤ 10×"
        );
    }

    public static void Fit()
    {
        string log = Log(rows: 10_000_000, subjects: 100_000);
        (double seconds, double memory) = Whole([InstalledTool.Path, "fit", log, "-o", Path.Combine(Folder, "model.json")]);
        (double rSeconds, double rMemory) = Whole(["Rscript", Path.Combine("bench", "count.R"), log]);
        Report(
            "Whole `fit` of 10 million rows beside data.table reading, ordering and counting",
            $"{FormatTime(seconds)} and {memory:F0} MiB against {FormatTime(rSeconds)} and {rMemory:F0} MiB",
            $"{rSeconds / seconds:F1}× faster",
            "≥ 4×, in ≤ 250 MiB"
        );
    }

    /// <summary>The path of a log, which is written only if no earlier run has left it.</summary>
    private static string Log(int rows, int subjects)
    {
        string path = Path.Combine(Folder, $"log-{rows}-{subjects}.csv");
        if (!File.Exists(path))
        {
            // A run that is interrupted must not leave half a log under the final name.
            string unfinished = path + ".tmp";
            File.WriteAllLines(unfinished, LogLines(rows, subjects));
            File.Move(unfinished, path);
        }

        return path;
    }

    /// <summary>Each row is the next transition of a subject picked at random, to any other state.</summary>
    private static IEnumerable<string> LogLines(int rows, int subjects)
    {
        var random = new Random(1);
        int[] clocks = new int[subjects];
        int[] states = new int[subjects];

        yield return "id,time,state";
        for (int row = 0; row < rows; row++)
        {
            int id = random.Next(subjects);
            double meanStay = 3 + (4 * states[id]);
            clocks[id] += 1 + (int)(meanStay * random.NextExponential());
            states[id] = (states[id] + random.Next(1, StateNames.Length)) % StateNames.Length;
            yield return $"M{id:000000},{clocks[id]},{StateNames[states[id]]}";
        }
    }
}
