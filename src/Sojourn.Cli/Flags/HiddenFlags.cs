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
    private readonly Flag exact = Flag.List("--exact", "A,B", "With --panel, the states whose entry is timed exactly, such as death.");
    private readonly Flag sweeps = Flag.Value("--sweeps", "N", $"The sampler's sweeps in each chain. Default {Defaults.Sweeps}.");
    private readonly Flag chains = Flag.Value("--chains", "N", $"The sampler's chains. Default {Defaults.Chains}.");

    private enum EmissionKind
    {
        Normal,
        Poisson,
        Categorical,
    }

    public Flag States { get; } =
        Flag.List("--hidden", "K", "The number of hidden states. With decode, a list such as 2,3,4 compares them by held-out loss.");

    public FlagGroup Group => new("Hidden states and visits", observe, States, emission, changepoints, panel, exact, sweeps, chains);

    /// <summary>The numbers of hidden states that were given.</summary>
    public int[] ReadStateCounts(Call call) =>
        Array.ConvertAll(call.List(States), text => States.ParseWholeNumber(text, 1, MaxStates, "a whole number of states"));

    /// <summary>The options for reading, with the observed columns. Under a categorical emission those columns hold names.</summary>
    public ReadOptions AddObservedColumns(Call call, ReadOptions options)
    {
        string[] observed = call.List(observe);
        bool holdNames = call.Choice<EmissionKind>(emission) == EmissionKind.Categorical;
        return options with { Observe = observed, Categorical = holdNames ? observed : options.Categorical };
    }

    /// <summary>How the states are sampled; null where they were seen.</summary>
    public HiddenOptions? Read(Call call)
    {
        if (!call.Has(observe))
        {
            const string NeedsMeasurements = "needs --observe COLUMN, the measurements behind which the states are hidden.";
            call.Forbid(States, NeedsMeasurements);
            call.Forbid(emission, NeedsMeasurements);
            call.Forbid(changepoints, NeedsMeasurements);
        }

        call.Forbid(exact, "applies only with --panel.", when: !call.Has(panel));
        if (call.Has(observe) || call.Has(panel))
        {
            return ReadSampler(call);
        }

        const string NeedsSampler = "applies only with --observe or --panel.";
        call.Forbid(sweeps, NeedsSampler);
        call.Forbid(chains, NeedsSampler);
        return null;
    }

    private HiddenOptions ReadSampler(Call call) =>
        new()
        {
            States = ReadStateCounts(call) is [int only] ? only : null,
            Changepoints = call.Has(changepoints),
            Panel = call.Has(panel),
            Exact = call.List(exact),
            Emission = call.Choice<EmissionKind>(emission) switch
            {
                EmissionKind.Normal => Emission.Normal,
                EmissionKind.Poisson => Emission.Poisson,
                EmissionKind.Categorical => Emission.Categorical,
                _ => null,
            },
            Sweeps = call.WholeNumber(sweeps, MinSweeps, MaxSweeps) ?? Defaults.Sweeps,
            Chains = call.WholeNumber(chains, 1, MaxChains) ?? Defaults.Chains,
            Progress = call.Terminal.Progress("Sampling"),
        };
}
