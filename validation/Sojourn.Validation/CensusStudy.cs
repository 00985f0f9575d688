using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// Whether census intervals are calibrated. Fleets of a known process are observed for a while and fitted with the defaults.
/// The count that then comes true is ranked among the census draws, and that rank should be uniform.
/// </summary>
internal static class CensusStudy
{
    private const int Fleets = 2000;
    private const int ObservedSteps = 40;
    private const int Horizon = 10;

    // The target for the central 90% of the ranks.
    private const double MinCoverage = 0.87;
    private const double MaxCoverage = 0.93;

    private static readonly int[] FleetSizes = [30, 3000];
    private static readonly string[] States = ["up", "worn", "down"];

    public static bool Run()
    {
        WriteHeader("Subjects", "Rank within 0.05–0.95: up", "worn", "down");
        bool met = true;
        foreach (int subjects in FleetSizes)
        {
            double[][] ranks = Replication.Run(Fleets, fleet => RankByState(subjects, new Random((subjects * Fleets) + fleet)));
            List<string> cells = [$"{subjects}"];
            for (int state = 0; state < States.Length; state++)
            {
                double coverage = ranks.Share(rank => rank[state].IsWithin(0.05, 0.95));
                met &= coverage.IsWithin(MinCoverage, MaxCoverage);
                cells.Add(Percent(coverage));
            }

            WriteRow([.. cells]);
        }

        return met;
    }

    private static double[] RankByState(int subjects, Random random)
    {
        List<StateEvent> events = [];
        Dictionary<string, int> trueCounts = States.ToDictionary(state => state, _ => 0);
        for (int subject = 0; subject < subjects; subject++)
        {
            List<StateEvent> history = Simulate($"{subject}", random);
            events.AddRange(history);
            trueCounts[history[^1].State!]++;
        }

        Histories observed = Histories.FromEvents(events, new HistoryOptions { Until = ObservedSteps, Step = 1 });
        var model = SemiMarkovModel.Fit(observed, Replication.FitOnOneThread);
        DrawOptions options = Replication.DrawOnOneThread with { Draws = 400, KeepDraws = true, Seed = random.Next() };
        Answer<CensusRow> census = model.Census(Horizon, options: options);
        return [.. States.Select(state => Rank(trueCounts[state], DrawsAtHorizon(census, state), random))];
    }

    /// <summary>One subject's changes of state, through the time observed and up to the horizon.</summary>
    private static List<StateEvent> Simulate(string id, Random random)
    {
        List<StateEvent> events = [];
        string state = "up";
        int time = 0;
        while (time <= ObservedSteps + Horizon)
        {
            events.Add(new StateEvent(id, time, state));
            (int steps, string next) = DrawStay(state, random);
            time += steps;
            state = next;
        }

        return events;
    }

    private static (int Steps, string Next) DrawStay(string state, Random random)
    {
        if (state == "up")
        {
            return (TrueDistribution.RisingWeibull.Draw(random), "worn");
        }

        if (state == "down")
        {
            return (TrueDistribution.Geometric.Draw(random), "up");
        }

        // The exit from the worn state depends on the length of the stay.
        int steps = TrueDistribution.OneLogNormal.Draw(random);
        double failureProbability = steps > 7 ? 0.6 : 0.3;
        return (steps, random.NextDouble() < failureProbability ? "down" : "up");
    }

    private static IReadOnlyList<double> DrawsAtHorizon(Answer<CensusRow> census, string state)
    {
        int row = census.Index().Single(indexed => indexed.Item.Time == Horizon && indexed.Item.State == state).Index;
        return census.DrawsOf(row);
    }

    /// <summary>The rank of the truth among itself and the draws, between 0 and 1, with ties broken at random.</summary>
    private static double Rank(int truth, IReadOnlyList<double> draws, Random random)
    {
        int below = draws.Count(draw => draw < truth);
        int tied = 1 + draws.Count(draw => draw == truth);
        return (below + (random.NextDouble() * tied)) / (draws.Count + 1);
    }
}
