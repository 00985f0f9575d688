using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.IO;
using Sojourn.IO.Files;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The inputs, and the flags that say how they become a model.</summary>
internal sealed class ModelFlags
{
    private const int MaxThreads = 4096;

    private static readonly long DefaultSeed = new DrawOptions().Seed;

    private readonly ReadingFlags reading = new();
    private readonly ContextFlags context = new();
    private readonly Flag prior = Flag.Value("--prior", "FILE", "A prior in JSON. What it leaves out is learned.");
    private readonly Flag absorbing = Flag.List(
        "--absorbing",
        "A,B",
        "States that cannot be left. A state never left in the data is absorbing anyway."
    );
    private readonly Flag allow = Flag.List("--allow", "A:B", "Moves that are possible though the data do not show them.");
    private readonly Flag exits = Flag.Value(
        "--exits",
        "KIND",
        "Whether where a stay leads depends on its length: independent, by-duration or auto."
    );
    private readonly Flag threads = Flag.Value("--threads", "N", "The most threads to use. The answer does not depend on it.");

    public System.CommandLine.Argument<string[]> Inputs { get; } = new("INPUT") { Arity = System.CommandLine.ArgumentArity.ZeroOrMore };

    public HiddenFlags Hidden { get; } = new();

    public Flag Seed { get; } = Flag.Value("--seed", "N", $"The same seed gives the same output. Default {DefaultSeed}.");

    public Flag New { get; } = Flag.Value("--new", "FILE", "Answer for the subjects in this file, and learn nothing from them.");

    public Flag Scenario { get; } =
        Flag.Value("--scenario", "FILE", "Future values of --series or --varying columns; with an id column, for each subject.");

    public ArrivalsFlag Arrivals { get; } = new();

    /// <summary>The flags of a command that takes any kind of model.</summary>
    public IEnumerable<FlagGroup> Groups => [.. GroupsForStays, Hidden.Group];

    /// <summary>The flags that apply where the stays were seen.</summary>
    public IEnumerable<FlagGroup> GroupsForStays =>
        [
            new(
                "The model",
                [reading.By, reading.Covariates, reading.Categorical, prior, absorbing, allow, exits, reading.HalfLife, threads]
            ),
            context.Group,
            .. reading.GroupsForStays,
        ];

    /// <summary>The flags that apply to measurements and visits, besides those of <see cref="Hidden"/>.</summary>
    public IEnumerable<FlagGroup> GroupsForSeries =>
        [
            new("The model", reading.By, reading.Covariates, reading.Categorical, prior, absorbing, allow, exits, threads),
            context.GroupForVisits,
            .. reading.GroupsForSeries,
        ];

    /// <summary>Refuses a file for the result that is also an input, unless the given test says that it may be replaced.</summary>
    public void RequireSafeOutput(Call call, string path, Func<string, bool>? mayReplace = null)
    {
        if (IsInput(call, path) && mayReplace?.Invoke(path) != true)
        {
            throw new UsageException($"-o {Words.Quote(path)} would overwrite an input. Choose another name.");
        }

        bool isRejectsFile = call.Text(reading.Rejects) is string rejects && FilePaths.AreSame(rejects, path);
        call.Forbid(reading.Rejects, "and -o name the same file. Give each its own.", when: isRejectsFile);
    }

    public int? ReadThreads(Call call) => call.WholeNumber(threads, 1, MaxThreads);

    /// <inheritdoc cref="ReadingFlags.ReadMoment"/>
    public Moment? ReadMoment(Call call, Flag flag) => reading.ReadMoment(call, flag);

    public string? DateFormat(Call call) => reading.ReadDateFormat(call);

    public long ReadSeed(Call call)
    {
        if (call.Text(Seed) is not string text)
        {
            return DefaultSeed;
        }

        if (!long.TryParse(text, out long seed))
        {
            throw Seed.Invalid($"{Words.Quote(text)} is not a whole number.");
        }

        return seed;
    }

    /// <summary>How the states are sampled and fitted; null where they were seen.</summary>
    public HiddenOptions? ReadSampling(Call call)
    {
        if (Hidden.Read(call) is not HiddenOptions sampling)
        {
            return null;
        }

        return (HiddenOptions)AddFitFlags(call, sampling with { Seed = ReadSeed(call) });
    }

    public Series LoadSeries(Call call)
    {
        Series series = SeriesReader.FromFiles(call.Values(Inputs), ReadTableOptions(call), call.Cancellation);
        WriteRejects(call, series.Rejects);
        return series;
    }

    /// <summary>Reads and fits the inputs, and holds the notes on what was assumed.</summary>
    /// <param name="call">The run.</param>
    /// <param name="keepStays">Whether the command needs each stay, and not only their counts.</param>
    /// <param name="asked">Columns whose latest value the command needs of each subject.</param>
    public SemiMarkovModel Load(Call call, bool keepStays = false, IReadOnlyList<(string Name, Option NamedBy)>? asked = null)
    {
        bool hasSeveralCounts = Hidden.ReadStateCounts(call).Length > 1;
        call.Forbid(Hidden.States, "takes one number here. 'sojourn decode' compares several.", when: hasSeveralCounts);
        ReadOptions readOptions = ReadTableOptions(call) with { KeepStays = keepStays };
        FitOptions fitOptions = ReadSampling(call) ?? AddFitFlags(call, new FitOptions { Progress = call.Terminal.Progress("Fitting") });
        fitOptions = context.AddTo(fitOptions, call, readOptions);
        string[] inputs = call.Values(Inputs);
        if (call.Text(New) is not string newPath)
        {
            SemiMarkovModel fitted = ModelFile.Fit(inputs, readOptions with { Asked = asked ?? [] }, fitOptions, call.Cancellation);
            RequireRowsFor(asked ?? [], fitted);
            return Report(call, fitted, fitted.Data?.Rejects ?? []);
        }

        const string Stream = OutputFlags.StandardStream;
        call.Forbid(New, "and an input cannot both be standard input.", when: newPath == Stream && inputs.Contains(Stream));
        SemiMarkovModel model = ModelFile.FitForNewSubjects(inputs, readOptions, fitOptions, call.Cancellation);
        IReadOnlyList<string> exact = (fitOptions as HiddenOptions)?.Exact ?? [];
        model = NewSubjects.Read(model, newPath, readOptions with { Asked = asked ?? [] }, exact, call.Cancellation);
        return Report(call, model, [.. model.Data?.Rejects ?? [], .. model.Subjects!.Rejects]);
    }

    private static void RequireRowsFor(IReadOnlyList<(string Name, Option NamedBy)> asked, SemiMarkovModel model)
    {
        foreach ((string name, Option namedBy) in asked)
        {
            bool wasRead = model.Subjects is Histories data && data.TrackedColumns.Contains(name);
            if (!wasRead || Array.TrueForAll(model.Subjects!.Subjects, subject => subject.Readings.Length == 0))
            {
                throw new UsageException(
                    $"{FlagNames.Of(namedBy)} {Words.Quote(name)} needs that column of the rows, which this model does not hold. "
                        + "Give the subjects' rows with --new FILE."
                );
            }
        }
    }

    private SemiMarkovModel Report(Call call, SemiMarkovModel model, IReadOnlyList<RejectedRow> rejects)
    {
        WriteRejects(call, rejects);
        call.Terminal.Hold(model.Data?.Notes ?? []);
        call.Terminal.Hold(model.Notes);
        return model;
    }

    private ReadOptions ReadTableOptions(Call call)
    {
        if (call.Text(reading.Rejects) is string path)
        {
            call.Forbid(reading.Rejects, "needs a file, for standard output takes the result.", when: OutputFlags.IsStandardOutput(path));
            call.Forbid(reading.Rejects, $"{Words.Quote(path)} would overwrite an input. Choose another name.", when: IsInput(call, path));
        }

        return Hidden.AddObservedColumns(call, context.AddTo(reading.Read(call), call));
    }

    private bool IsInput(Call call, string path)
    {
        Flag[] files = [prior, New, Scenario, Arrivals.Flag, .. context.Files];
        string[] inputs = [.. call.Values(Inputs), .. files.SelectMany(call.Texts)];
        return Array.Exists(inputs, input => FilePaths.Holds(input, path));
    }

    private void WriteRejects(Call call, IReadOnlyList<RejectedRow> rejects)
    {
        if (call.Text(reading.Rejects) is string path)
        {
            AtomicFile.Write(path, writer => RejectsWriter.Write(rejects, writer));
        }
    }

    private FitOptions AddFitFlags(Call call, FitOptions options) =>
        options with
        {
            Absorbing = call.List(absorbing),
            Allow = call.Pairs(allow, ':'),
            Exits = call.Choice<ExitModel>(exits),
            Threads = ReadThreads(call),
            Prior = call.Text(prior) is string path ? PriorFile.Load(path) : null,
        };
}
