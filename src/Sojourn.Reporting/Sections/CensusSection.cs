using Sojourn.Reporting.Figures;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>How many of the open subjects will be in each state.</summary>
internal static class CensusSection
{
    public static void Add(Page page)
    {
        if (page.Model.Data is not { SubjectCount: > 1 } data || data.OpenStays.All(stay => page.IsAbsorbing(stay.State)))
        {
            return;
        }

        Answer<CensusRow> rows = page.Model.Census(
            page.Options.Horizon,
            page.Options.AsOf,
            arrivals: null,
            page.LimitedDraws,
            page.Cancellation
        );
        page.KeepWarnings(rows.Notes);

        CensusRow[] atStart = [.. rows.Take(page.States.Count)];
        CensusRow[] atHorizon = [.. rows.TakeLast(page.States.Count)];
        string subjects = Words.Count(Math.Round(atStart.Sum(row => row.Mean)), "subject");
        (CensusRow now, CensusRow then) = atStart.Zip(atHorizon).MaxBy(state => Math.Abs(state.Second.Mean - state.First.Mean));
        page.Findings.Add($"Of the {subjects} still under way, {DescribeChange(page, now, then)}.");

        page.Body.StartSection(
            "census",
            "Head count",
            $"How many of the {subjects} still under way will be in each state, counting from {DescribeTimeZero(page, data)}. "
                + "Here the band allows for chance too."
        );
        StatesOverTime.AddCharts(page, AnswerCharts.Census(page.Model, rows));
        StatesOverTime.AddNumbers(page, rows, row => row.Time, row => page.Phrases.Amount(Math.Round(row.Mean, 1), row.Lower, row.Upper));
    }

    private static string DescribeChange(Page page, CensusRow now, CensusRow then)
    {
        string expected = page.Phrases.Amount(Math.Round(then.Mean), then.Lower, then.Upper);
        bool hasAnyNow = now.Mean >= 0.5;
        string comparison = hasAnyNow ? $", against {Words.Rounded(Math.Round(now.Mean))} now" : "";
        return $"expect {expected} to be in “{now.State}” after {page.Phrases.Length(then.Time)}{comparison}";
    }

    private static string DescribeTimeZero(Page page, Histories data)
    {
        if (page.Options.AsOf is Moment asOf)
        {
            return asOf.ToString();
        }

        return data.Grid.IsDated ? data.Grid.When(data.Latest) : "when each was last seen";
    }
}
