using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Forecasts the next observations. Each draw gives every state one row from its emission distribution. At each step, the draw's own
/// forecast of the states then weighs those rows for the mean, and picks one of them for the predictive interval. For a column of
/// names, a state's row is its probability of each name, and the band is that of the weighted probability.
/// </summary>
internal sealed class ObservationForecast
{
    // Random streams that are no state's.
    private const int RowStream = -1 << 29;
    private const int StateStream = RowStream - 1;

    private readonly HiddenModel model;
    private readonly StateForecast forecast;
    private readonly DrawOptions options;
    private readonly bool forecastsNames;

    /// <summary>By draw, the sample that it comes from.</summary>
    private readonly int[] sampleOfDraw;

    /// <summary>By draw, state and column.</summary>
    private readonly double[][][] rowsOfDraw;

    /// <summary>By sample; null unless the forecast continues a series of regimes.</summary>
    private readonly PresentRegime[]? presentRegimes;

    private ObservationForecast(HiddenModel model, Emission emission, StateForecast forecast, DrawOptions options)
    {
        this.model = model;
        this.forecast = forecast;
        this.options = options;
        forecastsNames = emission is CategoricalEmission;

        HiddenSample[] samples = model.Posterior.Samples;
        var random = new SeededRandom(KeyOf(draw: 0, RowStream));
        sampleOfDraw = new int[options.Draws];
        rowsOfDraw = new double[options.Draws][][];
        for (int draw = 0; draw < options.Draws; draw++)
        {
            sampleOfDraw[draw] = new DrawBatch(options.Seed, draw).PickSample(lane: 0, samples.Length);
            rowsOfDraw[draw] = DrawRows(emission, samples[sampleOfDraw[draw]], random);
        }

        if (model.Posterior.HasRegimes && model.NewSubjects is null && forecast.StepsUnseen is int stepsUnseen)
        {
            presentRegimes = [.. Enumerable.Range(0, samples.Length).Select(sample => FollowPresentRegime(sample, stepsUnseen))];
        }
    }

    public static Answer<ObservationRow> Of(
        HiddenModel model,
        Func<StateForecast> forecastStates,
        DrawOptions options,
        CancellationToken cancellation
    )
    {
        if (model.Posterior.Emission is not Emission emission)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"This model's emission was a user's own, which a file cannot hold. Fit it again to forecast observations."
            );
        }

        return new ObservationForecast(model, emission, forecastStates(), options).Tabulate(cancellation);
    }

    private ulong KeyOf(int draw, int stream) => new DrawBatch(options.Seed, draw).Key(0, stream);

    private double[][] DrawRows(Emission emission, HiddenSample sample, Random random)
    {
        double[][] rows = new double[model.States.Count][];
        for (int state = 0; state < rows.Length; state++)
        {
            // A sample may have fewer regimes than the model. Its last parameters are those of any that is yet to come.
            double[] parameters = sample.Parameters[Math.Min(state, sample.Parameters.Length - 1)];
            rows[state] = forecastsNames ? parameters : emission.Sample(parameters, random);
        }

        return rows;
    }

    /// <summary>
    /// Samples number their regimes differently, so their parameters cannot go with a forecast from the start that they all share.
    /// Each is followed from its own present regime instead.
    /// </summary>
    private PresentRegime FollowPresentRegime(int sample, int stepsUnseen)
    {
        StayKey open = model.Posterior.Samples[sample].Stays.First(stay => stay.Key.IsCensored).Key;
        StateHazards hazards = ((SampledHazards)model.Kernel[open.State]).GivenSample(sample);
        int stepsAhead = stepsUnseen + forecast.Times.Length;
        double[] survive = hazards.Predictive(open.Steps + stepsAhead).Survive;

        double[] sinceLastRow = new double[stepsAhead + 1];
        sinceLastRow[0] = 1;
        for (int step = 1; step <= stepsAhead; step++)
        {
            sinceLastRow[step] = sinceLastRow[step - 1] * survive[open.Steps + step];
        }

        return new PresentRegime(open.State, sinceLastRow[stepsUnseen..]);
    }

    private Answer<ObservationRow> Tabulate(CancellationToken cancellation)
    {
        IReadOnlyList<string> columns = forecastsNames ? model.Posterior.ParameterNames : model.Posterior.Columns;
        var rows = new AnswerBuilder<ObservationRow>();
        for (int step = 1; step < forecast.Times.Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double time = forecast.Times[step];
            double[][] probabilities = StateProbabilitiesAt(step);
            int[] pickedStates = [.. probabilities.Select(PickState)];
            for (int column = 0; column < columns.Count; column++)
            {
                string name = columns[column];
                rows.Add(
                    EstimateColumn(column, probabilities, pickedStates),
                    estimate => new ObservationRow(time, name, estimate.Mean, estimate.Lower, estimate.Upper)
                );
            }
        }

        return rows.Build(forecast.Notes);
    }

    /// <summary>By draw and state.</summary>
    private double[][] StateProbabilitiesAt(int step)
    {
        if (presentRegimes is not null)
        {
            return Array.ConvertAll(sampleOfDraw, sample => presentRegimes[sample].ProbabilitiesAt(step, model.States.Count));
        }

        // An exact probability has only one draw, which then serves for all.
        IReadOnlyList<double>[] byState = [.. Enumerable.Range(0, model.States.Count).Select(state => forecast.DrawsAt(step, state))];
        double[] OfDraw(int draw) => Array.ConvertAll(byState, draws => draws[draw % draws.Count]);
        return [.. Enumerable.Range(0, options.Draws).Select(OfDraw)];
    }

    /// <summary>A draw uses the same random number at every step.</summary>
    private int PickState(double[] probabilities, int draw) => Weights.Pick(probabilities, new SeededRandom(KeyOf(draw, StateStream)));

    private Estimate EstimateColumn(int column, double[][] probabilities, int[] pickedStates)
    {
        double[] means = new double[options.Draws];
        double[] picked = new double[options.Draws];
        for (int draw = 0; draw < means.Length; draw++)
        {
            double[][] rows = rowsOfDraw[draw];
            for (int state = 0; state < rows.Length; state++)
            {
                means[draw] += rows[state][column] * probabilities[draw][state];
            }

            picked[draw] = rows[pickedStates[draw]][column];
        }

        Estimate band = Estimate.FromDraws<Scalar>(forecastsNames ? means : picked, options, withMedian: false, new double[means.Length]);
        return band with { Mean = means.Average() };
    }

    /// <summary>The regime that one sample is in at its last row.</summary>
    /// <param name="State">The regime.</param>
    /// <param name="Survival">By step from time 0, the probability that it has not ended.</param>
    private sealed record PresentRegime(int State, double[] Survival)
    {
        /// <summary>The rest of the probability goes to the last state, which stands for the regimes that are yet to come.</summary>
        public double[] ProbabilitiesAt(int step, int states)
        {
            double[] probabilities = new double[states];
            probabilities[^1] = 1 - Survival[step];
            probabilities[State] = Survival[step];
            return probabilities;
        }
    }
}
