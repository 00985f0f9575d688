using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Models.Regression;

/// <summary>Cause-specific proportional hazards with covariates and groups, as fitted or under some given values.</summary>
internal sealed class RegressionModel : Model, ICovariates
{
    public static readonly ModelTraits KindTraits = new()
    {
        IsMergeable = true,
        StaysAreObserved = true,
        HasFixedStates = true,
    };

    /// <summary>The model of which this one is a view, or null if this is the model as it was fitted.</summary>
    private readonly RegressionModel? whole;

    private readonly Lazy<KernelShare[]> population;

    private RegressionModel(ModelStructure structure, CovariateView view, RegressionModel? whole)
        : base(structure.States, view.TypicalKernel)
    {
        Structure = structure;
        View = view;
        this.whole = whole;
        population = new Lazy<KernelShare[]>(FindPopulation);
    }

    public CovariateView View { get; }

    public override ModelTraits Traits => KindTraits;

    public override ICovariates Covariates => this;

    public override Model Whole => whole ?? this;

    public override KernelShare[] Population => population.Value;

    public string? GroupColumn => View.Design.GroupColumn;

    public IReadOnlyList<string> Groups => GroupColumn is null || View.Given.Group is not null ? [] : View.Design.GroupsOf(NewSubjects);

    public IReadOnlyDictionary<string, string> Given => View.Given.Texts;

    public IReadOnlyList<string> AveragedOver => View.Given.ColumnsNotGiven();

    public static RegressionModel Fit(Histories data, FitOptions options, FitVariant variant, CancellationToken cancellation)
    {
        var progress = new FitProgress(data, options.Progress);
        return Assemble(data, options, Learn, cancellation);

        RegressionPosterior Learn(string state, RegressionData stays) =>
            RegressionLearner.Learn(stays, variant.WeibullOnly, progress.Of(state), cancellation);
    }

    /// <summary>Puts the model together from a function that gives a state's posterior, by its name and its stays.</summary>
    public static RegressionModel Assemble(
        Histories data,
        FitOptions options,
        Func<string, RegressionData, RegressionPosterior> posteriorOf,
        CancellationToken cancellation
    )
    {
        RequireLearnedBaselines(options);
        var structure = new ModelStructure(data, options);
        var design = new Design(data.Profiles, StaysByProfile(data, structure));
        RegressionPosterior?[] posteriors = structure.FitEachState(
            state => posteriorOf(structure.States[state], RegressionData.Of(structure.Specs[state], structure.Stays[state], design)),
            options.Threads,
            cancellation
        );

        var view = new CovariateView(design, posteriors, new Dictionary<string, string>());
        return new RegressionModel(structure, view, whole: null)
        {
            Data = data,
            Options = options.Snapshot(),
            Notes = [.. RegressionNotes.Of(data, structure, view)],
        };
    }

    public Model With(IEnumerable<(string Name, string Value)> values)
    {
        var given = new Dictionary<string, string>(Given, StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string value) in values)
        {
            given[name] = value;
        }

        var view = new CovariateView(View.Design, View.Posteriors, given);
        Histories data = Whole.Data!;
        if (view.Given.Group is { Number: not null } group)
        {
            data = data.Where(profile => view.Design.DataProfiles[profile].Group == group);
        }

        return new RegressionModel(Structure!, view, whole ?? this)
        {
            Data = data,
            Options = Options,
            NewSubjects = NewSubjects is not null && view.Given.Group is not null
                ? view.Design.InGroup(NewSubjects, given[GroupColumn!])
                : NewSubjects,
            Notes = [.. Whole.Notes, .. view.Given.Notes],
        };
    }

    public Answer<EffectRow> Effects(DrawOptions options, CancellationToken cancellation) => EffectTable.Of(this, options, cancellation);

    public EffectRow[] PerRoundAmount(IEnumerable<EffectRow> effects) => RoundAmounts.Of(View.Design, effects);

    public override Model For(Cohort subjects, Note[] notes) =>
        base.For(View.Given.Group is null ? subjects : View.Design.InGroup(subjects, Given[GroupColumn!]), notes);

    public override SojournException? FaultOfProfile(string text) => View.Design.FaultOf(text);

    public override IEnumerable<Note> NotesOn(Cohort subjects) =>
        CovariateNotes.OnNewSubjects(View.Design, subjects.Subjects.Select(subjects.ProfileOf));

    public override double HazardRatio(int state, int exit, int profile)
    {
        TransitionFit fit = View.Posteriors[state]!.Transitions[exit].Fit;
        (Group group, double[] terms) = View.Design.DataProfiles[profile];
        return Coefficients.HazardRatio(fit.Beta, terms) * (group.Number is int number ? fit.Factors[number] : 1);
    }

    public override StateHazards[] KernelOf(int profile) => View.KernelOf(View.Design.Source, profile);

    public override StateHazards[] KernelOf(Cohort cohort, Subject subject, double timeZero) =>
        View.KernelOf(cohort.Data.Profiles, subject.Profile);

    public override ProfileCluster[] Cluster(Profiles profiles, IReadOnlyList<(int Profile, double Weight)> members, int maxClusters) =>
        ProfileClustering.Cluster(View, profiles, members, maxClusters);

    public override IReadOnlyList<Tally> StaysIn(int state)
    {
        if (!IsView)
        {
            return base.StaysIn(state);
        }

        if (View.Given.Group == Group.Unseen)
        {
            return [];
        }

        IEnumerable<Tally> renumbered = Data!.Tallies.Select(stay => stay with { Key = stay.Key.Renumber(Structure!.FromData) });
        return [.. renumbered.Where(stay => stay.Key.State == state)];
    }

    public override SavedForm Save() => RegressionFile.Write(this);

    /// <summary>How many stays each profile has in states that can be left.</summary>
    private static double[] StaysByProfile(Histories data, ModelStructure structure)
    {
        double[] counts = new double[data.Profiles.Texts.Length];
        IEnumerable<List<Tally>> transient = structure.Stays.Where((_, state) => structure.Specs[state].Exits.Length > 0);
        foreach (Tally stay in transient.SelectMany(stays => stays))
        {
            counts[stay.Key.Profile] += stay.Count;
        }

        return counts;
    }

    /// <summary>New subjects resemble the data's at their first stays; or, where the data have no subjects, all the stays.</summary>
    private KernelShare[] FindPopulation()
    {
        Tally[] subjects = Data!.FirstStays.Length > 0 ? Data.FirstStays : Data.Tallies;
        double total = subjects.Sum(subject => subject.Count);
        if (total == 0)
        {
            return base.Population;
        }

        (int, double)[] members = Array.ConvertAll(subjects, subject => (subject.Key.Profile, subject.Count));
        ProfileCluster[] clusters = Cluster(Data.Profiles, members, MaxRepresentatives);
        double ShareOf(ProfileCluster cluster) => cluster.Members.Sum(member => subjects[member].Count) / total;
        return Array.ConvertAll(clusters, cluster => new KernelShare(cluster.Kernel, ShareOf(cluster)));
    }
}
