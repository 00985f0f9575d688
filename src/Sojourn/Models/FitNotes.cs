using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>The notes that any model of observed stays may need. Each kind of model picks from them, and adds its own.</summary>
internal sealed class FitNotes(Histories? data, ModelStructure structure, StateHazards[] kernel)
{
    /// <summary>A single history with at least so many stays is long, and that it ends on a transition is no sign of anything.</summary>
    private const int LongHistory = 30;

    /// <summary>What was assumed about the states and the transitions, and which of them the data say too little about.</summary>
    public IEnumerable<Note> OnStructure()
    {
        if (StatesWhere(state => kernel[state].IsAbsorbing && !structure.Specs[state].Prior.Absorbing) is string absorbing)
        {
            yield return new Note(
                NoteCode.AssumedAbsorbing,
                $"Took {absorbing} as absorbing: no move out was seen. {Option.Allow:FROM:TO} adds a move.",
                isWarning: kernel.All(state => state.IsAbsorbing)
            );
        }

        if (StatesWhere(LacksSomeExits) is not null)
        {
            yield return new Note(
                NoteCode.AssumedTransitions,
                $"Only the moves seen in the data, or given with {Option.Allow}, are taken as possible."
            );
        }

        if (StatesWhere(IsOnlyInPrior) is string unused)
        {
            yield return new Note(
                NoteCode.UnusedPriorState,
                $"The prior has {unused}, which the data never show and no move leads to. Is it misspelt?",
                isWarning: true
            );
        }

        if (StatesWhere(state => kernel[state] is { Risk.EndedStays: 0, HasMeanStay: false }) is string unended)
        {
            yield return new Note(
                NoteCode.NoEndedStays,
                $"No stay of known length was seen to end in {unended}, so how long such stays last rests mostly on the prior.",
                isWarning: true
            );
        }
    }

    /// <summary>Cause-specific hazards cannot use a transition whose stay has no known length.</summary>
    public IEnumerable<Note> OnUntimedTransitions()
    {
        bool HasUntimed(int state) =>
            kernel[state] is { Channels: > 1, Risk: RiskTable risk } && risk.Transitions.Sum() > risk.TimedTransitions.Sum();

        if (StatesWhere(HasUntimed) is string states)
        {
            yield return new Note(
                NoteCode.UntimedTransitions,
                $"Exits from {states} depend on the length, so a move after an unknown start only marks its exit as possible."
            );
        }
    }

    /// <summary>Warns where most open stays have no length, as when a log records changes and not the end of observation.</summary>
    public IEnumerable<Note> OnEndOfObservation()
    {
        if (data is null)
        {
            yield break;
        }

        int open = 0;
        int empty = 0;
        foreach (Subject subject in data.Subjects)
        {
            if (kernel[structure.FromData[subject.State]].IsAbsorbing)
            {
                continue;
            }

            open++;
            if (subject.Seen == subject.Start && !subject.Censored && !subject.Interrupted)
            {
                empty++;
            }
        }

        if (2 * empty > open && (open > 1 || data.Tallies.Sum(tally => tally.Count) < LongHistory))
        {
            yield return new Note(
                NoteCode.LooksLikeChangeLog,
                $"{Words.Rounded(empty)} of {Words.Count(open, "open stay")} end on the row where they begin, as in a log of changes. "
                    + $"If observation went on after the last change, say until when with {Option.Until}, "
                    + $"or the fit will favour short stays. If each case was complete at its last row, give {Option.Finish:STATE}.",
                isWarning: true
            );
        }
    }

    /// <summary>The states that pass a test, as a list for a message; null if none does.</summary>
    public string? StatesWhere(Func<int, bool> test)
    {
        string[] states = [.. structure.States.Where((_, state) => test(state))];
        return states.Length > 0 ? Words.List(states) : null;
    }

    private bool LacksSomeExits(int state) =>
        !kernel[state].IsAbsorbing && kernel[state].Exits.Length < kernel.Length - 1 && structure.Specs[state].Prior.Next is null;

    private bool IsOnlyInPrior(int state) =>
        data is not null && !structure.FromData.Contains(state) && !kernel.Any(other => other.Exits.Contains(state));
}
