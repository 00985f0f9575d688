using System.Globalization;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Models.Regression;
using Sojourn.Models.Urns;
using Sojourn.Processes;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>What is known of a semi-Markov process, ready for questions. Immutable, and safe to share between threads.</summary>
public sealed partial class SemiMarkovModel
{
    private readonly Lazy<(StateHazards[] Kernel, double Weight)[]> population;

    internal SemiMarkovModel(IReadOnlyList<string> states, StateHazards[] kernel) =>
        (States, Kernel, population) = (states, kernel, new Lazy<(StateHazards[], double)[]>(FindPopulation));

    /// <summary>The states, sorted, with numeric codes as numbers.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The length of one step. Times in questions and answers are in its unit.</summary>
    public Duration Step => Grid.Step;

    /// <summary>The histories that were fitted, or those of one group; null for a prior or a known process.</summary>
    public Histories? Data { get; internal init; }

    /// <summary>How it was fitted, for fitting more data in the same way; null for a known process.</summary>
    public FitOptions? Options { get; internal init; }

    /// <summary>What was assumed in fitting. Those from reading are in <see cref="Histories.Notes"/>.</summary>
    public IReadOnlyList<Note> Notes { get; internal init; } = [];

    /// <summary>The groups, sorted; empty if there are none, or if this is the model of one.</summary>
    public IReadOnlyList<string> Groups => Regression is { Group: null } ? Array.AsReadOnly(Regression.Design.Groups) : [];

    /// <summary>The log probability of the data under the prior, with all that is learned integrated out. NaN with covariates, groups or hidden states.</summary>
    public double LogMarginalLikelihood =>
        Kernel.Sum(state =>
            state is UrnPosterior urns ? urns.LogMarginalLikelihood
            : state is KnownHazards ? 0
            : double.NaN
        );

    internal TimeGrid Grid => Data?.Grid ?? TimeGrid.Unit;

    /// <summary>Each state's stays; with covariates, those of the average subject.</summary>
    internal StateHazards[] Kernel { get; }

    /// <summary>The kernels over which a question about a new subject is averaged, with their shares.</summary>
    internal (StateHazards[] Kernel, double Weight)[] Population => population.Value;

    internal Subject[] Subjects => Data?.Subjects ?? [];

    internal ModelStructure? Structure { get; init; }

    internal RegressionModel? Regression { get; init; }

    /// <summary>The model as it was fitted, of which this may be a view under given values.</summary>
    internal SemiMarkovModel? Whole { get; private init; }

    /// <summary>Learns from histories.</summary>
    /// <exception cref="SojournException">The data contradict the options or the prior.</exception>
    public static SemiMarkovModel Fit(Histories data, FitOptions? options = null, CancellationToken cancellation = default) =>
        options is HiddenOptions
            ? throw new SojournException(
                "Hidden states and visits are fitted to a Series, not to Histories. Read the rows with SeriesReader, and call FitHidden."
            )
            : Fitter.Learn(data ?? throw new ArgumentNullException(nameof(data)), options ?? new(), cancellation);

    /// <summary>What a prior says before any data.</summary>
    public static SemiMarkovModel FromPrior(SemiMarkovPrior prior, ExitModel exits = ExitModel.Independent) =>
        Fitter.Learn(null, new FitOptions { Prior = prior, Exits = exits }, CancellationToken.None);

    /// <summary>A process whose laws are known, so that its answers are exact and its bands have no width.</summary>
    public static SemiMarkovModel FromProcess(KnownProcess process)
    {
        ArgumentNullException.ThrowIfNull(process);
        return new SemiMarkovModel(process.States, KnownHazards.Of(process));
    }

    /// <summary>
    /// The model for subjects with these values of covariates or of the groups' column. Questions about it average over the
    /// subjects' own values of the rest.
    /// </summary>
    /// <exception cref="SojournException">A name is not in the model, or a value does not fit its covariate.</exception>
    public SemiMarkovModel Given(params IEnumerable<(string Name, object Value)> values)
    {
        SemiMarkovModel whole = Whole ?? this;
        var given = new Dictionary<string, string>(
            Regression?.Given ?? throw new SojournException("--given needs a model with --covariates or --by, and this one has neither."),
            StringComparer.OrdinalIgnoreCase
        );
        foreach ((string name, object value) in values)
        {
            given[name] = value is bool flag ? (flag ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        }

        var view = new RegressionModel(Regression.Design, Regression.States, given);
        return new SemiMarkovModel(States, view.TypicalKernel)
        {
            Data = view.Group is >= 0 and int group ? whole.Data!.Where(profile => view.Design.Of[profile].Group == group) : whole.Data,
            Notes = [.. whole.Notes, .. view.Notes],
            Options = Options,
            Structure = Structure,
            Regression = view,
            Whole = whole,
        };
    }

    /// <summary>The model of one group. A group that was never seen gets the law that all share, with wider bands.</summary>
    /// <exception cref="SojournException">The model has no groups.</exception>
    public SemiMarkovModel Group(string name) =>
        Given((Regression?.Design.By ?? throw new SojournException("This model has no groups. Fit it with --by."), name));

    /// <summary>The paper's posterior, with m*, c* and F* and the predictive kernel.</summary>
    /// <exception cref="SojournException">Part of the prior is learned or exits depend on duration, so the posterior is not of that form.</exception>
    public SemiMarkovBetaStacy<string> Conjugate()
    {
        var states = new Dictionary<string, (DirichletProcess<string>, BetaStacyProcess)?>();
        foreach ((string name, StateHazards stay) in States.Zip(Kernel))
        {
            states[name] = stay switch
            {
                { IsAbsorbing: true } => null,
                UrnPosterior { Uncertainty: Uncertainty.Conjugate, Channels: 1 } urns => (
                    new DirichletProcess<string>(
                        stay.Exits.Index().Select(exit => KeyValuePair.Create(States[exit.Item], urns.Spec.Masses[exit.Index]))
                    ).With(stay.Exits.Index().Select(exit => (States[exit.Item], urns.Risk.Transitions[exit.Index]))),
                    new BetaStacyProcess(urns.Prior.Centre!, urns.Prior.Precision!).With(urns.Risk.Stays)
                ),
                _ => throw new SojournException(
                    $"State {Words.Quote(name)} has no single beta-Stacy posterior. That needs a prior with holding and precision, and independent exits."
                ),
            };
        }

        return new SemiMarkovBetaStacy<string>(state => states[States[ModelStructure.Find(States, state, $"The posterior")]], States);
    }

    internal StateHazards[] KernelOf(int profile) => Regression?.KernelOf(profile) ?? Kernel;

    /// <summary>Weighted profiles as a few sets, each with one kernel; without covariates or groups, one set.</summary>
    internal (StateHazards[] Kernel, int[] Members)[] Condense(IReadOnlyList<(int Profile, double Weight)> members, int most) =>
        Regression?.Condense(members, most) ?? (members.Count == 0 ? [] : [(Kernel, [.. Enumerable.Range(0, members.Count)])]);

    /// <summary>The stays of one state that these data hold, which for one group are fewer than were learned from.</summary>
    internal IReadOnlyList<Tally> StaysIn(int state) =>
        Whole is null
            ? (Hidden is { Regimes: true } ? null : Kernel[state].Risk?.Stays) ?? Structure?.Stays[state] ?? []
            :
            [
                .. Regression!.Group == Profile.Unseen
                    ? []
                    : Data!
                        .Tallies.Select(stay => stay with { Key = stay.Key.Renumber(Structure!.FromData) })
                        .Where(stay => stay.Key.State == state),
            ];

    private (StateHazards[], double)[] FindPopulation()
    {
        Tally[] subjects =
            Regression is null ? []
            : Data!.FirstStays.Length > 0 ? Data.FirstStays
            : Data.Tallies;
        double total = subjects.Sum(subject => subject.Count);
        return total == 0
            ? [(Kernel, 1)]
            :
            [
                .. Condense([.. subjects.Select(subject => (subject.Key.Profile, subject.Count))], RegressionModel.MaxRepresentatives)
                    .Select(set => (set.Kernel, set.Members.Sum(member => subjects[member].Count) / total)),
            ];
    }
}
