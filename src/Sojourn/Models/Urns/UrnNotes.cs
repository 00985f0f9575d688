using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Urns;

/// <summary>What fitting the urns assumed, and what in the data should worry the user.</summary>
internal static class UrnNotes
{
    public static IEnumerable<Note> Of(UrnModel model)
    {
        var common = new FitNotes(model.Data, model.Structure!, model.Kernel);
        return
        [
            .. common.OnStructure(),
            .. OnExitModels(model, common),
            .. common.OnUntimedTransitions(),
            .. model.States.Zip(model.Posteriors).SelectMany(state => OnState(state.First, state.Second, model.Data)),
            .. common.OnEndOfObservation(),
        ];
    }

    private static IEnumerable<Note> OnExitModels(UrnModel model, FitNotes common)
    {
        bool ChoseByDuration(int state) => model.Kernel[state].Channels > 1 && model.Structure!.Specs[state].ExitModel == ExitModel.Auto;

        if (common.StatesWhere(ChoseByDuration) is string states)
        {
            yield return new Note(
                NoteCode.ExitsByDuration,
                $"Where a stay in {states} leads depends on its length, for that fits the data better. {Option.Exits} changes it."
            );
        }
    }

    private static List<Note> OnState(string state, UrnPosterior? posterior, Histories? data)
    {
        var notes = new List<Note>();
        if (posterior?.FirstImpossibleStep() is int step)
        {
            notes.Add(
                new Note(
                    NoteCode.PriorContradicted,
                    $"At step {Words.Rounded(step)}, a stay in {Words.Quote(state)} did what the prior's holding law rules out. "
                        + $"The data win.",
                    isWarning: true
                )
            );
        }

        if (posterior is null || data is null)
        {
            return notes;
        }

        if (posterior.Prior.Spikes.Length > 0)
        {
            notes.Add(DeadlineNotes.Kept(state, posterior.Prior.Spikes, data.Grid));
        }
        else if (posterior.Prior.Precision is null)
        {
            Message cure = $"The fit blurs that. To keep it, give the state a low precision with {Option.Prior}.";
            notes.AddRange(DeadlineNotes.IfBlurred(state, posterior, data.Grid, cure));
        }

        return notes;
    }
}
