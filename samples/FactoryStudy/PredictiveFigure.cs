using Sojourn;
using Sojourn.Reporting;
using static System.FormattableString;

namespace FactoryStudy;

/// <summary>Section 7.4: the probability of each state on the days after the history, by counting paths and by Sojourn's solver.</summary>
internal static class PredictiveFigure
{
    public const int Horizon = 100;

    private static readonly ChartStyle CountedStyle = new() { Label = "counted paths" };
    private static readonly ChartStyle LimitStyle = new() { Label = "limiting law of the true process", Dashed = true };

    public static Figure Make(string[] history, int paths)
    {
        var model = SemiMarkovModel.Fit(Histories.FromSequence(history), new FitOptions { Prior = Factory.Prior(precision: 1) });

        // Without a start, a forecast continues from the end of the history.
        var oneThread = new DrawOptions { Threads = 1 };
        Answer<ForecastRow> solved = model.Forecast(start: null, Horizon, oneThread);
        Answer<PathShareRow> counted = model.ForecastByPaths(start: null, Horizon, paths, oneThread);
        Dictionary<string, double> limit = Factory.LimitingDistribution();

        List<string> csv = ["time,state,paths,paths_mcse,solver,solver_mcse,lower,upper,limit"];
        foreach ((ForecastRow solver, PathShareRow share) in solved.Zip(counted))
        {
            string solverCells = Invariant($"{solver.Mean},{solver.Mcse},{solver.Lower},{solver.Upper}");
            csv.Add(Invariant($"{solver.Time},{solver.State},{share.Mean},{share.Mcse},{solverCells},{limit[solver.State]}"));
        }

        return new Figure(Draw(model.States, solved, counted, limit).ToSvg(), csv);
    }

    private static Chart Draw(
        IReadOnlyList<string> states,
        Answer<ForecastRow> solved,
        Answer<PathShareRow> counted,
        Dictionary<string, double> limit
    )
    {
        // All bands come first, so that none covers a line.
        var chart = new Chart("Predictive probabilities after 1,000 days", "days ahead", "probability");
        foreach ((int colour, string state) in states.Index())
        {
            IEnumerable<ForecastRow> rows = solved.Where(row => row.State == state && row.Time > 0);
            var style = new ChartStyle { Label = $"state {state}: solver, 95% band", Colour = colour };
            chart = chart.WithBand(rows.Select(row => (row.Time, row.Mean, row.Lower, row.Upper)), style);
        }

        foreach (string state in states)
        {
            IEnumerable<PathShareRow> rows = counted.Where(row => row.State == state && row.Time > 0);
            chart = chart.WithLine(rows.Select(row => (row.Time, row.Mean)), CountedStyle);
            chart = chart.WithLine([(1, limit[state]), (Horizon, limit[state])], LimitStyle);
        }

        return chart;
    }
}
