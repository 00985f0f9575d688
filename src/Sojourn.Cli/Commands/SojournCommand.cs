using Sojourn.Cli.Flags;
using Sojourn.Diagnostics;
using Sojourn.IO;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

/// <summary>One command: its flags, and what it does with them.</summary>
internal abstract class SojournCommand
{
    protected SojournCommand(bool hasChart = false)
    {
        Draws = new DrawFlags(Model);
        Output = new OutputFlags(Model, hasChart);
        At = new AtFlag(Model);
    }

    /// <summary>A command line that runs as it stands in a clone of the repository.</summary>
    public abstract string Example { get; }

    public virtual string InputHelp => "INPUT is a table of data ('-' for standard input), a saved model, a known process or a prior.";

    /// <summary>A clause that says why the command takes only some kinds of model, or nothing if it takes all.</summary>
    public virtual string Scope => "";

    /// <summary>The flags that the command takes, as help lists them, the common ones first.</summary>
    public abstract IEnumerable<FlagGroup> FlagGroups { get; }

    public IEnumerable<Flag> Flags => FlagGroups.SelectMany(group => group.Flags);

    // The flags below serve several commands. One that a command leaves out of its groups reads as not given.
    public ModelFlags Model { get; } = new();

    protected DrawFlags Draws { get; }

    protected OutputFlags Output { get; }

    protected AtFlag At { get; }

    protected GivenFlags Given { get; } = new();

    protected Flag Horizon { get; } = Flag.Value("--horizon", "T", "How far to look, in the data's unit. Chosen if left out.");

    protected Flag AsOf { get; } =
        Flag.Value("--as-of", "TIME", "Time 0 for all subjects. By default the latest row for dates, and else each one's own last row.");

    protected Flag Difference { get; } =
        Flag.Switch("--difference", "Give the change that the scenario or the what-if makes, with its band.");

    protected ChangeFlags WhatIfs { get; } = new();

    public abstract void Run(Call call);

    /// <summary>Dates do not show the unit of an answer's times, or of the rates that the user gave.</summary>
    protected static void NoteUnit(Call call, SemiMarkovModel model)
    {
        if (model.Grid.IsDated)
        {
            string? unit = model.Grid.Work is null ? model.Grid.Noun : $"working {model.Grid.Noun}";
            call.Terminal.Hold(new Note(NoteCode.Meaning, $"Times are in {unit}s, and rates are per {unit}."));
        }
    }

    /// <summary>One horizon for all the answers of a run, which would otherwise each choose their own.</summary>
    protected static Duration ChooseSharedHorizon(Call call, SemiMarkovModel model, Start? start)
    {
        Duration horizon = model.ChooseHorizon(start, out Note note, call.Cancellation);
        call.Terminal.Hold(note);
        return horizon;
    }

    /// <summary>The times that --at picks, or null if it was not given.</summary>
    protected ChosenTimes? ReadChosenTimes(Call call, bool isOfEachSubject)
    {
        call.Forbid(Horizon, "and --at both say how far to look. Give one.", when: call.Has(At.Flag));
        ChosenTimes? times = At.Read(call);
        if (times?.Column is string column && !isOfEachSubject)
        {
            throw At.Flag.Invalid($"{Words.Quote(column)} is no time. A column of times needs a question with --new or --each.");
        }

        return times;
    }

    /// <summary>The model in which a subject without a history starts at the user's time 0.</summary>
    protected SemiMarkovModel WithTimeZero(Call call, SemiMarkovModel model, Start? start, Moment? asOf)
    {
        bool applies = !model.Traits.IsStationary && start?.Id is null;
        call.Forbid(AsOf, "applies only with --each or --new, or to a new subject under --context.", when: !applies);
        return asOf is Moment time ? model.AsOf(time) : model;
    }

    /// <summary>Reads the flags that change the future.</summary>
    protected WhatIf ReadWhatIf(Call call, SemiMarkovModel model)
    {
        Changes? changes = WhatIfs.Read(call);
        bool changesNothing = changes is null && !call.Has(Model.Scenario);
        call.Forbid(
            Difference,
            "gives the change that --scenario, --hazard or --length makes. Give one of them too.",
            when: changesNothing
        );
        ReadOptions reading = model.Data?.Options as ReadOptions ?? new ReadOptions();
        IReadOnlyList<TimedValues>? scenario = call.Text(Model.Scenario) is string path
            ? TimedValuesFile.Read(path, reading, call.Cancellation)
            : null;
        return new WhatIf(scenario, changes, call.Has(Difference), call.Terminal);
    }

    /// <summary>The model of the inputs, under any given values of its covariates.</summary>
    protected SemiMarkovModel LoadGivenModel(Call call, bool keepStays = false, IReadOnlyList<(string, Option)>? asked = null) =>
        Given.Apply(call, Model.Load(call, keepStays, asked));
}
