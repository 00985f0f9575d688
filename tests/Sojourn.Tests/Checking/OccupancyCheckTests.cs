using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The cohort's forecast beside the Aalen–Johansen estimate.</summary>
public class OccupancyCheckTests
{
    [Fact]
    public void Without_censoring_the_observed_occupancy_is_the_plain_share()
    {
        Histories data = PlantedFaults.Generate(Fault.None, seed: 2, subjects: 20);
        static string[] StateByStep(IEnumerable<Stay> stays) => [.. stays.SelectMany(stay => Enumerable.Repeat(stay.State, stay.Steps))];
        string[][] paths = [.. data.Stays.GroupBy(stay => stay.Subject).Select(StateByStep)];

        foreach (OccupancyRow row in Checks.Of(data).Occupancy)
        {
            double present = paths.Count(path => path[(int)row.Time] == row.State);
            Near(present / paths.Length, row.Observed, 1e-12, $"{row}:");
        }
    }

    [Fact]
    public void With_censoring_the_observed_occupancy_is_the_Kaplan_Meier_estimate()
    {
        Stay[] stays =
        [
            .. Enumerable.Repeat(new Stay("a", 2, "b"), 4),
            .. Enumerable.Repeat(new Stay("a", 2), 4),
            .. Enumerable.Repeat(new Stay("a", 3, "b"), 2),
            .. Enumerable.Repeat(new Stay("a", 5), 2),
        ];

        CheckResult result = Checks.Of(Histories.FromStays(stays.Select((stay, i) => stay with { Subject = $"{i}" })));

        // Of 12 at risk, 8 survive step 2, and 4 of those are then censored. Of the other 4, 2 survive step 3.
        Near(8.0 / 12 * 2 / 4, result.Occupancy.Single(row => row is { Time: 3, State: "a" }).Observed, 1e-12);
    }

    [Fact]
    public void A_wide_band_does_not_excuse_a_forecast_that_misses_its_own_cohort()
    {
        // Only 8 of 1,008 stays have a known start, so the band is wide. They end after about 20 steps, and the others never do.
        static StateEvent[] EventsOf(int subject)
        {
            string id = $"{subject}";
            return subject < 8 ? [new(id, 1, "a"), new(id, 5 + (5 * subject), "b")] : [new(id, 0, "a"), new(id, 40, "a")];
        }

        Histories data = Histories.FromEvents(Enumerable.Range(0, 1008).SelectMany(EventsOf), new HistoryOptions { UnderWay = 0 });

        Assert.Contains(Checks.Of(data).Verdicts, verdict => verdict.Question.Contains("share of subjects") && verdict.IsConcern);
    }
}
