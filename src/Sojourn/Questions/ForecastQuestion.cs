using Sojourn.Estimation;
using Sojourn.Time;

namespace Sojourn.Questions;

/// <summary>The probability of each state at each time.</summary>
internal static class ForecastQuestion
{
    public static Answer<ForecastRow> Answer(Query query, Duration? requestedHorizon)
    {
        var occupancy = Occupancy.OfEachState(query, query.Horizon(requestedHorizon));
        Estimate[] estimates = occupancy.Estimate(query);

        // Rows run through the states at each time.
        TimeGrid grid = query.Grid;
        IReadOnlyList<string> states = query.Model.States;
        return new Answer<ForecastRow>(
            estimates.Length,
            row => estimates[occupancy.Cell(set: row % states.Count, time: row / states.Count)],
            (row, e) => new ForecastRow(grid.Time(row / states.Count), states[row % states.Count], e.Mean, e.Lower, e.Upper, e.Mcse),
            query.Notes
        );
    }
}
