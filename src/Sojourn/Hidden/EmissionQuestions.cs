using Sojourn.Numerics;

namespace Sojourn;

/// <summary>What the posterior says of the observations: their laws, and the next ones.</summary>
internal static class EmissionQuestions
{
    private const int ObservationStream = -1 << 29;

    public static Answer<EmissionRow> Parameters(SemiMarkovModel model, DrawOptions options)
    {
        (HiddenModel hidden, AnswerBuilder<EmissionRow> rows) = (Of(model), new());
        foreach ((int state, string name) in model.States.Index())
        {
            double[][] samples = [.. hidden.Samples.Select(sample => hidden.ParametersOf(sample, state)).OfType<double[]>()];
            foreach ((int i, string parameter) in 2 * samples.Length >= hidden.Samples.Length ? hidden.Parameters.Index() : [])
            {
                rows.Add(Summary([.. samples.Select(sample => sample[i])], options), e => new EmissionRow(name, parameter, e.Mean, e.Lower, e.Upper));
            }
        }

        return rows.Build(hidden.Regimes ? [new Note("Regimes are counted from the start, and those that are less likely than not to have begun are left out.")] : []);
    }

    /// <summary>Each draw gives every state one row, and then picks among them by its own forecast. For names, the band is that of their probability.</summary>
    public static Answer<ObservationRow> Forecast(SemiMarkovModel model, Start? start, Duration? horizon, DrawOptions options, CancellationToken cancellation)
    {
        HiddenModel hidden = Of(model);
        Emission emission = hidden.Emission ?? throw new SojournException("This model's emission was a user's own, which a file cannot hold. Fit it again to forecast observations.");
        Answer<ForecastRow> forecast = model.Forecast(start, horizon, options with { KeepDraws = true }, cancellation);
        (int states, bool named, AnswerBuilder<ObservationRow> rows) = (model.States.Count, emission is CategoricalEmission, new());
        var random = new SeededRandom(new DrawBatch(options.Seed, 0).Key(0, ObservationStream));
        double[][][] values = [.. Enumerable.Range(0, options.Draws).Select(draw => hidden.Samples[HiddenModel.Pick(new DrawBatch(options.Seed, draw), 0, hidden.Samples.Length)].Parameters)
            .Select(own => Enumerable.Range(0, states).Select(state => own[Math.Min(state, own.Length - 1)]).Select(parameters => named ? parameters : emission.Sample(parameters, random)).ToArray())];
        for (int first = states; first < forecast.Count; first += states)
        {
            cancellation.ThrowIfCancellationRequested();
            IReadOnlyList<double>[] byState = [.. Enumerable.Range(first, states).Select(forecast.DrawsOf)];
            double[][] chances = [.. values.Select((_, draw) => Array.ConvertAll(byState, own => own[draw % own.Count]))];
            (int[] picked, double time) = ([.. chances.Select((own, draw) => Weights.Pick(own, new SeededRandom(new DrawBatch(options.Seed, draw).Key(0, ObservationStream - 1))))], forecast[first].Time);
            foreach ((int i, string column) in (named ? hidden.Parameters : hidden.Columns).Index())
            {
                double[] means = [.. values.Select((own, draw) => own.Select((row, state) => row[i] * chances[draw][state]).Sum())];
                Estimate band = Summary(named ? means : [.. values.Select((own, draw) => own[picked[draw]][i])], options);
                rows.Add(band with { Mean = means.Average() }, e => new ObservationRow(time, column, e.Mean, e.Lower, e.Upper));
            }
        }

        return rows.Build(forecast.Notes);
    }

    private static HiddenModel Of(SemiMarkovModel model) =>
        model.Hidden is { IsPanel: false } hidden ? hidden : throw new SojournException("This needs hidden states that show through observations. Fit them with --observe COLUMN and --hidden K.");

    private static Estimate Summary(double[] draws, DrawOptions options) => Estimate.Of<Scalar>(draws, options, withMedian: false, new double[draws.Length]);
}
