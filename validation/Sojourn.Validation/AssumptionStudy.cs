using Sojourn.Tests;

namespace Sojourn.Validation;

/// <summary>How often each of the check's tests fires, on data that meet the assumptions and on data with one planted fault.</summary>
internal static class AssumptionStudy
{
    private static readonly (string Metric, Fault Fault)[] Tests =
    [
        ("p_previous_state", Fault.PreviousState),
        ("p_subjects_differ", Fault.SubjectsDiffer),
        ("p_drift", Fault.Drift),
    ];

    public static bool Run()
    {
        Console.WriteLine(
            "| Data | Replicates | Previous state | Subjects differ | Drift | Markov said to be as good or better | Occupancy said to be astray |\n|---|---|---|---|---|---|---|"
        );
        bool met = true;
        foreach (Fault fault in Enum.GetValues<Fault>())
        {
            bool sound = fault is Fault.None or Fault.Markov;
            CheckResult[] results =
            [
                .. ParallelEnumerable
                    .Range(0, sound ? 300 : 50)
                    .Select(seed =>
                        SemiMarkovModel
                            .Fit(PlantedFaults.Generate(fault, seed), new FitOptions { Threads = 1 })
                            .Check(null, new DrawOptions { Threads = 1, Draws = 100 })
                    ),
            ];
            double[] fired =
            [
                .. Tests.Select(test =>
                    results.Average(result => result.Scores.Single(row => row.Metric == test.Metric).Value < 0.05 ? 1.0 : 0)
                ),
            ];
            double markov = results.Average(result => result.Verdicts[0].Text.Contains("tells little", StringComparison.Ordinal) ? 1.0 : 0);
            double astray = results.Average(result => result.Verdicts[2].IsConcern ? 1.0 : 0);
            met &= !sound || astray <= 0.05;
            met &= Tests
                .Zip(fired)
                .All(test => sound ? test.Second is >= 0.015 and <= 0.085 : test.First.Fault != fault || test.Second >= 0.9);
            met &= fault == Fault.Markov ? markov >= 0.9 : markov <= 0.1;
            Console.WriteLine(
                $"| {fault} | {results.Length} | {string.Join(" | ", fired.Append(markov).Append(astray).Select(share => $"{100 * share:F1}%"))} |"
            );
        }

        return met;
    }
}
