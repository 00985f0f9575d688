using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.IO;
using Sojourn.Models;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

internal sealed class FitCommand : SojournCommand
{
    private const int MaxExitsShown = 4;

    private readonly Flag output = new("--output", "FILE", "Save the model, which every other command takes as its INPUT.", alias: "-o");
    private readonly Flag noSubjects = new("--no-subjects", null, "Leave the subjects' ids out of the saved model.");

    public override string Example => "sojourn fit examples/pumps.csv -o model.json";

    public override string Inputs =>
        "INPUT is a table of data ('-' for standard input) or a saved model. Models are merged, and new rows continue them.";

    public override IEnumerable<FlagGroup> Flags =>
        [
            new("Saving", output, noSubjects),
            .. Model.GroupsForStays,
            Model.Hidden.Group with
            {
                Flags = [.. Model.Hidden.Group.Flags, Model.Seed],
            },
        ];

    public override void Run(Call call)
    {
        string? path = call.Text(output);
        if (path is null)
        {
            call.Forbid(noSubjects, "applies to the saved model. Add -o model.json.");
        }

        // A model may be updated in place, but no other input may be lost.
        OutputFlags.Protect(Model.Paths(call), path, mayReplace: ModelFile.IsSavedModel);
        SemiMarkovModel model = Model.Load(call);
        IReadOnlyList<StateSummary> states = model.Model.Traits.StaysAreObserved
            ? model.Summarize()
            :
            [
                .. model
                    .Summarize()
                    .Where(state => model.Model.Traits.HasFixedStates || state.Stays >= 0.5)
                    .Select(state => state with { Stays = Math.Round(state.Stays), OpenStays = Math.Round(state.OpenStays) }),
            ];
        if (path is not null)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            ModelFile.Save(model, path, withSubjects: !call.Has(noSubjects));
        }

        call.Terminal.SayNotes();
        TextWriter writer = call.Terminal.Output;
        if (model.Data is Histories data)
        {
            string subjects = data.SubjectCount > 0 ? Words.Count(data.SubjectCount, "subject") + ", " : "";
            writer.Write(
                $"{subjects}{Words.Count(states.Sum(state => state.Stays), "stay")} ({Words.Count(states.Sum(state => state.OpenStays), "open stay")}), "
            );
        }

        writer.Write($"{Words.Count(states.Count, "state")}. One step is {model.Model.Grid.InWords(1)}.\n\n");
        SheetWriter.Write(
            Sheet.Of("state,stays,open,typical stay,then", states, state =>
                [state.State, Math.Round(state.Stays, 1), Math.Round(state.OpenStays, 1), TypicalStay(state, model.Model.Grid), Exits(state)]
            ),
            OutputFormat.Table,
            writer,
            call.Terminal.OutputIsScreen,
            CancellationToken.None
        );
        writer.Write("\nHalf of all stays end within the typical stay. An open stay had not ended when observation did.\n");
        writer.Write(
            model.Model.Covariates is ICovariates covariates
                ? $"These average over {Words.List(covariates.AveragedOver)}{(model.Groups.Count > 0 ? $" ({Words.Count(model.Groups.Count, "group")})" : "")}. 'sojourn show --table effects' gives what they do.\n"
                : ""
        );
        writer.Write(model.Model.Traits.StaysAreObserved ? "" : "The stays were not seen: their numbers are averages over sampled paths.\n");
        writer.Write(path is null ? "" : $"Saved the model to {Words.Printable(path)}.\n");
    }

    private static string TypicalStay(StateSummary state, TimeGrid grid) =>
        state.TypicalStay is double length ? grid.Length(length, exactly: true)
        : state.Exits.Count > 0 ? "beyond the data"
        : "for ever";

    private static string Exits(StateSummary state) =>
        state.Exits.Count == 0
            ? "absorbing: never left"
            : string.Join(", ", state.Exits.Take(MaxExitsShown).Select(exit => $"{exit.Next} ({Words.Percent(exit.Probability)})"))
                + (state.Exits.Count > MaxExitsShown ? ", …" : "");
}
