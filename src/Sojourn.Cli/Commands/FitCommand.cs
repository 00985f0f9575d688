using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.IO;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

internal sealed class FitCommand : SojournCommand
{
    private const int MaxExitsShown = 4;

    /// <summary>A regime with fewer stays than this, on average over the sampled paths, would be shown as having none.</summary>
    private const double MinStaysOfRegime = 0.5;

    private readonly Flag output = Flag.OutputFile("Save the model, which every other command takes as its INPUT. '-' is standard output.");
    private readonly Flag noSubjects = Flag.Switch("--no-subjects", "Leave the subjects' ids out of the saved model.");

    public override string Example => "sojourn fit examples/pumps.csv -o model.json";

    public override string InputHelp =>
        "INPUT is a table of data ('-' for standard input) or a saved model. Models are merged, and new rows continue them.";

    public override IEnumerable<FlagGroup> FlagGroups => [new("Saving", output, noSubjects), .. Model.GroupsForStays, SamplerGroup];

    /// <summary>Fitting takes no draws, so the seed is listed with the sampler.</summary>
    private FlagGroup SamplerGroup => new(Model.Hidden.Group.Title, [.. Model.Hidden.Group.Flags, Model.Seed]);

    public override void Run(Call call)
    {
        string? path = call.Text(output);
        if (path is null)
        {
            call.Forbid(noSubjects, "applies to the saved model. Add -o model.json.");
        }
        else if (OutputFlags.IsStandardOutput(path))
        {
            // The model is then the whole of the output, so that another command can read it.
            ModelFile.Save(Model.Load(call), call.Terminal.Output, withSubjects: !call.Has(noSubjects));
            return;
        }
        else
        {
            // A model may be updated in place, but no other input may be lost.
            Model.RequireSafeOutput(call, path, mayReplace: ModelFile.IsSavedModel);
        }

        SemiMarkovModel model = Model.Load(call);
        IReadOnlyList<StateSummary> states = StatesToShow(model);
        if (path is not null)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            ModelFile.Save(model, path, withSubjects: !call.Has(noSubjects));
        }

        call.Terminal.SayNotes();
        TextWriter writer = call.Terminal.Output;
        WriteTotals(writer, model, states);
        WriteStates(writer, model, states);
        WriteExplanations(writer, model);
        if (path is not null)
        {
            writer.Write($"Saved the model to {Words.Printable(path)}.\n");
        }
    }

    private static IReadOnlyList<StateSummary> StatesToShow(SemiMarkovModel model)
    {
        IReadOnlyList<StateSummary> states = model.Summarize();
        if (model.Traits.StaysAreObserved)
        {
            return states;
        }

        IEnumerable<StateSummary> visited = states.Where(state => model.Traits.HasFixedStates || state.Stays >= MinStaysOfRegime);
        return [.. visited.Select(state => state with { Stays = Math.Round(state.Stays), OpenStays = Math.Round(state.OpenStays) })];
    }

    private static void WriteTotals(TextWriter writer, SemiMarkovModel model, IReadOnlyList<StateSummary> states)
    {
        if (model.Data is Histories data)
        {
            string subjects = data.SubjectCount > 0 ? Words.Count(data.SubjectCount, "subject") + ", " : "";
            string stays = Words.Count(states.Sum(state => state.Stays), "stay");
            string openStays = Words.Count(states.Sum(state => state.OpenStays), "open stay");
            writer.Write($"{subjects}{stays} ({openStays}), ");
        }

        writer.Write($"{Words.Count(states.Count, "state")}. One step is {model.Grid.InWords(1)}.\n\n");
    }

    private static void WriteStates(TextWriter writer, SemiMarkovModel model, IReadOnlyList<StateSummary> states)
    {
        Cell[] CellsOf(StateSummary state) =>
            [state.State, Math.Round(state.Stays, 1), Math.Round(state.OpenStays, 1), DescribeStay(state, model), DescribeExits(state)];

        TableWriter.Write(["state", "stays", "open", "typical stay", "then"], states.Select(CellsOf), writer);
    }

    private static void WriteExplanations(TextWriter writer, SemiMarkovModel model)
    {
        writer.Write("\nHalf of all stays end within the typical stay. An open stay had not ended when observation did.\n");
        if (!model.Traits.IsStationary)
        {
            writer.Write("These are over all stays, whatever their context. 'sojourn show --table context' gives what that does.\n");
        }
        else if (model.Covariates is not null)
        {
            string columns = Words.List(model.Covariates.AveragedOver);
            string groups = model.Groups.Count > 0 ? $" ({Words.Count(model.Groups.Count, "group")})" : "";
            writer.Write($"These average over {columns}{groups}. 'sojourn show --table effects' gives what they do.\n");
        }

        if (!model.Traits.StaysAreObserved)
        {
            writer.Write("The stays were not seen: their numbers are averages over the possible paths.\n");
        }
    }

    private static string DescribeStay(StateSummary state, SemiMarkovModel model)
    {
        if (state.TypicalStay is double length)
        {
            return model.Grid.Length(length, exactly: true);
        }

        return state.Exits.Count > 0 ? "beyond the data" : "for ever";
    }

    private static string DescribeExits(StateSummary state)
    {
        if (state.Exits.Count == 0)
        {
            return "absorbing: never left";
        }

        IEnumerable<string> shown = state.Exits.Take(MaxExitsShown).Select(exit => $"{exit.Next} ({Words.Percent(exit.Probability)})");
        string more = state.Exits.Count > MaxExitsShown ? ", …" : "";
        return string.Join(", ", shown) + more;
    }
}
