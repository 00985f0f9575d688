using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Models.Regression;
using Sojourn.Models.Urns;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>Says what fitting assumed, and what in the data should worry the user.</summary>
internal static class FitNotes
{
    public static List<Note> Of(Histories? data, ModelStructure structure, StateHazards[] kernel)
    {
        var notes = new List<Note>();
        string[] Where(Func<int, bool> test) => [.. structure.States.Where((_, state) => test(state))];
        void Say(string[] states, Func<string, string> text, bool warn = false)
        {
            if (states.Length > 0)
            {
                notes.Add(new Note(text(Words.List(states)), warn));
            }
        }

        Say(
            Where(state => kernel[state].IsAbsorbing && !structure.Specs[state].Prior.Absorbing),
            states => $"Took {states} as absorbing: no move out was seen. --allow FROM:TO adds a move.",
            warn: Array.TrueForAll(kernel, state => state.IsAbsorbing)
        );
        if (
            Where(state =>
                kernel[state].Exits.Length is int exits
                && exits > 0
                && exits < kernel.Length - 1
                && structure.Specs[state].Prior.Next is null
            ).Length > 0
        )
        {
            notes.Add(new Note("Only the moves seen in the data, or given with --allow, are taken as possible."));
        }

        Say(
            Where(state =>
                data is not null && !structure.FromData.Contains(state) && !Array.Exists(kernel, other => other.Exits.Contains(state))
            ),
            states => $"The prior has {states}, which the data never show and no move leads to. Is it misspelt?",
            warn: true
        );
        Say(
            Where(state => kernel[state] is { Risk.EndedStays: 0, HasMeanStay: false }),
            states => $"No stay of known length was seen to end in {states}, so how long such stays last rests mostly on the prior.",
            warn: true
        );
        Say(Where(state => kernel[state] is UrnPosterior { Channels: > 1 } && structure.Specs[state].ExitModel == ExitModel.Auto), states =>
            $"Where a stay in {states} leads depends on its length, for that fits the data better. --exits changes it."
        );
        Say(Where(state => kernel[state] is { Channels: > 1, Risk: RiskTable risk } && risk.Transitions.Sum() > risk.TimedTransitions.Sum()), states =>
            $"Exits from {states} depend on the length, so a move after an unknown start only marks its exit as possible."
        );
        for (int state = 0; state < kernel.Length; state++)
        {
            if ((kernel[state] as UrnPosterior)?.FirstImpossibleStep() is int step)
            {
                notes.Add(
                    new Note(
                        $"At step {Words.Rounded(step)}, a stay in {Words.Quote(structure.States[state])} did what the prior's holding law rules out. The data win.",
                        IsWarning: true
                    )
                );
            }

            if (data is not null && OnSpikes(kernel[state], structure.States[state], data.Grid) is Note spikes)
            {
                notes.Add(spikes);
            }
        }

        if (data is not null && UnobservedEnds(data, structure, kernel) is Note warning)
        {
            notes.Add(warning);
        }

        return notes;
    }

    private static Note? OnSpikes(StateHazards stay, string state, TimeGrid grid)
    {
        const int MaxNamed = 4;
        string Found(int[] steps) =>
            $"Many stays in {Words.Quote(state)} end after exactly {string.Join(", ", steps.Take(MaxNamed).Select(step => grid.InWords(step, "time unit")))}"
            + $"{(steps.Length > MaxNamed ? " and so on" : "")}, as at a deadline.";
        return stay switch
        {
            UrnPosterior { Prior.Spikes: [_, ..] kept } => new Note($"{Found(kept)} The fit keeps that sharp."),
            UrnPosterior { Prior.Precision: null } when Blurred(stay) is [_, ..] steps => new Note(
                $"{Found(steps)} The fit blurs that. To keep it, give the state a low precision with --prior.",
                IsWarning: true
            ),
            ProportionalHazards when Blurred(stay) is [_, ..] steps => new Note(
                $"{Found(steps)} With --by or --covariates the fit blurs that. Compare it with one without them.",
                IsWarning: true
            ),
            _ => null,
        };
    }

    /// <summary>The steps that stand out in the data, where the fit's hazard falls well short of theirs.</summary>
    private static int[] Blurred(StateHazards stay)
    {
        RiskTable risk = stay.Risk!;
        if (Spikes.StandingOut(risk) is not [.., int last] steps)
        {
            return [];
        }

        PredictiveHazards law = stay.Predictive(last);
        return Array.FindAll(steps, step => law.Hazard(step) < 0.8 * risk.Ended(step) / risk.AtRisk(step));
    }

    private static Note? UnobservedEnds(Histories data, ModelStructure structure, StateHazards[] kernel)
    {
        int open = 0,
            empty = 0;
        foreach (Subject subject in data.Subjects)
        {
            if (!kernel[structure.FromData[subject.State]].IsAbsorbing)
            {
                open++;
                empty += subject.Seen == subject.Start && !subject.Censored && !subject.Interrupted ? 1 : 0;
            }
        }

        // One long history that happens to end on a move is no sign of anything.
        return 2 * empty > open && (open > 1 || data.Tallies.Sum(tally => tally.Count) < 30)
            ? new Note(
                $"{Words.Rounded(empty)} of {Words.Count(open, "open stay")} end on the row where they begin, as in a log of changes. If observation "
                    + "went on after the last change, say until when with --until, or the fit will favour short stays.",
                IsWarning: true
            )
            : null;
    }
}
