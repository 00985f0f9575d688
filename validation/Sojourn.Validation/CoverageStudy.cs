using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// How often the default model's 95% credible interval for survival holds the truth. Stays have two exits, so that the choice of
/// exit model is part of the test, and some are right-censored.
/// </summary>
internal static class CoverageStudy
{
    private const int Replicates = 500;

    // The target.
    private const double MinCoverage = 0.88;
    private const double MaxCoverage = 0.99;

    /// <summary>Intervals are checked at the first steps at which the true survival is at or below these levels.</summary>
    private static readonly double[] SurvivalLevels = [0.9, 0.75, 0.5, 0.25, 0.1];

    private static readonly bool[] ExitDependence = [false, true];

    public static bool Run()
    {
        WriteHeader("Law", "Exits", "30 stays", "300 stays");
        bool met = true;
        foreach (TrueDistribution truth in TrueDistribution.All)
        {
            foreach (bool exitsByDuration in ExitDependence)
            {
                var design = new Design(truth, exitsByDuration);
                double withFew = design.Coverage(stays: 30);
                double withMany = design.Coverage(stays: 300);
                met &= withFew.IsWithin(MinCoverage, MaxCoverage) && withMany.IsWithin(MinCoverage, MaxCoverage);
                WriteRow(truth.Name, exitsByDuration ? "by duration" : "independent", Percent(withFew), Percent(withMany));
            }
        }

        return met;
    }

    /// <summary>One row of the table: how its stays arise.</summary>
    private sealed class Design(TrueDistribution truth, bool exitsByDuration)
    {
        private readonly int[] checkedSteps = [.. SurvivalLevels.Select(truth.StepAt)];
        private readonly int median = truth.StepAt(0.5);

        public double Coverage(int stays) =>
            Replication.Run(Replicates, replicate => ShareCovered(stays, new Random((1000 * stays) + replicate))).Average();

        private double ShareCovered(int stays, Random random)
        {
            Histories data = Histories.FromStays(Enumerable.Range(0, stays).Select(_ => DrawStay(random)));
            var model = SemiMarkovModel.Fit(data, Replication.FitOnOneThread);
            Answer<HoldingRow> rows = model.Holding(checkedSteps[^1], Replication.DrawOnOneThread);
            return checkedSteps.Share(step => truth.Survival(step).IsWithin(rows[step - 1].Lower, rows[step - 1].Upper));
        }

        private Stay DrawStay(Random random)
        {
            int length = truth.Draw(random);
            int censoringTime = random.Next(1, 3 * checkedSteps[^1]);
            if (length > censoringTime)
            {
                return new Stay("a", censoringTime);
            }

            return new Stay("a", length, random.NextDouble() < ProbabilityOfB(length) ? "b" : "c");
        }

        private double ProbabilityOfB(int length)
        {
            if (!exitsByDuration)
            {
                return 0.6;
            }

            return length <= median ? 0.8 : 0.3;
        }
    }
}
