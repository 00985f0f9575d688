using Sojourn.IO;

namespace Sojourn.Cli.Flags;

/// <summary>The flags for states that are not seen at every step.</summary>
internal sealed class HiddenFlags
{
    private static readonly HiddenOptions Defaults = new();

    private readonly Flag observe = new(
        "--observe",
        "X,Y",
        "The columns of measurements, behind which the states are hidden.",
        repeats: true
    );
    private readonly Flag emission = new(
        "--emission",
        "KIND",
        "How a state shows: normal (the default), poisson for counts, or categorical for misread states."
    );
    private readonly Flag changepoints = new(
        "--changepoints",
        null,
        "In place of --hidden: regimes that never return, whose number is inferred."
    );
    private readonly Flag panel = new(
        "--panel",
        null,
        "The state is known only at the rows' times. --allow then lists all the direct moves."
    );
    private readonly Flag exact = new(
        "--exact",
        "A,B",
        "With --panel, the states whose entry is timed exactly, such as death.",
        repeats: true
    );
    private readonly Flag sweeps = new("--sweeps", "N", $"The sampler's sweeps in each chain. Default {Defaults.Sweeps}.");
    private readonly Flag chains = new("--chains", "N", $"The sampler's chains. Default {Defaults.Chains}.");

    private enum Kind
    {
        Normal,
        Poisson,
        Categorical,
    }

    public Flag States { get; } =
        new(
            "--hidden",
            "K",
            "The number of hidden states. With decode, a list such as 2,3,4 compares them by held-out loss.",
            repeats: true
        );

    public FlagGroup Group => new("Hidden states and visits", observe, States, emission, changepoints, panel, exact, sweeps, chains);

    public int[] Counts(Call call) =>
        [
            .. call.List(States)
                .Select(text =>
                    (int)
                        Call.ParseNumber(
                            States,
                            text,
                            value => value is >= 1 and <= 1000 && value == Math.Floor(value),
                            "a whole number of states"
                        )
                ),
        ];

    public ReadOptions Reading(Call call, ReadOptions options) =>
        options with
        {
            Observe = call.List(observe),
            Categorical = call.Choice<Kind>(emission) == Kind.Categorical ? call.List(observe) : options.Categorical,
        };

    /// <summary>Null where the states were seen.</summary>
    public HiddenOptions? Options(Call call)
    {
        Array.ForEach([States, emission, changepoints], flag =>
            call.Forbid(flag, "needs --observe COLUMN, the measurements behind which the states are hidden.", when: !call.Has(observe))
        );
        call.Forbid(exact, "applies only with --panel.", when: !call.Has(panel));
        bool sampled = call.Has(observe) || call.Has(panel);
        Array.ForEach([sweeps, chains], flag => call.Forbid(flag, "applies only with --observe or --panel.", when: !sampled));
        return !sampled
            ? null
            : new HiddenOptions
            {
                States = Counts(call) is [int count] ? count : null,
                Changepoints = call.Has(changepoints),
                Panel = call.Has(panel),
                Exact = call.List(exact),
                Emission = call.Choice<Kind>(emission) switch
                {
                    Kind.Normal => Emission.Normal,
                    Kind.Poisson => Emission.Poisson,
                    Kind.Categorical => Emission.Categorical,
                    _ => null,
                },
                Sweeps = call.Whole(sweeps, 12, 10_000_000) ?? Defaults.Sweeps,
                Chains = call.Whole(chains, 1, 64) ?? Defaults.Chains,
                Progress = call.Terminal.Progress("Sampling"),
            };
    }
}
