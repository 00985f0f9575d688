using System.CommandLine;
using Sojourn.IO;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The inputs, and the flags that say how they become a model.</summary>
internal sealed class ModelFlags
{
    private readonly ReadingFlags reading = new();
    private readonly Flag prior = new("--prior", "FILE", "A prior in JSON. What it leaves out is learned.");
    private readonly Flag absorbing = new(
        "--absorbing",
        "A,B",
        "States that cannot be left. A state never left in the data is absorbing anyway.",
        repeats: true
    );
    private readonly Flag allow = new("--allow", "A:B", "Moves that are possible though the data do not show them.", repeats: true);
    private readonly Flag exits = new(
        "--exits",
        "KIND",
        "Whether where a stay leads depends on its length: independent, by-duration or auto."
    );
    private readonly Flag threads = new("--threads", "N", "The most threads to use. The answer does not depend on it.");

    public Argument<string[]> Inputs { get; } = new("INPUT") { Arity = ArgumentArity.ZeroOrMore };

    public HiddenFlags Hidden { get; } = new();

    public Flag Seed { get; } = new("--seed", "N", $"The same seed gives the same output. Default {new DrawOptions().Seed}.");

    /// <summary>The flags of a command that takes any kind of model.</summary>
    public IEnumerable<FlagGroup> Groups => [.. GroupsForStays, Hidden.Group];

    /// <summary>Those that apply where the stays were seen.</summary>
    public IEnumerable<FlagGroup> GroupsForStays =>
        [
            new(
                "The model",
                reading.By,
                reading.Covariates,
                reading.Categorical,
                prior,
                absorbing,
                allow,
                exits,
                reading.HalfLife,
                threads
            ),
            .. reading.Groups,
        ];

    /// <summary>Those that apply where they were not.</summary>
    public IEnumerable<FlagGroup> GroupsForSeries =>
        [new("The model", prior, absorbing, allow, exits, threads), .. reading.GroupsForSeries];

    public int? Threads(Call call) => call.Whole(threads, 1, 4096);

    public Moment? Moment(Call call, Flag flag) => reading.Moment(call, flag);

    /// <summary>Every file that is read.</summary>
    public IEnumerable<string> Paths(Call call) => call.Values(Inputs).Append(call.Text(prior)).OfType<string>();

    public long SeedOf(Call call) =>
        call.Read(Seed, text =>
            long.TryParse(text, out long seed) ? seed : throw new SojournException($"{Words.Quote(text)} is not a whole number.")
        ) ?? new DrawOptions().Seed;

    /// <summary>How the states are sampled; null where they were seen.</summary>
    public HiddenOptions? Sampling(Call call) =>
        Hidden.Options(call) is HiddenOptions options ? (HiddenOptions)Fitting(call, options with { Seed = SeedOf(call) }) : null;

    public Series Series(Call call) =>
        SeriesReader.FromFiles(call.Values(Inputs), Hidden.Reading(call, reading.Options(call)), call.Cancellation);

    /// <summary>Reads and fits, and says what was assumed.</summary>
    public SemiMarkovModel Load(Call call, bool keepStays = false)
    {
        call.Forbid(Hidden.States, "takes one number here. 'sojourn decode' compares several.", when: Hidden.Counts(call).Length > 1);
        ReadOptions options = Hidden.Reading(call, reading.Options(call)) with { KeepStays = keepStays };
        SemiMarkovModel model = ModelFile.Fit(
            call.Values(Inputs),
            options,
            Sampling(call) ?? Fitting(call, new FitOptions()),
            call.Cancellation
        );
        call.Terminal.Hold([.. model.Data?.Notes ?? [], .. model.Notes]);
        return model;
    }

    private FitOptions Fitting(Call call, FitOptions options) =>
        options with
        {
            Absorbing = call.List(absorbing),
            Allow = call.Pairs(allow, ':'),
            Exits = call.Choice<ExitModel>(exits),
            Threads = Threads(call),
            Prior = call.Text(prior) is string path ? PriorFile.Load(path) : null,
        };
}
