using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>Whole runs of fit on large logs of interleaved subjects in five states.</summary>
internal static class ReadingBench
{
    public static void Memory()
    {
        double Peak(int rows, int subjects) => Whole([InstalledTool.Path, "fit", Log(rows, subjects)], repeats: 1).MiB;
        (double small, double large, double crowded) = (Peak(1_000_000, 100_000), Peak(10_000_000, 100_000), Peak(10_000_000, 1_000_000));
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
        string log = Log(10_000_000, 100_000);
        (double seconds, double memory) = Whole([InstalledTool.Path, "fit", log, "-o", Path.Combine(Folder, "model.json")]);
        (double rSeconds, double rMemory) = Whole(["Rscript", Path.Combine("bench", "count.R"), log]);
        Report(
            "Whole `fit` of 10 million rows beside data.table reading, ordering and counting",
            $"{FormatTime(seconds)} and {memory:F0} MiB against {FormatTime(rSeconds)} and {rMemory:F0} MiB",
            $"{rSeconds / seconds:F1}× faster",
            "≥ 4×, in ≤ 250 MiB"
        );
    }

    public static string Log(int rows, int subjects)
    {
        string path = Path.Combine(Folder, $"log-{rows}-{subjects}.csv");
        if (!File.Exists(path))
        {
            string[] names = ["running", "idle", "degraded", "repair", "waiting"];
            var random = new Random(1);
            (int[] clocks, int[] states) = (new int[subjects], new int[subjects]);
            File.WriteAllLines(
                path + ".tmp",
                Enumerable
                    .Range(0, rows)
                    .Select(_ =>
                    {
                        int id = random.Next(subjects);
                        clocks[id] += 1 + (int)((3 + (4 * states[id])) * -Math.Log(1 - random.NextDouble()));
                        states[id] = (states[id] + random.Next(1, names.Length)) % names.Length;
                        return $"M{id:000000},{clocks[id]},{names[states[id]]}";
                    })
                    .Prepend("id,time,state")
            );
            File.Move(path + ".tmp", path);
        }

        return path;
    }
}
