using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Time;

namespace Sojourn.Models;

/// <summary>
/// A fitted or given process, as questions see it. Each kind of model derives from this in a folder of its own, and says here what
/// it can do. Other code asks about these capabilities, and never about the kind.
/// </summary>
internal abstract class Model(IReadOnlyList<string> states, StateHazards[] kernel) : IKnownNames
{
    /// <summary>A question that is averaged over subjects is solved for about this many representatives of them.</summary>
    public const int MaxRepresentatives = 64;

    /// <summary>The states, sorted. Everywhere else a state is its index here.</summary>
    public IReadOnlyList<string> States { get; } = states;

    /// <summary>Each state's hazards; with covariates, those of the average subject.</summary>
    public StateHazards[] Kernel { get; } = kernel;

    /// <summary>The histories that were fitted, or those of one group; null for a prior or a known process.</summary>
    public Histories? Data { get; init; }

    /// <summary>How the model was fitted; null for a known process.</summary>
    public FitOptions? Options { get; init; }

    /// <summary>The states and transitions that were settled before fitting; null for a known process.</summary>
    public ModelStructure? Structure { get; init; }

    /// <summary>What was assumed in fitting, and what should temper trust in the model.</summary>
    public IReadOnlyList<Note> Notes { get; protected set; } = [];

    public abstract ModelTraits Traits { get; }

    /// <summary>The effects of covariates and groups, where the model has any.</summary>
    public virtual ICovariates? Covariates => null;

    /// <summary>What else the hazards depend on, where the model is not stationary.</summary>
    public virtual IContext? Context => null;

    /// <summary>The model of the same stays without context, which describes them as a whole. A stationary model is its own.</summary>
    public virtual Model Stationary => this;

    /// <summary>How the states show themselves, where they were seen only through measurements.</summary>
    public virtual IMeasurements? Measurements => null;

    /// <summary>The posterior of the paths behind the data, where they were inferred and are still at hand.</summary>
    public virtual IDecoding? Decoding => null;

    /// <summary>How the rows of other subjects are placed, where the model was fitted to a series.</summary>
    public virtual ISeriesModel? SeriesModel => null;

    /// <summary>The means of forecasting held-out visits, where the model holds visits and is quick to fit.</summary>
    public virtual IVisits? Visits => null;

    /// <summary>How well the chains agreed, where the model was fitted by Markov chain Monte Carlo.</summary>
    public virtual Convergence? Convergence => null;

    /// <summary>The model as it was fitted, of which this one may be a view under given values of covariates.</summary>
    public virtual Model Whole => this;

    public bool IsView => Whole != this;

    /// <summary>The kernels over which a question about a new subject is averaged.</summary>
    public virtual KernelShare[] Population => [new(Kernel, 1)];

    public TimeGrid Grid => Data?.Grid ?? TimeGrid.Unit;

    /// <summary>Subjects that stand in the place of the data's own in questions; or null.</summary>
    public Cohort? NewSubjects { get; protected set; }

    /// <summary>The subjects that questions are about; null for a prior or a known process that was given none.</summary>
    public Cohort? Cohort => NewSubjects ?? (Data is null ? null : new Cohort(Data, Structure!.FromData, IsNew: false));

    /// <summary>What one subject's question has drawn and the next may use. A view uses that of its <see cref="Whole"/>.</summary>
    public DrawMemoryPool DrawMemories { get; } = new();

    /// <summary>The what-if that every question from a start applies to its kernels; or null.</summary>
    public KernelChanges? Changes { get; private set; }

    /// <summary>The same model, with its questions under a what-if.</summary>
    public Model Changed(KernelChanges changes)
    {
        var copy = (Model)MemberwiseClone();
        copy.Changes = changes;
        copy.Notes = [.. Notes.Union(changes.Notes)];
        return copy;
    }

    /// <summary>The same model, with its questions about other subjects.</summary>
    public virtual Model For(Cohort subjects, Note[] notes)
    {
        var copy = (Model)MemberwiseClone();
        copy.NewSubjects = subjects;
        copy.Notes = [.. Notes, .. notes];
        return copy;
    }

    /// <inheritdoc/>
    public virtual SojournException? FaultOfProfile(string text) => null;

    /// <inheritdoc/>
    public virtual SojournException? FaultOfTracked(string text) => null;

    /// <summary>Warnings about new subjects that the data say little about.</summary>
    public virtual IEnumerable<Note> NotesOn(Cohort subjects) => [];

    /// <summary>Where a subject stands at its last row. Where that is inferred, the weights may differ from draw to draw.</summary>
    public virtual Position[] StartOf(Cohort cohort, Subject subject) => cohort.PositionsOf(subject);

    /// <summary>The kernel of one subject of a cohort, for a question whose time 0 is at this raw time.</summary>
    public virtual StateHazards[] KernelOf(Cohort cohort, Subject subject, double timeZero) => Kernel;

    /// <summary>The factor by which one of the data's covariate profiles multiplies the hazard of an exit.</summary>
    public virtual double HazardRatio(int state, int exit, int profile) => 1;

    /// <summary>Adds notes to a model that has just been fitted, and that nothing else holds yet.</summary>
    public void AddNotes(IEnumerable<Note> notes) => Notes = [.. Notes, .. notes];

    /// <summary>The kernel of subjects with one of the data's covariate profiles.</summary>
    public virtual StateHazards[] KernelOf(int profile) => Kernel;

    /// <summary>Gathers subjects into at most about so many clusters, each with one kernel that stands for its members.</summary>
    /// <param name="profiles">The profiles that the members' numbers refer to.</param>
    /// <param name="members">The subjects.</param>
    /// <param name="maxClusters">How many clusters are wanted.</param>
    public virtual ProfileCluster[] Cluster(Profiles profiles, IReadOnlyList<(int Profile, double Weight)> members, int maxClusters) =>
        members.Count == 0 ? [] : [new(Kernel, [.. Enumerable.Range(0, members.Count)])];

    /// <summary>The stays in one state that the model's data hold. For one group they are fewer than were learned from.</summary>
    public virtual IReadOnlyList<Tally> StaysIn(int state) => Kernel[state].Risk?.Stays ?? Structure?.Stays[state] ?? [];

    /// <summary>What a model file keeps besides the data and the options, so that nothing need be learned again.</summary>
    public abstract SavedForm Save();

    /// <summary>The same for a file that will not hold the subjects' stays.</summary>
    public virtual SavedForm SaveWithoutStays() => Save();

    /// <summary>The hazards of a new stay in a state, over the population.</summary>
    public HazardMixture HazardsOfNewStay(int state)
    {
        KernelShare[] population = Population;
        return new HazardMixture([.. population.Select(part => part.Kernel[state])], [.. population.Select(part => part.Weight)]);
    }

    /// <summary>Refuses a prior that a model with a hazard of its own for each exit cannot honour.</summary>
    protected static void RequireLearnedBaselines(FitOptions options)
    {
        IEnumerable<StatePrior> priors = options.Prior?.States.Values ?? [];
        if (options.Exits == ExitModel.Independent || priors.Any(prior => prior.Holding is not null || prior.Precision is not null))
        {
            Message cause = $"{Option.Covariates} or {Option.By}";
            if (options.Context is not (null or ContextTerms.None))
            {
                cause = $"{Option.Context}";
            }

            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"With {cause}, each exit has a hazard of its own, which is learned. "
                    + $"Leave out {Option.Exits.Set(ExitModel.Independent)}, and any holding or precision in the prior."
            );
        }
    }

    /// <summary>The model's number of a state that is numbered as in the data, which may have fewer states.</summary>
    public int StateFromData(int state) => Structure!.FromData[state];
}

/// <summary>A kernel, and the share of a population that follows it.</summary>
internal readonly record struct KernelShare(StateHazards[] Kernel, double Weight)
{
    /// <summary>Where the hazards are not stationary, how the subjects of this share begin. Otherwise null.</summary>
    public Position? First { get; init; }

    /// <summary>The past with which such a subject enters, which holds the reading of its clock.</summary>
    public Past Past => First?.Past ?? default;
}

/// <summary>Subjects with nearly the same hazards, as indices into the list that was clustered, and the kernel of their mean.</summary>
internal readonly record struct ProfileCluster(StateHazards[] Kernel, int[] Members);
