using Sojourn.Diagnostics;
using Sojourn.Time;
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
            .. OnEachState(model),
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

    private static List<Note> OnEachState(UrnModel model)
    {
        var notes = new List<Note>();
        for (int state = 0; state < model.States.Count; state++)
        {
            if (model.Posteriors[state] is not UrnPosterior posterior)
            {
                continue;
            }

            if (posterior.FirstImpossibleStep() is int step)
            {
                notes.Add(PriorContradicted(model.States[state], step));
            }

            if (model.Data is not null)
            {
                notes.AddRange(OnDeadlines(model.States[state], posterior, model.Grid));
            }
        }

        return notes;
    }

    private static Note PriorContradicted(string state, int step) =>
        new(
            NoteCode.PriorContradicted,
            $"At step {Words.Rounded(step)}, a stay in {Words.Quote(state)} did what the prior's holding law rules out. The data win.",
            isWarning: true
        );

    private static IEnumerable<Note> OnDeadlines(string state, UrnPosterior posterior, TimeGrid grid)
    {
        if (posterior.Prior.Spikes.Length > 0)
        {
            return [DeadlineNotes.Kept(state, posterior.Prior.Spikes, grid)];
        }

        // With a given precision, the user has chosen how much to smooth.
        if (posterior.Prior.Precision is not null)
        {
            return [];
        }

        Message cure = $"The fit blurs that. To keep it, give the state a low precision with {Option.Prior}.";
        return DeadlineNotes.IfBlurred(state, posterior, grid, cure);
    }
}
