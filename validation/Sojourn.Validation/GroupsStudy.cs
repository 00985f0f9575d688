using MathNet.Numerics.Distributions;
using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// Many small groups whose hazards differ by a log-normal factor. A model of the groups should predict better than one pooled fit,
/// and better than a separate fit for each group.
/// </summary>
internal static class GroupsStudy
{
    private const int Replicates = 20;
    private const int Groups = 40;
    private const int StaysPerGroup = 12;

    /// <summary>The standard deviation of the groups' log hazard ratios.</summary>
    private const double GroupSpread = 0.4;

    /// <summary>The target: in how many replicates the model of the groups must be the best of the three.</summary>
    private const int MinWins = 15;

    public static bool Run()
    {
        Losses[] results = Replication.Run(Replicates, replicate => RunOnce(new Random(replicate)));
        int wins = results.Count(losses => losses.Grouped < Math.Min(losses.Pooled, losses.Separate));

        WriteHeader("`--by`", "One pooled fit", "Separate fits", "`--by` best");
        WriteRow(
            $"{results.Average(losses => losses.Grouped):F3}",
            $"{results.Average(losses => losses.Pooled):F3}",
            $"{results.Average(losses => losses.Separate):F3}",
            $"{wins} of {results.Length}"
        );
        return wins >= MinWins;
    }

    private static Losses RunOnce(Random random)
    {
        var truths = new TrueDistribution[Groups];
        for (int group = 0; group < Groups; group++)
        {
            truths[group] = TrueDistribution.TwoHumped.WithLogHazardRatio(Normal.Sample(random, 0, GroupSpread));
        }

        var rows = new StayRow[Groups * StaysPerGroup];
        for (int id = 0; id < rows.Length; id++)
        {
            int group = id % Groups;
            rows[id] = StayRow.Draw(id, truths[group], random) with { Site = group };
        }

        SemiMarkovModel grouped = StayRow.Fit(rows, new ReadOptions { By = "Site" });
        Func<int, double> pooled = ExpectedLoss.SurvivalOf(StayRow.Fit(rows, new ReadOptions()));
        SemiMarkovModel FitAlone(int group) => StayRow.Fit(rows.Where(row => row.Site == group), new ReadOptions());

        int[] groups = [.. Enumerable.Range(0, Groups)];
        return new Losses(
            Grouped: groups.Average(group => ExpectedLoss.Of(grouped.Group($"{group}"), truths[group])),
            Pooled: groups.Average(group => ExpectedLoss.Of(pooled, truths[group])),
            Separate: groups.Average(group => ExpectedLoss.Of(FitAlone(group), truths[group]))
        );
    }

    private sealed record Losses(double Grouped, double Pooled, double Separate);
}
