using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Starts that are not one subject at a known age: a cohort, and a stay that began at an unknown time.</summary>
public class StartTests
{
    // A stay of unknown start that was seen for 1 step has the age 1, 2 or 3, weighted by the table's survival: 0.9, 0.7 and 0.4,
    // which add up to 2. The rest of the stay is then 1, 2 or 3 steps, in those same proportions.
    private static readonly HoldingLaw Table = HoldingLaw.Table(0.1, 0.2, 0.3, 0.4);

    [Fact]
    public void A_cohort_starts_as_its_subjects_did()
    {
        string[] firstStates = ["a", "b", "b", "b"];
        SemiMarkovModel model = Fit(firstStates.Select((state, i) => new Stay(state, 2 + i, "c") { Subject = $"{i}" }));

        Assert.Equal([0.25, 0.75, 0], model.Forecast(horizon: 0).Select(row => row.Mean));
    }

    [Fact]
    public void An_unknown_start_averages_over_ages_by_their_survival()
    {
        double[] expected = [1, (0.7 + 0.4) / 2, 0.4 / 2, 0, 0];

        Answer<ForecastRow> rows = WithUnknownStarts(subjects: 1).Forecast(Start.Subject("0"), 4);

        foreach (ForecastRow row in rows.Where(row => row.State == "a"))
        {
            Near(expected[(int)row.Time], row.Mean, 1e-9);
        }
    }

    [Fact]
    public void An_unknown_start_has_the_length_biased_mean_time()
    {
        QuantityRow timeToEnd = WithUnknownStarts(subjects: 500).LongRun(Start.Subject("0"))[^1];

        Near((0.9 + (2 * 0.7) + (3 * 0.4)) / 2, timeToEnd.Median.Value, 1e-8);
    }

    [Fact]
    public void A_census_simulates_unknown_starts_with_the_same_weights()
    {
        const int InAAtTimeOne = 2;

        Answer<CensusRow> census = WithUnknownStarts(subjects: 500).Census(2, options: new DrawOptions { KeepDraws = true });

        Near(500 * (0.7 + 0.4) / 2, census.DrawsOf(InAAtTimeOne).Average(), 1);
    }

    private static SemiMarkovModel WithUnknownStarts(int subjects)
    {
        // A precision this high pins the distribution to the table.
        SemiMarkovPrior prior = Prior(("a", Fixed(Table, 1e20, ("b", 1))));
        IEnumerable<Stay> stays = Enumerable.Range(0, subjects).Select(id => new Stay("a", 1) { Subject = $"{id}", UnknownStart = true });
        return Fit(stays, new FitOptions { Prior = prior });
    }
}
