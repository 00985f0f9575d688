using MathNet.Numerics.Distributions;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>What the age that a policy picks truly costs, beside the best, for Weibull lives of which 500 were seen to fail.</summary>
internal static class PolicyStudy
{
    private const int DataSets = 50;
    private const int Failures = 500;
    private const double Scale = 100;
    private const double FailureCost = 5000;
    private const double PlannedCost = 500;
    private const double MaxExcess = 0.03;

    /// <summary>Next to no life lasts this long.</summary>
    private const int Never = 1000;

    public static bool Run()
    {
        WriteHeader("Weibull shape", "Replaced in the data at", "Best age", "Mean excess cost", "Worst", "90% band at the best age covers");
        bool met = true;
        (double Shape, int Replaced)[] cases = [(1.5, Never), (2.5, Never), (4, Never), (2.5, 80)];
        foreach ((double shape, int replaced) in cases)
        {
            int bestAge = Enumerable.Range(1, Never).MinBy(age => TrueCost(shape, age));
            (double Excess, bool Covers)[] trials = Replication.Run(DataSets, dataSet =>
                Try(shape, replaced, bestAge, new Random(dataSet))
            );
            double excess = trials.Average(trial => trial.Excess);
            met &= excess <= MaxExcess;
            WriteRow(
                $"{shape}",
                replaced == Never ? "never" : $"{replaced}",
                $"{bestAge}",
                Percent(excess),
                Percent(trials.Max(trial => trial.Excess)),
                Percent(trials.Share(trial => trial.Covers))
            );
        }

        return met;
    }

    /// <summary>The textbook cost of age replacement, in whole steps.</summary>
    private static double TrueCost(double shape, int age)
    {
        double Survival(int steps) => Math.Exp(-Math.Pow(steps / Scale, shape));
        return ((FailureCost * (1 - Survival(age))) + (PlannedCost * Survival(age))) / Enumerable.Range(0, age).Sum(Survival);
    }

    private static (double Excess, bool Covers) Try(double shape, int replaced, int bestAge, Random random)
    {
        List<Stay> stays = [];
        int failures = 0;
        while (failures < Failures)
        {
            int life = (int)Math.Ceiling(Weibull.Sample(random, shape, Scale));
            if (life > replaced)
            {
                stays.Add(new Stay("up", replaced, "replaced"));
                continue;
            }

            stays.Add(new Stay("up", life, "failed"));
            failures++;
        }

        string move = replaced == Never ? "up" : "replaced";
        var costs = new Dictionary<(string, string), double> { [("up", "failed")] = FailureCost, [("up", move)] = PlannedCost };
        var policy = new PolicyOptions("up", move, new Values { PerMove = costs });
        var model = SemiMarkovModel.Fit(Histories.FromStays(stays), Replication.FitOnOneThread);
        DrawOptions options = Replication.DrawOnOneThread with { Draws = 400, Level = 0.9 };

        double picked = model.Policy(policy, options).MinBy(row => row.Mean)!.Age;
        PolicyRow atBest = model.Policy(policy with { Ages = [bestAge] }, options)[0];
        double lowest = TrueCost(shape, bestAge);
        return ((TrueCost(shape, (int)Math.Min(picked, Never)) / lowest) - 1, lowest.IsWithin(atBest.Lower, atBest.Upper));
    }
}
