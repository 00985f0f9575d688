using Sojourn.Tests;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>How often each of the check's tests fires, on data that meet the assumptions and on data with one planted fault.</summary>
internal static class AssumptionStudy
{
    private const int SoundReplicates = 300;
    private const int FaultyReplicates = 50;
    private const double SignificanceLevel = 0.05;

    // The targets. False alarms must lie within 3.5 points of the significance level.
    private const double MinFalseAlarms = 0.015;
    private const double MaxFalseAlarms = 0.085;
    private const double MinPower = 0.9;
    private const double MaxFalseMarkovVerdicts = 0.1;

    // The places of two verdicts in a check's result.
    private const int MarkovVerdict = 0;
    private const int OccupancyVerdict = 2;

    /// <summary>The p-value of each test, with the fault that it is meant to find.</summary>
    private static readonly (string Metric, Fault Finds)[] Tests =
    [
        ("p_previous_state", Fault.PreviousState),
        ("p_subjects_differ", Fault.SubjectsDiffer),
        ("p_drift", Fault.Drift),
    ];

    public static bool Run()
    {
        WriteHeader(
            "Data",
            "Replicates",
            "Previous state",
            "Subjects differ",
            "Drift",
            "Markov said to be as good or better",
            "Occupancy said to be astray"
        );
        bool met = true;
        foreach (Fault fault in Enum.GetValues<Fault>())
        {
            met &= RunWith(fault);
        }

        return met;
    }

    private static bool RunWith(Fault fault)
    {
        // A Markov chain is a special case of the model, so it breaks no assumption.
        bool isSound = fault is Fault.None or Fault.Markov;
        CheckResult[] results = Replication.Run(isSound ? SoundReplicates : FaultyReplicates, seed => Check(fault, seed));

        bool met = true;
        List<string> cells = [$"{fault}", $"{results.Length}"];
        foreach ((string metric, Fault finds) in Tests)
        {
            double fired = results.Share(result => result.Scores.Single(row => row.Metric == metric).Value < SignificanceLevel);
            cells.Add(Percent(fired));
            if (isSound)
            {
                met &= fired.IsWithin(MinFalseAlarms, MaxFalseAlarms);
            }
            else if (finds == fault)
            {
                met &= fired >= MinPower;
            }
        }

        double calledMarkov = results.Share(CallsMarkovAsGood);
        met &= fault == Fault.Markov ? calledMarkov >= MinPower : calledMarkov <= MaxFalseMarkovVerdicts;

        double calledAstray = results.Share(result => result.Verdicts[OccupancyVerdict].IsConcern);
        met &= !isSound || calledAstray <= SignificanceLevel;

        WriteRow([.. cells, Percent(calledMarkov), Percent(calledAstray)]);
        return met;
    }

    private static bool CallsMarkovAsGood(CheckResult result) =>
        result.Verdicts[MarkovVerdict].Text.Contains("tells little", StringComparison.Ordinal);

    private static CheckResult Check(Fault fault, int seed)
    {
        var model = SemiMarkovModel.Fit(PlantedFaults.Generate(fault, seed), Replication.FitOnOneThread);
        return model.Check(null, Replication.DrawOnOneThread with { Draws = 100 });
    }
}
