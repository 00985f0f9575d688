namespace Sojourn.Validation;

/// <summary>
/// How often the default model's 95% band for survival holds the truth, at the steps where that is nearest below 0.9, 0.75,
/// 0.5, 0.25 and 0.1. Stays have two exits, so that the choice of exit model is part of the test, and some are left open.
/// </summary>
internal static class CoverageStudy
{
    private const int Replicates = 500;
    private static readonly double[] Levels = [0.9, 0.75, 0.5, 0.25, 0.1];

    public static bool Run()
    {
        Console.WriteLine("| Law | Exits | 30 stays | 300 stays |\n|---|---|---|---|");
        bool met = true;
        foreach ((string name, Func<int, double> survival) in TrueLaws.All)
        {
            foreach (bool dependent in (bool[])[false, true])
            {
                double[] coverage = [Coverage(survival, 30, dependent), Coverage(survival, 300, dependent)];
                met &= coverage.All(share => share is >= 0.88 and <= 0.99);
                Console.WriteLine(
                    $"| {name} | {(dependent ? "by duration" : "independent")} | {100 * coverage[0]:F1}% | {100 * coverage[1]:F1}% |"
                );
            }
        }

        return met;
    }

    private static double Coverage(Func<int, double> survival, int stays, bool dependent)
    {
        int[] steps = [.. Levels.Select(level => survival.StepAt(level))];
        return ParallelEnumerable
            .Range(0, Replicates)
            .Average(replicate =>
            {
                var random = new Random((1000 * stays) + replicate);
                Histories data = Histories.FromStays(
                    Enumerable
                        .Range(0, stays)
                        .Select(_ =>
                        {
                            int length = survival.StepAt(random.NextDouble()),
                                seen = random.Next(1, 3 * steps[^1]);
                            double toB =
                                !dependent ? 0.6
                                : length <= steps[2] ? 0.8
                                : 0.3;
                            return length <= seen ? new Stay("a", length, random.NextDouble() < toB ? "b" : "c") : new Stay("a", seen);
                        })
                );
                Answer<HoldingRow> rows = SemiMarkovModel
                    .Fit(data, new FitOptions { Threads = 1 })
                    .Holding(steps[^1], new DrawOptions { Threads = 1 });
                return steps.Average(step => rows[step - 1].Lower <= survival(step) && survival(step) <= rows[step - 1].Upper ? 1.0 : 0);
            });
    }
}
