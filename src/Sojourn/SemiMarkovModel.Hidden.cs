using Sojourn.Models.Hidden;

namespace Sojourn;

public sealed partial class SemiMarkovModel
{
    /// <summary>How well the sampler's chains agreed; null for a model whose states were seen, which needs no sampler.</summary>
    public Convergence? Convergence => Hidden?.Convergence;

    internal HiddenModel? Hidden { get; init; }

    /// <summary>Learns from measurements or visits, by sampling the paths behind them.</summary>
    /// <exception cref="SojournException">The data contradict the options or the prior.</exception>
    public static SemiMarkovModel FitHidden(Series data, HiddenOptions options, CancellationToken cancellation = default) =>
        HiddenFitter.Fit(
            HiddenProblem.Of(
                data ?? throw new ArgumentNullException(nameof(data)),
                options ?? throw new ArgumentNullException(nameof(options))
            ),
            cancellation
        );

    /// <summary>The probability of each state, and of a change, at each step of the series that was fitted.</summary>
    /// <exception cref="SojournException">The model was not fitted to a series, or comes from a file.</exception>
    public Answer<DecodedRow> Decode(CancellationToken cancellation = default) =>
        (
            Hidden?.Decoding
            ?? throw new SojournException(
                "Decoding needs the rows of a series, which a saved model does not hold. Give the data, with --observe COLUMN or --panel."
            )
        ).Rows(this, cancellation);

    /// <summary>How each hidden state shows itself. Of the options it uses the level.</summary>
    /// <exception cref="SojournException">The model has no hidden states.</exception>
    public Answer<EmissionRow> Emissions(DrawOptions? options = null) => EmissionQuestions.Parameters(this, DrawOptions.Checked(options));

    /// <summary>The next observations, at each step from 1 to the horizon.</summary>
    /// <exception cref="SojournException">The model has no hidden states, or the start is unknown.</exception>
    public Answer<ObservationRow> Observations(
        Start? start = null,
        Duration? horizon = null,
        DrawOptions? options = null,
        CancellationToken cancellation = default
    ) => EmissionQuestions.Forecast(this, start, horizon, DrawOptions.Checked(options), cancellation);
}
