using Sojourn.Checking;
using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Questions;
using Sojourn.Solvers;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class BacktestTests
{
    private const int Cutoff = 100;

    [Fact]
    public void On_sound_data_the_forecasts_are_calibrated() => Assert.InRange(Checks.OfSoundData.Score("calibration_error"), 0, 0.06);

    [Fact]
    public void One_history_is_forecast_from_several_times() =>
        Assert.Contains("from then and later", Checks.OfOneLongHistory.BacktestVerdict().Text);

    [Fact]
    public void A_change_after_the_cut_off_is_not_foreseen()
    {
        SemiMarkovModel model = SemiMarkovModel.Fit(Histories.FromEvents(EventsThatChangeAtTheCutoff()));

        CheckResult result = model.Check(new CheckOptions { Cutoff = Cutoff, Horizon = 10 }, Checks.FewDraws);

        // A fit that had seen the later stays would know the transition to c, and would score far better.
        Assert.True(result.Score("brier") > 0.9);
        Assert.True(result.Score("unseen_moves") > 1000);
        Assert.True(result.BacktestVerdict().IsConcern);
    }

    [Fact]
    public void The_stays_known_at_the_cut_off_are_those_of_reading_until_then()
    {
        StateEvent[] events = [.. EventsThatChangeAtTheCutoff()];
        Histories whole = Histories.FromEvents(events);
        Histories cut = Histories.FromEvents(events, new HistoryOptions { Until = Cutoff });

        IEnumerable<TimedStay> known = BacktestCases.KnownAt(whole.TimedStays, Cutoff, whole.Grid);

        Tally[] counts = Tally.Sum(known.Select(stay => new Tally(stay.Key, 1)));
        Assert.Equal(cut.Counts.Select(row => row.Steps).Order(), counts.Select(tally => (int?)tally.Key.Steps).Order());
    }

    [Fact]
    public void The_backtests_forecasts_are_the_solvers()
    {
        const int Horizon = 25;
        StateHazards[] kernel = Pumps.Model.Kernel;
        Position[] positions =
        [
            new(State: 0, Age: 9, UnknownStart: false),
            new(State: 1, Age: 0, UnknownStart: false),
            new(State: 2, Age: 3, UnknownStart: true),
        ];

        Estimate[] endpoints = DrawEngine.Run(new EndpointOccupancy(new Origin(kernel, positions), Horizon), Checks.FewDraws, default);

        foreach ((Position position, Estimate[] byState) in positions.Zip(endpoints.Chunk(kernel.Length)))
        {
            Origin[] alone = [new Origin(kernel, [position])];
            for (int state = 0; state < kernel.Length; state++)
            {
                Estimate[] byTime = DrawEngine.Run(new Occupancy(alone, [[state]], Horizon), Checks.FewDraws, default);
                Near(byTime[Horizon].Mean, byState[state].Mean, 1e-12);
            }
        }
    }

    /// <summary>
    /// Each subject enters a every 10 steps. The stays that end by the cut-off last 5 steps and lead to b. The others lead to c,
    /// after 3 steps or else just after the cut-off.
    /// </summary>
    private static IEnumerable<StateEvent> EventsThatChangeAtTheCutoff()
    {
        for (int subject = 0; subject < 250; subject++)
        {
            string id = $"{subject}";
            for (int cycle = 0; cycle < 30; cycle++)
            {
                int start = (10 * cycle) + (subject % 10);
                yield return new StateEvent(id, start, "a");
                yield return start + 5 <= Cutoff
                    ? new StateEvent(id, start + 5, "b")
                    : new StateEvent(id, Math.Max(Cutoff + 1, start + 3), "c");
            }
        }
    }
}
