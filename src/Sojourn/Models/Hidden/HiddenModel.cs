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

    private HiddenModel(ModelStructure structure, StateHazards[] kernel, HiddenPosterior posterior)
        : base(structure.States, kernel)
    {
        Structure = structure;
        Posterior = posterior;
        Traits = KindTraits with { HasFixedStates = !posterior.HasRegimes };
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
            HiddenSample[] likeliest = Posterior.SamplesOfLikeliestCount();
            return (Posterior.StateCountIn(likeliest[0]), (double)likeliest.Length / Posterior.Samples.Length);
        }
    }

    public Timeline Timeline => Posterior.Decoding!.Data;

    public int StateCount => Posterior.Decoding!.StateCount;

    /// <summary>Makes the model of a posterior that was just sampled, or read from a file.</summary>
    /// <param name="posterior">The samples.</param>
    /// <param name="data">The posterior means of the stays, and where each subject may be at its last row.</param>
    /// <param name="options">The options, with every direct transition listed.</param>
    public static HiddenModel Create(HiddenPosterior posterior, Histories data, FitOptions options)
    {
        var structure = new ModelStructure(data, options);
        StateHazards[] kernel = [.. structure.Specs.Select((spec, state) => HazardsOf(posterior, spec, state))];
        return new HiddenModel(structure, kernel, posterior)
        {
            Data = data,
            Options = options,
            Notes = [.. HiddenNotes.Of(posterior, structure)],
        };
    }

    public Answer<DecodedRow> Rows(CancellationToken cancellation) => Posterior.Decoding!.Rows(this, cancellation);

    public Answer<EmissionRow> Parameters(DrawOptions options) => EmissionTable.Of(this, options);

    public Answer<ObservationRow> Forecast(Func<StateForecast> forecastStates, DrawOptions options, CancellationToken cancellation) =>
        ObservationForecast.Of(this, forecastStates, options, cancellation);

    /// <summary>Each regime's hazards are learned from the stays of all regimes, so its own stays come from the data.</summary>
    public override IReadOnlyList<Tally> StaysIn(int state) => Posterior.HasRegimes ? Structure!.Stays[state] : base.StaysIn(state);

    public override SavedForm Save() => new([(HiddenFile.Key, HiddenFile.Write(Posterior))], []);

    private static StateHazards HazardsOf(HiddenPosterior posterior, StateSpec spec, int state)
    {
        if (spec.Exits.Length == 0)
        {
            return KnownHazards.Absorbing;
        }

        StateSample OfRegime(HiddenSample sample) => new(sample.Thetas[0], Regimes.Pool(sample.Stays, state));
        StateSample OfState(HiddenSample sample) => new(sample.Thetas[state], Array.FindAll(sample.Stays, stay => stay.Key.State == state));

        return posterior.HasRegimes
            ? new SampledHazards(Regimes.SpecFrom(spec), posterior.MeanStay, Array.ConvertAll(posterior.Samples, OfRegime))
            : new SampledHazards(spec, posterior.MeanStay, Array.ConvertAll(posterior.Samples, OfState));
    }
}
