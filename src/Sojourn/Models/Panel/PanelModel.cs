using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Ingestion;

namespace Sojourn.Models.Panel;

/// <summary>Smooth competing hazards that were learned from visits, as fitted or under some given values.</summary>
internal sealed class PanelModel : Model, ICovariates, ISeriesModel, IContext
{
    /// <summary>Expected stays are no sufficient statistic, so there is nothing to merge.</summary>
    public static readonly ModelTraits KindTraits = new()
    {
        IsMergeable = false,
        StaysAreObserved = false,
        HasFixedStates = true,
    };

    /// <summary>The model of which this one is a view, or null if this is the model as it was fitted.</summary>
    private readonly PanelModel? whole;

    private readonly SavedPanel saved;
    private readonly PanelView view;
    private readonly Lazy<KernelShare[]> population;

    /// <param name="saved">What was learned.</param>
    /// <param name="data">The expected stays, and where each subject may be at its last row.</param>
    /// <param name="options">The options, with every direct transition listed.</param>
    public PanelModel(SavedPanel saved, Histories data, FitOptions options)
        : this(saved, new ModelStructure(data, options), view: null, whole: null)
    {
        Data = data;
        Options = options;
        Notes = [.. PanelNotes.Of(this)];
    }

    private PanelModel(SavedPanel saved, ModelStructure structure, PanelView? view, PanelModel? whole)
        : base(structure.States, (view ?? PlainView(saved.Posterior, structure)).TypicalKernel())
    {
        this.saved = saved;
        this.whole = whole;
        this.view = view ?? PlainView(saved.Posterior, structure);
        Structure = structure;
        Scorer = whole?.Scorer ?? new PanelScorer(saved.Posterior);
        Traits = KindTraits with { IsStationary = !this.view.FollowsClock };
        population = new Lazy<KernelShare[]>(FindPopulation);
    }

    public PanelPosterior Posterior => saved.Posterior;

    public PanelTerms Terms => Posterior.Terms;

    public PanelScorer Scorer { get; }

    public string Column => saved.Column;

    public override ModelTraits Traits { get; }

    public override Model Whole => whole ?? this;

    public override KernelShare[] Population => population.Value;

    public override ICovariates? Covariates => Design.Source.Any ? this : null;

    public override IContext? Context => view.FollowsClock ? this : null;

    public override Model Stationary => view.FollowsClock ? Under(view with { FollowsClock = false }, Data!, NewSubjects) : this;

    public override ISeriesModel SeriesModel => this;

    public override IMeasurements? Measurements => Terms.Scales.MayBeMisread ? new Misreading(this) : null;

    public override IDecoding? Decoding => HasRows(Cohort!.Data) ? new PanelDecoding(this) : null;

    public override IVisits? Visits => HasRows(Whole.Data!) ? new HeldOutVisits(whole ?? this) : null;

    /// <summary>The samples are drawn independently, so there are no chains that could disagree.</summary>
    public override Convergence Convergence => new(RHat: 1, EffectiveSamples: Posterior.Samples.Length);

    public IReadOnlyList<string> Observed => Column == NewSeries.StateColumn ? [] : [Column];

    public IReadOnlyList<string> Levels => States;

    public string? GroupColumn => Design.GroupColumn;

    public IReadOnlyList<string> Groups => GroupColumn is null || view.Given.Group is not null ? [] : Design.GroupsOf(NewSubjects);

    public IReadOnlyDictionary<string, string> Given => view.Given.Texts;

    public IReadOnlyList<string> AveragedOver => view.Given.ColumnsNotGiven();

    public double TimeZeroOfNew => Data!.Latest;

    public bool DependsOnDate => false;

    private Design Design => Terms.Design;

    public Model With(IEnumerable<(string Name, string Value)> values)
    {
        var texts = new Dictionary<string, string>(Given, StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string value) in values)
        {
            texts[name] = value;
        }

        var given = new GivenValues(Design, texts);
        Histories data = Whole.Data!;
        if (given.Group is { Number: not null } group)
        {
            data = data.Where(profile => Design.DataProfiles[profile].Group == group);
        }

        return Under(view with { Given = given }, data, NewSubjects is null ? null : InGivenGroup(NewSubjects, given));
    }

    public Answer<EffectRow> Effects(DrawOptions options, CancellationToken cancellation) => PanelTables.Effects(this, options);

    public EffectRow[] PerRoundAmount(IEnumerable<EffectRow> effects) => RoundAmounts.Of(Design, effects);

    Answer<ContextRow> IContext.Terms(DrawOptions options, CancellationToken cancellation) => PanelTables.Clock(this, options);

    public Model AsOf(double time) => this;

    /// <summary>First states are inferred only for all subjects together, so those stand for any.</summary>
    public KernelShare[] Like(Subject[] subjects) => Population;

    public Model Under(IReadOnlyList<TimedValues> scenario) =>
        throw new SojournException(
            ErrorCode.NotApplicable,
            $"A model of visits takes no {Option.Scenario}. {Option.Given} sets a covariate for all the time to come."
        );

    public Model For(Series series, IReadOnlyList<string> exact, CancellationToken cancellation)
    {
        if (exact.Any(name => !Terms.IsExact[StateIndex.Of(States, name, Option.Exact)]))
        {
            throw new SojournException(ErrorCode.ConflictingOptions, $"This model was fitted with another {Option.Exact}. Leave it out.");
        }

        List<Note> notes = [.. series.Notes];
        Series rows = PanelRows.Resolve(NewSeries.Align(this, series, notes), Terms.Scales.Varying, notes);
        (Profiles profiles, Dictionary<string, int> numbers) = PanelRows.ProfilesOf(rows);
        NewSeries.RequireKnownProfiles(this, rows);
        Subject[] subjects = Scorer.Place(SubjectsOf(rows, notes), numbers, Grid, Options!.Threads, cancellation);
        Cohort cohort = NewSeries.CohortOf(this, rows, subjects, profiles);
        return For(cohort, [.. notes, .. NotesOn(cohort)]);
    }

    public override Model For(Cohort subjects, Note[] notes) => base.For(InGivenGroup(subjects, view.Given), notes);

    public override SojournException? FaultOfProfile(string text) => Design.FaultOf(text);

    public override IEnumerable<Note> NotesOn(Cohort subjects) =>
        CovariateNotes.OnNewSubjects(Design, subjects.Subjects.Select(subjects.ProfileOf));

    /// <summary>The past is that of the subject's own covariates, whatever is given for its future.</summary>
    public override Position[] StartOf(Cohort cohort, Subject subject) =>
        subject.Rows is null ? base.StartOf(cohort, subject) : Scorer.StartOf(SubjectsOf(NewSeries.Of(this, [subject]), notes: [])[0]);

    public override StateHazards[] KernelOf(int profile) => view.KernelOf(Design.Source, profile);

    public override StateHazards[] KernelOf(Cohort cohort, Subject subject, double timeZero) =>
        view.KernelOf(cohort.Data.Profiles, subject.Profile);

    public override ProfileCluster[] Cluster(Profiles profiles, IReadOnlyList<(int Profile, double Weight)> members, int maxClusters) =>
        view.Cluster(profiles, members, maxClusters);

    public override SavedForm Save() => new([(PanelFile.Key, PanelFile.Write(saved))], []) { NeedsFormat2 = true };

    /// <summary>Lays rows that are in the model's terms on its grid.</summary>
    public Timeline Lay(Series series, List<Note> notes) =>
        PanelRows.Lay(series, Grid, Structure!.Specs, new PanelSettings(Terms.Scales.ExactStates, Terms.Scales.MayBeMisread), notes);

    private static PanelView PlainView(PanelPosterior posterior, ModelStructure structure)
    {
        RiskTable[] risks = [.. structure.Specs.Zip(structure.Stays, (spec, stays) => new RiskTable(stays, spec.Exits))];
        var given = new GivenValues(posterior.Terms.Design, new Dictionary<string, string>());
        return new PanelView(posterior, risks, given, FollowsClock: posterior.Terms.Scales.HasClock);
    }

    private static bool HasRows(Histories data) =>
        data.Subjects.Length > 0 && Array.TrueForAll(data.Subjects, subject => subject.Rows is not null);

    private PanelSubject[] SubjectsOf(Series series, List<Note> notes)
    {
        Timeline data = Lay(series, notes);
        return [.. series.Tracks.Select((rows, number) => PanelSubject.Of(data, number, Terms) with { Rows = rows })];
    }

    private Cohort InGivenGroup(Cohort cohort, GivenValues given) =>
        given.Group is null ? cohort : Design.InGroup(cohort, given.Texts[GroupColumn!]);

    private PanelModel Under(PanelView other, Histories data, Cohort? newSubjects) =>
        new(saved, Structure!, other, whole ?? this)
        {
            Data = data,
            Options = Options,
            NewSubjects = newSubjects,
            Notes = [.. Whole.Notes, .. other.Given.Notes],
        };

    private KernelShare[] FindPopulation()
    {
        // A group whose subjects have no weight resembles the others.
        Tally[] firstStays = Data!.FirstStays.Length > 0 ? Data.FirstStays : Whole.Data!.FirstStays;
        return firstStays.Length == 0 ? base.Population : view.Population(Design.Source, firstStays);
    }

    private sealed class PanelDecoding(PanelModel model) : IDecoding
    {
        public Timeline Timeline => model.Lay(NewSeries.Of(model, model.Cohort!.Subjects), notes: []);

        public int StateCount => model.States.Count;

        public Answer<DecodedRow> Rows(CancellationToken cancellation) =>
            model.Scorer.Decode(Timeline, model.States, model.Options!.Threads, cancellation);
    }
}
