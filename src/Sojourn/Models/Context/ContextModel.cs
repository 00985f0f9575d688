using System.Diagnostics.CodeAnalysis;
using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models.Urns;

namespace Sojourn.Models.Context;

/// <summary>Hazards that depend on the calendar, on the subject's age and past, and on covariates that change.</summary>
internal sealed class ContextModel : Model, ICovariates, IContext
{
    public static readonly ModelTraits KindTraits = new()
    {
        IsMergeable = true,
        StaysAreObserved = true,
        HasFixedStates = true,
        IsStationary = false,
    };

    /// <summary>The model of which this one is a view, or null if this is the model as it was fitted.</summary>
    private readonly ContextModel? whole;

    /// <summary>The stationary model with the fixed covariates, which only a table for given values needs.</summary>
    private readonly Lazy<Model> withCovariates;

    private readonly Lazy<KernelShare[]> population;

    /// <param name="pooled">The model of the same data without context or covariates.</param>
    /// <param name="fit">What was learned of the context.</param>
    /// <param name="options">How it was fitted.</param>
    /// <param name="fitStationary">Fits the same data without context.</param>
    public ContextModel(UrnModel pooled, ContextFit fit, FitOptions options, Refit fitStationary)
        : base(pooled.States, pooled.Kernel)
    {
        Pooled = pooled;
        Data = pooled.Data;
        Options = options.Snapshot();
        Structure = pooled.Structure;
        View = new ContextView(fit, Data!, Assumptions.None);
        withCovariates = new Lazy<Model>(() => fitStationary(pooled.Data!, pooled.Options!, FitVariant.None, CancellationToken.None));
        population = new Lazy<KernelShare[]>(FindPopulation);
        Notes = [.. ContextNotes.Of(this)];
    }

    private ContextModel(ContextModel source, Assumptions assumptions)
        : base(source.States, source.Kernel)
    {
        whole = source.whole ?? source;
        Pooled = source.Pooled;
        Options = source.Options;
        Structure = source.Structure;
        View = new ContextView(source.Fit, Pooled.Data!, assumptions);
        withCovariates = source.withCovariates;
        population = new Lazy<KernelShare[]>(FindPopulation);
        Data = InGivenGroup(Pooled.Cohort!) is { Subjects.Length: > 0 } group ? group.Data : Pooled.Data;
        NewSubjects = source.NewSubjects is null ? null : InGivenGroup(source.NewSubjects);
        Notes = [.. whole.Notes, .. View.Given.Notes, .. View.Scenario.Notes, .. ContextNotes.OnScenario(View, whole)];
    }

    public UrnModel Pooled { get; }

    public ContextView View { get; }

    public ContextFit Fit => View.Fit;

    public override ModelTraits Traits => KindTraits;

    public override ICovariates? Covariates =>
        Design.Covariates.Length > 0 || GroupColumn is not null || Fit.Scales.Series.Columns.Length > 0 || Data!.Options.Origin is not null
            ? this
            : null;

    public override IContext Context => this;

    public override Model Whole => whole ?? this;

    public override KernelShare[] Population => population.Value;

    public override Model Stationary
    {
        get
        {
            Profiles columns = Pooled.Data!.Profiles;
            string?[] names = [columns.By, .. columns.Covariates];
            (string, string)[] given =
            [
                .. Given.Where(g => names.Contains(g.Key, StringComparer.OrdinalIgnoreCase)).Select(g => (g.Key, g.Value)),
            ];
            return given.Length == 0 ? Pooled : withCovariates.Value.Covariates!.With(given);
        }
    }

    public double TimeZeroOfNew => View.TimeZeroOfNew;

    public bool DependsOnDate => Fit.Scales.HasDates || View.Scenario.LastTime is not null;

    public string? GroupColumn => Design.GroupColumn;

    public IReadOnlyList<string> Groups => GroupColumn is null || View.Given.Group is not null ? [] : Design.GroupsOf(NewSubjects);

    public IReadOnlyDictionary<string, string> Given => View.Assumptions.Given;

    public IReadOnlyList<string> AveragedOver =>
        Data!.Options.Origin is string origin && View.GivenClock is null
            ? [.. View.Given.ColumnsNotGiven().Append(origin).Distinct()]
            : View.Given.ColumnsNotGiven();

    private Design Design => Fit.Scales.Design;

    /// <summary>Whether these data and options call for such a model.</summary>
    public static bool IsAskedFor(HistoryOptions reading, FitOptions options) =>
        options.Context is not (null or ContextTerms.None) || options.Series.Count > 0 || reading.NeedContext;

    public static ContextModel Learn(Histories? data, FitOptions options, Refit fitStationary, CancellationToken cancellation)
    {
        RequireStays(data);
        RequireLearnedBaselines(options);
        UrnModel pooled = UrnModel.Fit(data, options with { Progress = null }, FitVariant.None, cancellation);
        return new ContextModel(pooled, ContextFit.Learn(pooled, options, cancellation), options, fitStationary);
    }

    public Model With(IEnumerable<(string Name, string Value)> values)
    {
        var given = new Dictionary<string, string>(Given, StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string value) in values)
        {
            given[name] = value;
        }

        return new ContextModel(this, View.Assumptions with { Given = given });
    }

    public Model Under(IReadOnlyList<TimedValues> scenario) => new ContextModel(this, View.Assumptions with { Scenario = scenario });

    public Model AsOf(double time) => new ContextModel(this, View.Assumptions with { AsOf = time });

    public KernelShare[] Like(Subject[] subjects) => Entrants.Of(View, new Cohort(Data!, Structure!.FromData, IsNew: false), subjects);

    public Answer<ContextRow> Terms(DrawOptions options, CancellationToken cancellation) =>
        TermTables.OfContext(this, options, cancellation);

    public Answer<EffectRow> Effects(DrawOptions options, CancellationToken cancellation) =>
        TermTables.OfEffects(this, options, cancellation);

    public EffectRow[] PerRoundAmount(IEnumerable<EffectRow> effects) => RoundAmounts.Of(Design, effects);

    public override Model For(Cohort subjects, Note[] notes) => base.For(InGivenGroup(subjects), notes);

    public override SojournException? FaultOfProfile(string text) => Design.FaultOf(text);

    public override SojournException? FaultOfTracked(string text) =>
        Design.FaultOf(text, firstCovariate: Pooled.Data!.Profiles.Covariates.Length);

    public override IEnumerable<Note> NotesOn(Cohort subjects) =>
        CovariateNotes.OnNewSubjects(Design, subjects.Subjects.Select(subject => Fit.LatestProfileOf(subjects, subject)));

    public override Position[] StartOf(Cohort cohort, Subject subject) =>
        [cohort.PositionsOf(subject)[0] with { Age = Fit.ReaderOf(cohort).AgeOf(subject), Past = Fit.PastOf(cohort, subject).Present }];

    public override StateHazards[] KernelOf(Cohort cohort, Subject subject, double timeZero) => View.KernelOf(cohort, subject, timeZero);

    public override SavedForm Save() => ContextFile.Write(this, withStays: true);

    public override SavedForm SaveWithoutStays() => ContextFile.Write(this, withStays: false);

    private static void RequireStays([NotNull] Histories? data)
    {
        if (data is not { TimedStays: TimedStay[] stays, Subjects.Length: > 0 } || Array.Exists(stays, stay => !stay.HasSubject))
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"{Option.Context}, {Option.Varying} and {Option.Series} need each subject's stays with their times, which this input "
                    + $"does not hold. Fit from the rows of data, with ids, and not from counts, a prior or a model without context."
            );
        }
    }

    private Cohort InGivenGroup(Cohort cohort) => View.Given.Group is null ? cohort : Design.InGroup(cohort, Given[GroupColumn!]);

    private KernelShare[] FindPopulation() => Like(Data!.Subjects);
}
