using Sojourn.Reporting.Figures;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>The forecasts of the largest groups, side by side on one scale.</summary>
internal static class GroupsSection
{
    private const int MaxGroups = 9;
    private const int MaxTimesListed = 10;

    public static void Add(Page page, Outset outset, double horizon)
    {
        if (page.Model.Groups.Count == 0)
        {
            return;
        }

        List<GroupForecast> forecasts = ForecastLargestGroups(page, outset, horizon);
        HashSet<string> states = FullestStates(forecasts[0].Rows);
        string which = page.Model.Groups.Count > MaxGroups ? $"of the {MaxGroups} largest groups" : "group";
        page.Body.StartSection(
            "groups",
            "Groups side by side",
            $"The forecast for each {which}. A small group borrows from the others, and has wider bands."
        );
        page.Body.AddCharts([.. forecasts.Select(forecast => ChartOf(page, forecast, states))]);
        page.Body.AddNumbers(
            ["Group", "Time", .. page.Model.States.Where(states.Contains)],
            forecasts.SelectMany(forecast => NumbersOf(page, forecast, states)),
            wordColumns: 1
        );
    }

    private static List<GroupForecast> ForecastLargestGroups(Page page, Outset outset, double horizon)
    {
        // A subject of the data belongs to one group, so in its place each group starts as its own subjects did.
        Start? start = outset.Start?.Id is null ? outset.Start : null;
        Dictionary<string, int> sizes = page.Model.CountSubjectsByGroup();
        var forecasts = new List<GroupForecast>();
        foreach (string group in page.Model.Groups.OrderByDescending(sizes.GetValueOrDefault).Take(MaxGroups))
        {
            Answer<ForecastRow> rows = page.Model.Group(group).Forecast(start, horizon, page.LimitedDraws, page.Cancellation);
            forecasts.Add(new GroupForecast(group, sizes.GetValueOrDefault(group), rows));
        }

        return forecasts;
    }

    /// <summary>As many states as fit in one chart.</summary>
    private static HashSet<string> FullestStates(Answer<ForecastRow> rows)
    {
        IEnumerable<IGrouping<string, double>> states = rows.GroupBy(row => row.State, row => row.Mean);
        return [.. states.OrderByDescending(state => state.Sum()).Take(AnswerCharts.MaxStatesInOneChart).Select(state => state.Key)];
    }

    private static Chart ChartOf(Page page, GroupForecast forecast, HashSet<string> states)
    {
        Chart chart = AnswerCharts.Forecast(page.Model, forecast.RowsOf(states))[0];
        return chart with { Title = $"{forecast.Group} ({Words.Count(forecast.SubjectCount, "subject")})", YMax = 1 };
    }

    private static IEnumerable<string[]> NumbersOf(Page page, GroupForecast forecast, HashSet<string> states)
    {
        foreach (ForecastRow[] atOneTime in forecast.RowsOf(states).Chunk(states.Count).Thinned(MaxTimesListed))
        {
            IEnumerable<string> shares = atOneTime.Select(row => page.Phrases.FinePercent(row.Mean, row.Lower, row.Upper));
            yield return [forecast.Group, Words.Number(atOneTime[0].Time), .. shares];
        }
    }

    private sealed record GroupForecast(string Group, int SubjectCount, Answer<ForecastRow> Rows)
    {
        public IEnumerable<ForecastRow> RowsOf(HashSet<string> states) => Rows.Where(row => states.Contains(row.State));
    }
}
