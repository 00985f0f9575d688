using Sojourn.Questions;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>One state's charts of survival, hazard and cumulative incidence, and their numbers.</summary>
internal sealed class StayFigures
{
    private const int MaxExits = 5;

    private readonly Page page;
    private readonly string state;
    private readonly StayCurves curves;

    /// <summary>The exits that most stays have taken by the end of the curves, in the order of the states.</summary>
    private readonly ExitCurve[] exits;

    public StayFigures(Page page, string state)
    {
        this.page = page;
        this.state = state;
        curves = page.Model.CurvesOfStay(state, page.LimitedDraws, page.Cancellation);
        IEnumerable<ExitCurve> likeliest = curves.Exits.OrderByDescending(exit => exit.Incidence[^1]).Take(MaxExits);
        exits = [.. likeliest.OrderBy(exit => page.ColourOf(exit.Next))];
    }

    private int LastStep => curves.Points.Length - 1;

    public void Add()
    {
        page.Body.AddHtml($"<h3>{page.Chip(state)}</h3>");
        page.Body.AddCharts(SurvivalChart(), HazardChart(), IncidenceChart());
        page.Body.AddNumbers(Columns(), Enumerable.Range(1, LastStep).Thinned().Select(CellsAt));
    }

    private Chart SurvivalChart()
    {
        Chart estimate = EmptyChart("Stays still going on", "share of stays")
            .WithBand(curves.Points.Select(point => (point.Time, point.Survival, point.Lower, point.Upper)), StepStyle("estimate", state));
        if (curves.KaplanMeier is not double[] observed)
        {
            return estimate;
        }

        return estimate.WithLine(ByStep(step => observed[step]), new ChartStyle { Label = "data (Kaplan–Meier)", Steps = true });
    }

    private Chart HazardChart()
    {
        // The line holds each value until the next point, so a step's hazard is drawn from the start of that step.
        double HazardAfter(int step) => curves.Points[Math.Min(step + 1, LastStep)].Hazard;

        double stepLength = page.Model.Step.Value;
        string oneStep = stepLength == 1 ? page.Model.Grid.Noun ?? "time unit" : page.Phrases.Length(stepLength);
        return EmptyChart("Chance of leaving (hazard)", $"per {oneStep}").WithLine(ByStep(HazardAfter), StepStyle("estimate", state));
    }

    private Chart IncidenceChart()
    {
        Chart chart = EmptyChart(curves.Exits.Length > MaxExits ? "Where most stays have led" : "Where stays have led", "share of stays");
        foreach (ExitCurve exit in exits)
        {
            chart = chart.WithLine(ByStep(step => exit.Incidence[step]), StepStyle(exit.Next, exit.Next));
        }

        return chart;
    }

    private Chart EmptyChart(string title, string yLabel) => new(title, page.TimeLabel("in the state"), yLabel) { Percent = true };

    private ChartStyle StepStyle(string label, string colouredAs) =>
        new()
        {
            Label = label,
            Colour = page.ColourOf(colouredAs),
            Steps = true,
        };

    private IEnumerable<(double Time, double Value)> ByStep(Func<int, double> valueAt) =>
        curves.Points.Select((point, step) => (point.Time, valueAt(step)));

    private string[] Columns()
    {
        List<string> columns = ["Time", "Still going on"];
        if (curves.KaplanMeier is not null)
        {
            columns.Add("In the data");
        }

        return [.. columns, "Chance of leaving", .. exits.Select(exit => "To " + exit.Next)];
    }

    private string[] CellsAt(int step)
    {
        StayPoint point = curves.Points[step];
        List<string> cells = [Words.Number(point.Time), page.Phrases.FinePercent(point.Survival, point.Lower, point.Upper)];
        if (curves.KaplanMeier is not null)
        {
            cells.Add(Phrases.FinePercent(curves.KaplanMeier[step]));
        }

        return [.. cells, Words.Rounded(100 * point.Hazard) + "%", .. exits.Select(exit => Phrases.FinePercent(exit.Incidence[step]))];
    }
}
