using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>A process whose stays were not seen, but sampled from measurements or visits.</summary>
internal sealed class HiddenModel : Model, IMeasurements, IDecoding, ISeriesModel
{
    /// <summary>Sampled stays are no sufficient statistic, so there is nothing to merge.</summary>
    public static readonly ModelTraits KindTraits = new()
    {
        IsMergeable = false,
        StaysAreObserved = false,
        HasFixedStates = true,
    };

    private readonly SeriesScorer scorer;

    /// <summary>The rows of the new subjects, if there are any.</summary>
    private NewRows? newRows;

    private HiddenModel(ModelStructure structure, StateHazards[] kernel, HiddenPosterior posterior)
        : base(structure.States, kernel)
    {
        Structure = structure;
        Posterior = posterior;
        Traits = KindTraits with { HasFixedStates = !posterior.HasRegimes };
        scorer = new SeriesScorer(this);
    }

    public HiddenPosterior Posterior { get; }

    public override ModelTraits Traits { get; }

    public override IMeasurements? Measurements => Posterior.IsPanel ? null : this;

    public override IDecoding? Decoding => Posterior.Decoding is null && newRows is null ? null : this;

    public override ISeriesModel SeriesModel => this;

    public override Convergence Convergence => Posterior.Convergence;

    public IReadOnlyList<string> Columns => Posterior.Columns;

    public IReadOnlyList<string> Observed => Posterior.IsPanel ? [] : Columns;

    public IReadOnlyList<string>? Levels =>
        Posterior.Emission switch
        {
            VisitEmission => States,
            CategoricalEmission => CategoricalEmission.LevelsOf(Posterior.ParameterNames, Columns[0]),
            _ => null,
        };

    public bool ForecastsNumbers => Posterior.Emission is not (null or CategoricalEmission);

    public (int Count, double Probability) LikeliestStateCount
    {
        get
        {
            HiddenSample[] likeliest = Posterior.SamplesOfLikeliestCount();
            return (Posterior.StateCountIn(likeliest[0]), (double)likeliest.Length / Posterior.Samples.Length);
        }
    }

    public Timeline Timeline => newRows?.Problem.Data ?? Posterior.Decoding!.Data;

    public int StateCount => Paths(CancellationToken.None).StateCount;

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

    public Answer<DecodedRow> Rows(CancellationToken cancellation) => Paths(cancellation).Rows(this, cancellation);

    public Model For(Series series, IReadOnlyList<string> exact, CancellationToken cancellation)
    {
        RequireMeaningFor(series, exact);
        List<Note> notes = [.. series.Notes];
        int[] exactStates = [.. Posterior.ExactStates, .. exact.Select(name => StateIndex.Of(States, name, Option.Exact))];
        HiddenProblem problem = scorer.Prepare(NewSeries.Align(this, series, notes), exactStates, notes);
        if (Posterior.HasRegimes)
        {
            notes.Add(HiddenNotes.OnLaterRegimes());
        }

        if (Data!.Options.FirstStayUnknown && Posterior.Samples[0].FirstStays is null)
        {
            notes.Add(HiddenNotes.FirstStaysNotSaved());
        }

        var copy = (HiddenModel)For(NewSeries.CohortOf(this, series, scorer.Subjects(problem, cancellation), series.Profiles), [.. notes]);
        copy.newRows = new NewRows(problem, exactStates);
        return copy;
    }

    public override Position[] StartOf(Cohort cohort, Subject subject)
    {
        // A sample of the fit has its own present regime, which a filter could only blur.
        bool isFittedRegimes = Posterior.HasRegimes && !cohort.IsNew;
        if (subject.Rows is null || Posterior.Emission is null || isFittedRegimes)
        {
            return base.StartOf(cohort, subject);
        }

        int[] exactStates = newRows?.ExactStates ?? Posterior.ExactStates;
        return scorer.StartOf(scorer.Prepare(NewSeries.Of(this, [subject]), exactStates, notes: []));
    }

    public Answer<EmissionRow> Parameters(DrawOptions options) => EmissionTable.Of(this, options);

    public Answer<ObservationRow> Forecast(Func<StateForecast> forecastStates, DrawOptions options, CancellationToken cancellation) =>
        ObservationForecast.Of(this, forecastStates, options, cancellation);

    /// <summary>Each regime's hazards are learned from the stays of all regimes, so its own stays come from the data.</summary>
    public override IReadOnlyList<Tally> StaysIn(int state) => Posterior.HasRegimes ? Structure!.Stays[state] : base.StaysIn(state);

    public override SavedForm Save() =>
        new([(HiddenFile.Key, HiddenFile.Write(Posterior))], [])
        {
            NeedsFormat2 = Posterior.ExactStates.Length > 0 || Posterior.Samples[0].FirstStays is not null,
        };

    private Decoding Paths(CancellationToken cancellation) =>
        newRows is null ? Posterior.Decoding! : scorer.Decode(newRows.Problem, cancellation);

    private void RequireMeaningFor(Series series, IReadOnlyList<string> exact)
    {
        if (exact.Count > 0 && !Posterior.IsPanel)
        {
            throw new SojournException(ErrorCode.ConflictingOptions, $"{Option.Exact} applies only to a model of {Option.Panel} data.");
        }

        string? ownId = Data!.Subjects.FirstOrDefault()?.Id;
        bool isOwnSeries = series.Tracks is [Track only] && (ownId is null || only.Id == ownId);
        if (Posterior.HasRegimes && !isOwnSeries)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"Regimes belong to the one series that was fitted, so {Option.New} takes only more rows of it. "
                    + $"Fit each other series alone, or use {Option.HiddenStates:K} for states that they share."
            );
        }
    }

    private static StateHazards HazardsOf(HiddenPosterior posterior, StateSpec spec, int state)
    {
        if (spec.Exits.Length == 0)
        {
            return KnownHazards.Absorbing;
        }

        StateSample OfRegime(HiddenSample sample) => sample.OfRegime(state);
        StateSample OfState(HiddenSample sample) => sample.Of(state);

        return posterior.HasRegimes
            ? new SampledHazards(Regimes.SpecFrom(spec), posterior.MeanStay, Array.ConvertAll(posterior.Samples, OfRegime))
            : new SampledHazards(spec, posterior.MeanStay, Array.ConvertAll(posterior.Samples, OfState));
    }

    private sealed record NewRows(HiddenProblem Problem, int[] ExactStates);
}
