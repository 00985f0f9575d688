using Sojourn.Models;

namespace Sojourn.Questions;

/// <summary>The next measurements, which the model works out from a forecast of the states.</summary>
internal static class ObservationsQuestion
{
    public static Answer<ObservationRow> Answer(
        Model model,
        IMeasurements measurements,
        Start? start,
        Duration? horizon,
        DrawOptions options,
        CancellationToken cancellation
    )
    {
        return measurements.Forecast(ForecastStates, options, cancellation);

        StateForecast ForecastStates()
        {
            var query = new Query(model, start, options with { KeepDraws = true }, cancellation);
            Answer<ForecastRow> rows = ForecastQuestion.Answer(query, horizon);
            int states = model.States.Count;
            double[] times = [.. Enumerable.Range(0, rows.Count / states).Select(step => model.Grid.Time(step))];
            bool isNewSubject = start?.State is not null;
            int delay = start?.Member?.Positions[0].Delay ?? 0;
            int? stepsUnseen = isNewSubject ? null : delay;
            return new StateForecast(times, (step, state) => rows.DrawsOf((step * states) + state), stepsUnseen, rows.Notes);
        }
    }
}
