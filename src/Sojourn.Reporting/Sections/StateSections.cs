using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Questions;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>For each state that can be left: how long stays last, when they end, and where they lead.</summary>
internal static class StateSections
{
    private const int MaxOpen = 6,
        MaxShown = 40,
        MaxExits = 5,
        HazardBins = 40,
        MaxSteps = 10_000;

    public static void Add(Page page)
    {
        SemiMarkovModel model = page.Model;
        int[] live =
        [
            .. Enumerable
                .Range(0, model.States.Count)
                .Where(state => !model.Model.Kernel[state].IsAbsorbing)
                .OrderByDescending(state => page.Summary[state].Stays),
        ];
        if (live.Length == 0)
        {
            return;
        }

        page.Section(
            "stays",
            "Stays in each state",
            "A rising chance of leaving means that the longer a stay has lasted, the sooner it will end; a falling one means that long stays tend to go on."
                + (live.Length > MaxShown ? $" Only the {MaxShown} commonest states are shown." : "")
        );
        foreach ((int rank, int state) in live.Take(MaxShown).Index())
        {
            page.Html(
                rank == MaxOpen
                    ? $"<details class=\"more\"><summary>Show the other {Math.Min(live.Length, MaxShown) - MaxOpen} states</summary>"
                    : ""
            );
            AddState(page, state);
        }

        page.Html(live.Length > MaxOpen ? "</details>" : "");
    }

    private static void AddState(Page page, int state)
    {
        SemiMarkovModel model = page.Model;
        (StateHazards stay, RiskTable? risk) = (
            model.Model.Kernel[state],
            new RiskTable(model.Model.StaysIn(state), model.Model.Kernel[state].Exits) is { LongestStay: > 0 } seen && model.Model.Traits.StaysAreObserved ? seen : null
        );
        int steps = Math.Clamp(
            Math.Min(
                (risk ?? stay.Risk) is { LongestStay: > 0 } known ? known.LongestStay : 1000,
                model.Model.HazardsOfNewStay(state).Quantile(0.99) ?? MaxSteps
            ),
            3,
            MaxSteps
        );
        Estimate[] band = DrawEngine.Run(
            new NewStay(model.Model, state, StayMeasure.Survival, steps),
            page.Draws with
            {
                Draws = Math.Min(page.Draws.Draws, 1000),
            },
            page.Cancellation
        );
        PredictiveHazards law = model.Model.HazardsOfNewStay(state).Predictive(steps);
        double[] survival = Products(steps, step => law.Survive[step]),
            observed = Products(steps, step => risk?.AtRisk(step) > 0 ? risk.Survived(step) / risk.AtRisk(step) : 1);
        double[][] left = [.. law.Exit.Select(ends => law.Accumulate(step => survival[step - 1] * ends[step]))];
        int[] exits = [.. Enumerable.Range(0, left.Length).OrderByDescending(exit => left[exit][^1]).Take(MaxExits).Order()];
        (double Time, double Mean, double Lower, double Upper) Still(int step) =>
            (model.Model.Grid.Time(step), survival[step], step == 0 ? 1 : band[step - 1].Lower, step == 0 ? 1 : band[step - 1].Upper);
        IEnumerable<int> all = Enumerable.Range(0, steps + 1);

        // On a fine grid the hazard of single steps is mostly noise, so it is averaged over runs of them.
        int run = 1 + ((steps - 1) / HazardBins);
        double Hazard(int step) =>
            Enumerable.Range(((Math.Max(1, step) - 1) / run * run) + 1, run).Where(s => s <= steps).Average(law.Hazard);
        string axis = Charts.TimeLabel(model, "in the state"),
            perStep = model.Step.Value == 1 ? model.Model.Grid.Noun ?? "time unit" : page.Length(model.Step.Value);
        Chart lasting = new Chart("Stays still going on", axis, "share of stays") { Percent = true }.WithBand(
            all.Select(Still),
            new()
            {
                Label = "estimate",
                Colour = state,
                Steps = true,
            }
        );
        page.Html($"<h3>{page.Chip(model.States[state])}</h3>");
        page.Figures(
            risk is null
                ? lasting
                : lasting.WithLine(
                    all.Select(step => (model.Model.Grid.Time(step), observed[step])),
                    new() { Label = "data (Kaplan–Meier)", Steps = true }
                ),
            new Chart("Chance of leaving (hazard)", axis, $"per {perStep}") { Percent = true }.WithLine(
                all.Select(step => (model.Model.Grid.Time(step), Hazard(Math.Min(step + 1, steps)))),
                new()
                {
                    Label = "estimate",
                    Colour = state,
                    Steps = true,
                }
            ),
            exits.Aggregate(
                new Chart(left.Length > MaxExits ? "Where most stays have led" : "Where stays have led", axis, "share of stays")
                {
                    Percent = true,
                },
                (chart, exit) =>
                    chart.WithLine(
                        all.Select(step => (model.Model.Grid.Time(step), left[exit][step])),
                        new()
                        {
                            Label = model.States[stay.Exits[exit]],
                            Colour = stay.Exits[exit],
                            Steps = true,
                        }
                    )
            )
        );
        page.Numbers(
            [
                "Time",
                "Still going on",
                .. risk is null ? [] : (string[])["In the data"],
                "Chance of leaving",
                .. exits.Select(exit => "To " + model.States[stay.Exits[exit]]),
            ],
            Page.Thin(all.Skip(1))
                .Select(step =>
                    (string[])
                        [
                            Words.Number(model.Model.Grid.Time(step)),
                            Page.Percent(survival[step]) + page.Range(Still(step).Lower, Still(step).Upper, Page.Percent),
                            .. risk is null ? [] : (string[])[Page.Percent(observed[step])],
                            Words.Rounded(100 * Hazard(step)) + "%",
                            .. exits.Select(exit => Page.Percent(left[exit][step])),
                        ]
                )
        );
    }

    private static double[] Products(int steps, Func<int, double> factor)
    {
        double product = 1;
        return [.. Enumerable.Range(0, steps + 1).Select(step => product *= step == 0 ? 1 : factor(step))];
    }
}
