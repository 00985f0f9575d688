using Sojourn.Numerics;
using Sojourn.Processes;

namespace Sojourn;

/// <summary>What is known of a semi-Markov process, ready for questions. Immutable, and safe to share between threads.</summary>
public sealed partial class SemiMarkovModel
{
    private SemiMarkovModel(IReadOnlyList<string> states, StayModel[] kernel) => (States, Kernel) = (states, kernel);

    /// <summary>The states, sorted, with numeric codes as numbers.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The length of one step. Times in questions and answers are in its unit.</summary>
    public Duration Step => Grid.Step;

    /// <summary>The histories that were fitted, or null for a prior or a known process.</summary>
    public Histories? Data { get; private init; }

    /// <summary>What was assumed in fitting. Those from reading are in <see cref="Histories.Notes"/>.</summary>
    public IReadOnlyList<Note> Notes { get; private init; } = [];

    /// <summary>The log probability of the data under the prior, with all that is learned integrated out.</summary>
    public double LogMarginalLikelihood => Kernel.OfType<UrnPosterior>().Sum(state => state.LogMarginalLikelihood);

    internal TimeGrid Grid => Data?.Grid ?? TimeGrid.Unit;

    internal StayModel[] Kernel { get; }

    /// <summary>The kernels over which a question about a new subject is averaged, with their shares.</summary>
    internal (StayModel[] Kernel, double Weight)[] Population => [(Kernel, 1)];

    internal IEnumerable<Subject> Subjects => Data?.Subjects ?? [];

    /// <summary>How it was fitted; null for a known process.</summary>
    internal FitOptions? Options { get; private init; }

    internal ModelStructure? Structure { get; private init; }

    /// <summary>Learns from histories.</summary>
    /// <exception cref="SojournException">The data contradict the options or the prior.</exception>
    public static SemiMarkovModel Fit(Histories data, FitOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Learn(data, options ?? new(), cancellation);
    }

    /// <summary>What a prior says before any data.</summary>
    public static SemiMarkovModel FromPrior(SemiMarkovPrior prior, ExitModel exits = ExitModel.Independent) =>
        Learn(null, new FitOptions { Prior = prior, Exits = exits }, CancellationToken.None);

    /// <summary>A process whose laws are known, so that its answers are exact and its bands have no width.</summary>
    public static SemiMarkovModel FromProcess(KnownProcess process)
    {
        ArgumentNullException.ThrowIfNull(process);
        return new SemiMarkovModel(process.States, KnownStay.Of(process));
    }

    /// <summary>The paper's posterior, with m*, c* and F* and the predictive kernel.</summary>
    /// <exception cref="SojournException">Part of the prior is learned or exits depend on duration, so the posterior is not of that form.</exception>
    public SemiMarkovBetaStacy<string> Conjugate()
    {
        var states = new Dictionary<string, (DirichletProcess<string>, BetaStacyProcess)?>();
        foreach ((string name, StayModel stay) in States.Zip(Kernel))
        {
            states[name] = stay switch
            {
                { IsAbsorbing: true } => null,
                UrnPosterior { Uncertainty: Uncertainty.Conjugate, Channels: 1 } urns => (
                    new DirichletProcess<string>(stay.Exits.Index().Select(exit => KeyValuePair.Create(States[exit.Item], urns.Spec.Masses[exit.Index])))
                        .With(stay.Exits.Index().Select(exit => (States[exit.Item], urns.Risk.Moves[exit.Index]))),
                    new BetaStacyProcess(urns.Prior.Centre!, urns.Prior.Precision!).With(urns.Risk.Stays)),
                _ => throw new SojournException(
                    $"State {Words.Quote(name)} has no single beta-Stacy posterior. That needs a prior with holding and precision, and independent exits."),
            };
        }

        return new SemiMarkovBetaStacy<string>(state => states[States[ModelStructure.Find(States, state, "The posterior")]], States);
    }

    internal StayModel[] KernelOf(Subject subject) => KernelOf(subject.Key(Grid));

    internal StayModel[] KernelOf(StayKey stay) => stay.State < 0 ? [] : Kernel;

    internal static SemiMarkovModel Learn(Histories? data, FitOptions options, CancellationToken cancellation) =>
        Create(data, options, (_, spec, stays) => StateLearner.Learn(spec, stays, cancellation), cancellation);

    /// <summary>Makes a model from a way to get each state's posterior, given its name, its settings and its stays.</summary>
    internal static SemiMarkovModel Create(
        Histories? data, FitOptions options, Func<string, StateSpec, List<Tally>, UrnPosterior> posteriorOf, CancellationToken cancellation)
    {
        DrawOptions.Checked(new DrawOptions { Threads = options.Threads });
        var structure = new ModelStructure(data, options);
        var kernel = new StayModel[structure.States.Count];
        Workers.Run(
            kernel.Length,
            options.Threads,
            () => state => kernel[state] = structure.Specs[state].Exits.Length == 0
                ? KnownStay.Absorbing
                : posteriorOf(structure.States[state], structure.Specs[state], structure.Stays[state]),
            cancellation);
        return new SemiMarkovModel(structure.States, kernel)
        {
            Data = data,
            Options = options with { Absorbing = [.. options.Absorbing], Allow = [.. options.Allow] },
            Structure = structure,
            Notes = FitNotes.Of(data, structure, kernel).AsReadOnly(),
        };
    }
}
