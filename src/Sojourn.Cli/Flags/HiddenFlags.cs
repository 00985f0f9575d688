using Sojourn.IO;

namespace Sojourn.Cli.Flags;

/// <summary>The flags for states that are not seen at every step.</summary>
internal sealed class HiddenFlags
{
    private const int MaxStates = 1000;
    private const int MinSweeps = 12;
    private const int MaxSweeps = 10_000_000;
    private const int MaxChains = 64;

    private static readonly HiddenOptions Defaults = new();

    private readonly Flag observe = Flag.List("--observe", "X,Y", "The columns of measurements, behind which the states are hidden.");
    private readonly Flag emission = Flag.Value(
        "--emission",
        "KIND",
        "How a state shows: normal (the default), poisson for counts, or categorical for misread states."
    );
    private readonly Flag changepoints = Flag.Switch(
        "--changepoints",
        "In place of --hidden: regimes that never return, whose number is inferred."
    );
    private readonly Flag panel = Flag.Switch(
        "--panel",
        "The state is known only at the rows' times. --allow then lists all the direct moves."
    );
    private readonly Flag interval = Flag.Value(
        "--interval",
        "LEFT:RIGHT",
        "For interval-censored rows: the columns of the last time without the event and the first with it."
    );
    private readonly Flag exact = Flag.List("--exact", "A,B", "With --panel, the states whose entry is timed exactly, such as death.");
    private readonly Flag sweeps = Flag.Value(
        "--sweeps",
        "N",
        $"The sampler's sweeps in each chain. Default {Defaults.Sweeps}. Without this or --chains, --panel needs no sampler."
    );
    private readonly Flag chains = Flag.Value("--chains", "N", $"The sampler's chains. Default {Defaults.Chains}.");

    private enum EmissionKind
    {
        Normal,
        Poisson,
        Categorical,
    }

    public Flag States { get; } =
        Flag.List("--hidden", "K", "The number of hidden states. With decode, a list such as 2,3,4 compares them by held-out loss.");

    public FlagGroup Group =>
        new("Hidden states and visits", observe, States, emission, changepoints, panel, interval, exact, sweeps, chains);

    /// <summary>The numbers of hidden states that were given.</summary>
    public int[] ReadStateCounts(Call call) =>
        Array.ConvertAll(call.List(States), text => States.ParseWholeNumber(text, 1, MaxStates, "a whole number of states"));

    /// <summary>The options for reading, with the observed columns. Under a categorical emission those columns hold names.</summary>
    public ReadOptions AddObservedColumns(Call call, ReadOptions options)
    {
        string[] observed = call.List(observe);
        bool holdNames = call.Choice<EmissionKind>(emission) == EmissionKind.Categorical;
        return options with
        {
            Observe = observed,
            Categorical = holdNames ? [.. options.Categorical.Union(observed)] : options.Categorical,
            Interval = call.Text(interval) is string columns ? interval.ParsePair(columns, ':') : null,
        };
    }

    /// <summary>How the states are sampled; null where they were seen.</summary>
    public HiddenOptions? Read(Call call)
    {
        if (!call.Has(observe))
        {
            const string NeedsMeasurements = "needs --observe COLUMN, the measurements behind which the states are hidden.";
            call.Forbid(States, NeedsMeasurements);
            call.Forbid(emission, NeedsMeasurements, when: !HasVisits(call));
            call.Forbid(changepoints, NeedsMeasurements);
        }

        call.Forbid(exact, "applies only with --panel.", when: !HasVisits(call));
        call.Forbid(interval, "and --observe both say what a row holds. Give one.", when: call.Has(observe));
        if (call.Has(observe) || HasVisits(call))
        {
            return AddSampler(call, ReadModel(call));
        }

        const string NeedsSampler = "applies only with --observe or --panel.";
        call.Forbid(sweeps, NeedsSampler);
        call.Forbid(chains, NeedsSampler);
        return null;
    }

    private bool HasVisits(Call call) => call.Has(panel) || call.Has(interval);

    /// <summary>Only what was given is set, for setting either has visits sampled.</summary>
    private HiddenOptions AddSampler(Call call, HiddenOptions options)
    {
        if (call.WholeNumber(sweeps, MinSweeps, MaxSweeps) is int sweepCount)
        {
            options = options with { Sweeps = sweepCount };
        }

        return call.WholeNumber(chains, 1, MaxChains) is int chainCount ? options with { Chains = chainCount } : options;
    }

    private HiddenOptions ReadModel(Call call) =>
        new()
        {
            States = ReadStateCounts(call) is [int only] ? only : null,
            Changepoints = call.Has(changepoints),
            Panel = HasVisits(call),
            Exact = call.List(exact),
            Emission = call.Choice<EmissionKind>(emission) switch
            {
                EmissionKind.Normal => Emission.Normal,
                EmissionKind.Poisson => Emission.Poisson,
                EmissionKind.Categorical => Emission.Categorical,
                _ => null,
            },
            Progress = call.Terminal.Progress(call.Has(observe) || call.Has(sweeps) || call.Has(chains) ? "Sampling" : "Fitting"),
        };
}
