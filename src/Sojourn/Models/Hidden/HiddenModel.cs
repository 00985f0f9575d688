using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>A process whose stays were not seen, but sampled from measurements or visits.</summary>
internal sealed class HiddenModel : Model, IMeasurements, IDecoding
{
    /// <summary>Sampled stays are no sufficient statistic, so there is nothing to merge.</summary>
    public static readonly ModelTraits KindTraits = new()
    {
        IsMergeable = false,
        StaysAreObserved = false,
        HasFixedStates = true,
    };

    public HiddenModel(ModelStructure structure, StateHazards[] kernel, HiddenPosterior posterior)
        : base(structure.States, kernel)
    {
        Structure = structure;
        Posterior = posterior;
        Traits = KindTraits with { HasFixedStates = !posterior.Regimes };
    }

    public HiddenPosterior Posterior { get; }

    public override ModelTraits Traits { get; }

    public override IMeasurements? Measurements => Posterior.IsPanel ? null : this;

    public override IDecoding? Decoding => Posterior.Decoding is null ? null : this;

    public override Convergence Convergence => Posterior.Convergence;

    public IReadOnlyList<string> Columns => Posterior.Columns;

    public bool ForecastsNumbers => Posterior.Emission is not (null or CategoricalEmission);

    public (int Count, double Probability) LikeliestStateCount
    {
        get
        {
            HiddenSample[] likeliest = Posterior.Likeliest();
            return (Posterior.StatesIn(likeliest[0]), (double)likeliest.Length / Posterior.Samples.Length);
        }
    }

    public Timeline Timeline => Posterior.Decoding!.Data;

    public int StateCount => Posterior.Decoding!.States;

    public Answer<DecodedRow> Rows(CancellationToken cancellation) => Posterior.Decoding!.Rows(this, cancellation);

    public Answer<EmissionRow> Parameters(DrawOptions options) => EmissionQuestions.Parameters(this, options);

    public Answer<ObservationRow> Forecast(Func<StateForecast> forecastStates, DrawOptions options, CancellationToken cancellation) =>
        EmissionQuestions.Forecast(this, forecastStates, options, cancellation);

    /// <summary>Each regime's hazards are learned from the stays of all regimes, so its own stays come from the data.</summary>
    public override IReadOnlyList<Tally> StaysIn(int state) => Posterior.Regimes ? Structure!.Stays[state] : base.StaysIn(state);

    public override SavedForm Save() => new([(HiddenFile.Key, HiddenFile.Write(Posterior))], []);
}
