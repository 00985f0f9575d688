using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>What the posterior says of the observations: their laws, and the next ones.</summary>
internal static class EmissionQuestions
{
    private const int ObservationStream = -1 << 29;

    public static Answer<EmissionRow> Parameters(HiddenModel model, DrawOptions options)
    {
        (HiddenPosterior hidden, AnswerBuilder<EmissionRow> rows) = (model.Posterior, new());
        HiddenSample[] samples = hidden.Likeliest();
        int states = hidden.StatesIn(samples[0]);
        foreach ((int state, string name) in model.States.Take(states).Index())
        {
            foreach ((int i, string parameter) in hidden.Parameters.Index())
            {
                rows.Add(Summary([.. samples.Select(sample => sample.Parameters[state][i])], options), e => new EmissionRow(
                    name,
                    parameter,
                    e.Mean,
                    e.Lower,
                    e.Upper
                ));
            }
        }

        return rows.Build(hidden.Regimes ? [new Note($"The regimes' parameters take their likeliest number, {states}, as given.")] : []);
    }

    /// <summary>Each draw gives every state one row, and then picks among them by its own forecast. For names, the band is that of their probability.</summary>
    public static Answer<ObservationRow> Forecast(
        HiddenModel model,
        Func<StateForecast> forecastStates,
        DrawOptions options,
        CancellationToken cancellation
    )
    {
        HiddenPosterior hidden = model.Posterior;
        Emission emission = hidden.Emission
            ?? throw new SojournException(
                "This model's emission was a user's own, which a file cannot hold. Fit it again to forecast observations."
            );
        StateForecast forecast = forecastStates();
        (int states, bool named, AnswerBuilder<ObservationRow> rows) = (model.States.Count, emission is CategoricalEmission, new());
        var random = new SeededRandom(new DrawBatch(options.Seed, 0).Key(0, ObservationStream));
        int[] samples =
        [
            .. Enumerable
                .Range(0, options.Draws)
                .Select(draw => HiddenPosterior.Pick(new DrawBatch(options.Seed, draw), 0, hidden.Samples.Length)),
        ];
        double[][][] values =
        [
            .. samples
                .Select(sample => hidden.Samples[sample].Parameters)
                .Select(own =>
                    Enumerable
                        .Range(0, states)
                        .Select(state => own[Math.Min(state, own.Length - 1)])
                        .Select(parameters => named ? parameters : emission.Sample(parameters, random))
                        .ToArray()
                ),
        ];
        Func<int, double[]>[]? ownRegimes =
            hidden.Regimes && forecast.StepsUnseen is int delay
                ?
                [
                    .. hidden.Samples.Select(
                        (_, sample) => FromOwnRegime(model, sample, delay, forecast.Times.Length)
                    ),
                ]
                : null;
        for (int step = 1; step < forecast.Times.Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            IReadOnlyList<double>[] byState = [.. Enumerable.Range(0, states).Select(state => forecast.DrawsAt(step, state))];
            double[][] chances =
            [
                .. samples.Select(
                    (sample, draw) => ownRegimes?[sample](step) ?? Array.ConvertAll(byState, own => own[draw % own.Count])
                ),
            ];
            (int[] picked, double time) = (
                [
                    .. chances.Select(
                        (own, draw) => Weights.Pick(own, new SeededRandom(new DrawBatch(options.Seed, draw).Key(0, ObservationStream - 1)))
                    ),
                ],
                forecast.Times[step]
            );
            foreach ((int i, string column) in (named ? hidden.Parameters : hidden.Columns).Index())
            {
                double[] means = [.. values.Select((own, draw) => own.Select((row, state) => row[i] * chances[draw][state]).Sum())];
                Estimate band = Summary(named ? means : [.. values.Select((own, draw) => own[picked[draw]][i])], options);
                rows.Add(band with { Mean = means.Average() }, e => new ObservationRow(time, column, e.Mean, e.Lower, e.Upper));
            }
        }

        return rows.Build(forecast.Notes);
    }

    /// <summary>
    /// By step, one sample's chance of still being in its present regime, and the rest on the last state, which is one yet to come.
    /// Samples number their regimes differently, so their parameters cannot go with the start that all of them share.
    /// </summary>
    private static Func<int, double[]> FromOwnRegime(HiddenModel model, int sample, int delay, int steps)
    {
        StayKey open = model.Posterior.Samples[sample].Stays.First(stay => stay.Key.IsCensored).Key;
        double[] goOn = ((SampledHazards)model.Kernel[open.State]).Part(sample).Predictive(open.Steps + delay + steps).Survive;
        double product = 1;
        double[] lasting = [1, .. goOn.Skip(open.Steps + 1).Select(chance => product *= chance)];
        return step =>
            [
                .. model.States.Select(
                    (_, state) =>
                        state == open.State ? lasting[delay + step]
                        : state == model.States.Count - 1 ? 1 - lasting[delay + step]
                        : 0
                ),
            ];
    }

    private static Estimate Summary(double[] draws, DrawOptions options) =>
        Estimate.FromDraws<Scalar>(draws, options, withMedian: false, new double[draws.Length]);
}
