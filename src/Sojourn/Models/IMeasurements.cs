namespace Sojourn.Models;

/// <summary>What a model whose states show through measurements can say of them.</summary>
internal interface IMeasurements
{
    /// <summary>The names of what was measured.</summary>
    IReadOnlyList<string> Columns { get; }

    /// <summary>Whether <see cref="Forecast"/> can answer, and gives numbers and not the probabilities of names.</summary>
    bool ForecastsNumbers { get; }

    /// <summary>The likeliest number of states that have begun, and its posterior probability.</summary>
    (int Count, double Probability) LikeliestStateCount { get; }

    /// <summary>The parameters of each state's emission distribution.</summary>
    Answer<EmissionRow> Parameters(DrawOptions options);

    /// <summary>The next measurements. Models do not solve for the states, so the caller supplies the means to.</summary>
    Answer<ObservationRow> Forecast(Func<StateForecast> forecastStates, DrawOptions options, CancellationToken cancellation);
}

/// <summary>The probability of each state at each step, draw by draw.</summary>
/// <param name="Times">The time of each step from 0, in the data's unit.</param>
/// <param name="DrawsAt">The draws at a step and a state. An exact probability has one draw.</param>
/// <param name="StepsUnseen">For a subject of the data, the steps from its last row to time 0; null for a new subject.</param>
/// <param name="Notes">What the forecast assumed.</param>
internal sealed record StateForecast(
    double[] Times,
    Func<int, int, IReadOnlyList<double>> DrawsAt,
    int? StepsUnseen,
    IReadOnlyList<Note> Notes
);
