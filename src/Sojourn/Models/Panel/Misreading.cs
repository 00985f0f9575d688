using Sojourn.Estimation;
using Sojourn.Numerics;

namespace Sojourn.Models.Panel;

/// <summary>How the visits of a panel model show its states, where they may be misread.</summary>
internal sealed class Misreading(PanelModel model) : IMeasurements
{
    public IReadOnlyList<string> Columns => [model.Column];

    public bool ForecastsNumbers => false;

    public (int Count, double Probability) LikeliestStateCount => (model.States.Count, 1);

    public Answer<EmissionRow> Parameters(DrawOptions options)
    {
        Scalar[][][] readings = ReadingsBySample();
        var rows = new AnswerBuilder<EmissionRow>();
        foreach ((int state, string stateName) in model.States.Index())
        {
            foreach ((int name, string label) in Labels().Index())
            {
                Estimate probability = Summarise(Array.ConvertAll(readings, sample => sample[state][name].Value), options);
                rows.Add(probability, estimate => new EmissionRow(stateName, label, estimate.Mean, estimate.Lower, estimate.Upper));
            }
        }

        return rows.Build([]);
    }

    /// <summary>The probability that a visit at each step would show each name.</summary>
    public Answer<ObservationRow> Forecast(Func<StateForecast> forecastStates, DrawOptions options, CancellationToken cancellation)
    {
        StateForecast forecast = forecastStates();
        Scalar[][][] readings = ReadingsBySample();
        Scalar[][] ReadingsOf(int draw) => readings[new DrawBatch(options.Seed, draw).PickSample(lane: 0, readings.Length)];

        var rows = new AnswerBuilder<ObservationRow>();
        foreach ((int step, double time) in forecast.Times.Index().Skip(1))
        {
            cancellation.ThrowIfCancellationRequested();
            IReadOnlyList<double>[] inState = [.. model.States.Select((_, state) => forecast.DrawsAt(step, state))];
            foreach ((int name, string label) in Labels().Index())
            {
                // An exact probability has only one draw, which then serves for all.
                double InDraw(int draw) =>
                    inState.Zip(ReadingsOf(draw), (draws, shown) => draws[draw % draws.Count] * shown[name].Value).Sum();
                Estimate probability = Summarise([.. Enumerable.Range(0, inState.Max(draws => draws.Count)).Select(InDraw)], options);
                rows.Add(probability, estimate => new ObservationRow(time, label, estimate.Mean, estimate.Lower, estimate.Upper));
            }
        }

        return rows.Build(forecast.Notes);
    }

    private static Estimate Summarise(double[] draws, DrawOptions options) =>
        Estimate.FromDraws<Scalar>(draws, options, withMedian: false, new double[draws.Length]);

    private IEnumerable<string> Labels() => model.States.Select(name => $"{model.Column}={name}");

    private Scalar[][][] ReadingsBySample() =>
        Array.ConvertAll(model.Posterior.Samples, sample => new PointLanes<Scalar>(model.Terms, [sample]).Readings);
}
