using Sojourn.Cli.Flags;
using Sojourn.Questions;

namespace Sojourn.Cli.Commands;

/// <summary>One command: its flags, and what it does with them.</summary>
internal abstract class SojournCommand
{
    protected SojournCommand(bool hasChart = false) => (Draws, Output) = (new DrawFlags(Model), new OutputFlags(Model, hasChart));

    public ModelFlags Model { get; } = new();

    /// <summary>A command line that runs as it stands in a clone of the repository.</summary>
    public abstract string Example { get; }

    public virtual string Inputs => "INPUT is a table of data ('-' for standard input), a saved model, a known process or a prior.";

    /// <summary>A clause that says why the command takes only some kinds of model, if so.</summary>
    public virtual string Scope => "";

    /// <summary>The flags as help lists them, the common ones first.</summary>
    public abstract IEnumerable<FlagGroup> Flags { get; }

    protected DrawFlags Draws { get; }

    protected OutputFlags Output { get; }

    protected GivenFlags Given { get; } = new();

    protected Flag Horizon { get; } = new("--horizon", "T", "How far to look, in the data's unit. Chosen if left out.");

    protected Flag AsOf { get; } =
        new("--as-of", "TIME", "Time 0 for all subjects. By default the latest row for dates, and else each one's own last row.");

    public abstract void Run(Call call);

    /// <summary>Dates do not show in which unit an answer's times are, nor the rates that the user gave.</summary>
    protected static void SayUnit(Call call, SemiMarkovModel model) =>
        call.Terminal.Hold(model.Model.Grid.IsDated ? [new Note($"Times are in {model.Model.Grid.Noun}s, and rates are per {model.Model.Grid.Noun}.")] : []);

    /// <summary>One horizon for all the answers of a run, which would each choose their own.</summary>
    protected static Duration CommonHorizon(Call call, SemiMarkovModel model, Start? start)
    {
        var asking = new Query(model.Model, start?.State is string state ? Start.From(state) : start, null, call.Cancellation);
        int steps = Horizons.Usual(asking.Origins);
        call.Terminal.Hold([Horizons.Chosen(model.Model.Grid, steps)]);
        return model.Model.Grid.Time(steps);
    }
}
