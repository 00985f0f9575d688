using Sojourn.Ingestion;
using Sojourn.Models;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>For hidden states: the series over its likeliest states, and how each state shows itself.</summary>
internal static class SeriesSection
{
    private const int MaxSeries = 3;

    /// <summary>No time is named as the start of a regime unless it is at least this likely to be one.</summary>
    private const double MinChangeProbability = 0.1;

    public static void Add(Page page)
    {
        if (page.Model.Measurements is not IMeasurements measurements)
        {
            return;
        }

        bool areRegimes = !page.Model.Traits.HasFixedStates;
        string noun = areRegimes ? "regime" : "state";
        page.Body.StartSection(
            "series",
            $"The series and its {noun}s",
            $"The {noun}s were not seen, but inferred from {Words.List(measurements.Columns)}."
        );

        // A saved model no longer has the series.
        if (page.Model.Decoding is IDecoding decoding)
        {
            AddDecodedSeries(page, decoding, noun);
        }

        if (areRegimes)
        {
            (int count, double probability) = measurements.LikeliestStateCount;
            page.Findings.Add($"The likeliest number of regimes so far is {count}, with a chance of {Words.Percent(probability)}.");
        }

        AddEmissions(page, firstColumn: areRegimes ? "Regime" : "State");
        NextValuesSection.Add(page, measurements);
    }

    private static void AddDecodedSeries(Page page, IDecoding decoding, string noun)
    {
        Timeline timeline = decoding.Timeline;
        Answer<DecodedRow> rows = page.Model.Decode(page.Cancellation);

        // A step has a row for each state, and they agree on all that is used here.
        DecodedRow RowAt(int step) => rows[step * decoding.StateCount];

        page.Body.AddParagraph($"The shading gives the likeliest {noun} at each time.{DescribeLimits(timeline)}");
        for (int subject = 0; subject < Math.Min(MaxSeries, timeline.Subjects); subject++)
        {
            new SeriesFigures(page, timeline, subject, RowAt, noun).Add();
        }

        // Regimes are fitted to one series alone, so its steps are all the steps.
        if (!page.Model.Traits.HasFixedStates)
        {
            DecodedRow likeliestChange = Enumerable.Range(0, timeline.Longest).Select(RowAt).MaxBy(row => row.Change)!;
            page.Findings.Add(DescribeChange(page, likeliestChange));
        }
    }

    private static string DescribeLimits(Timeline timeline)
    {
        const int MaxSteps = SeriesFigures.MaxSteps;
        string steps = timeline.Longest > MaxSteps ? $" Only the last {Words.Count(MaxSteps, "step")} are drawn." : "";
        int count = timeline.Subjects;
        string series = count > MaxSeries ? $" These are the first {MaxSeries} of {Words.Rounded(count)} series." : "";
        return steps + series;
    }

    private static string DescribeChange(Page page, DecodedRow row)
    {
        if (row.Change < MinChangeProbability)
        {
            return "No single time stands out as the start of a new regime.";
        }

        string when = page.Model.Grid.When(row.Time.Value);
        return $"The likeliest start of a new regime is {when}, with a chance of {Words.Percent(row.Change)}.";
    }

    private static void AddEmissions(Page page, string firstColumn)
    {
        string[] CellsOf(EmissionRow row) => [row.State, row.Parameter, page.Phrases.Amount(row.Mean, row.Lower, row.Upper)];

        Answer<EmissionRow> emissions = page.Model.Emissions(page.Draws);
        page.Body.AddTable([firstColumn, "Parameter", "Estimate"], emissions.Select(CellsOf), wordColumns: 2);
        page.Notes.AddRange(emissions.Notes);
    }
}
