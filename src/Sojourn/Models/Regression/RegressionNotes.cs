using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Models.Regression;

/// <summary>What fitting a regression assumed, and what should temper trust in its effects and its answers.</summary>
internal static class RegressionNotes
{
    private const int MaxNamesListed = 5;

    /// <summary>With fewer effective points in the posterior of θ than this, bands are rough.</summary>
    private const double MinEffectivePoints = 130;

    /// <summary>Above this <see cref="RegressionPosterior.CoarseShare"/>, bands may be too narrow.</summary>
    private const double MaxCoarseShare = 0.25;

    /// <summary>The notes of a fit.</summary>
    public static IEnumerable<Note> Of(Histories data, ModelStructure structure, CovariateView view)
    {
        var common = new FitNotes(data, structure, view.TypicalKernel);
        return
        [
            .. common.OnStructure(),
            .. common.OnUntimedTransitions(),
            .. OnDeadlines(structure.States, view.TypicalKernel, data.Grid),
            .. common.OnEndOfObservation(),
            .. CovariateNotes.OnFit(view.Design),
            .. OnEffects(structure.States, view),
        ];
    }

    private static Note Warning(NoteCode code, Message message) => new(code, message, isWarning: true);

    private static List<Note> OnDeadlines(IReadOnlyList<string> states, StateHazards[] kernel, TimeGrid grid)
    {
        Message cure = $"With {Option.By} or {Option.Covariates} the fit blurs that. Compare it with one without them.";
        var notes = new List<Note>();
        for (int state = 0; state < states.Count; state++)
        {
            if (!kernel[state].IsAbsorbing)
            {
                notes.AddRange(DeadlineNotes.IfBlurred(states[state], kernel[state], grid, cure));
            }
        }

        return notes;
    }

    private static IEnumerable<Note> OnEffects(IReadOnlyList<string> states, CovariateView view)
    {
        List<string> separatedEffects = [];
        List<string> roughTransitions = [];
        List<string> coarseStates = [];
        for (int state = 0; state < states.Count; state++)
        {
            if (view.Posteriors[state] is not RegressionPosterior posterior)
            {
                continue;
            }

            if (posterior.CoarseShare > MaxCoarseShare)
            {
                coarseStates.Add(states[state]);
            }

            for (int exit = 0; exit < posterior.Transitions.Length; exit++)
            {
                string transition = $"{states[state]} to {states[posterior.Data.Spec.Exits[exit]]}";
                IEnumerable<Term> separated = SeparatedLevels(view.Design, posterior.Data, exit);
                separatedEffects.AddRange(separated.Select(level => $"{level.Name} on {transition}"));
                if (posterior.Transitions[exit].Learned.Mixture.EffectivePoints < MinEffectivePoints)
                {
                    roughTransitions.Add(transition);
                }
            }
        }

        return WarnOfEffects(separatedEffects, roughTransitions, coarseStates);
    }

    /// <summary>The levels at which none of an exit's transitions were made, or all of them were.</summary>
    private static IEnumerable<Term> SeparatedLevels(Design design, RegressionData data, int exit)
    {
        // A centred indicator is above zero at its level, below zero at the others, and zero where the value is missing.
        RegressionRow[] ended = Array.FindAll(data.Rows, row => row.Exit == exit);
        bool NoneAtLevel(int term) => Array.TrueForAll(ended, row => row.Profile.Terms[term] <= 0);
        bool AllAtLevel(int term) => Array.TrueForAll(ended, row => row.Profile.Terms[term] >= 0);

        return design.Terms.Where((term, index) => term.Level is not null && (NoneAtLevel(index) || AllAtLevel(index)));
    }

    private static IEnumerable<Note> WarnOfEffects(List<string> separatedEffects, List<string> roughTransitions, List<string> coarseStates)
    {
        if (separatedEffects.Count > 0)
        {
            yield return Warning(
                NoteCode.SeparatedLevel,
                $"None of the moves, or all of them, were made at one level, so these effects rest mostly on the prior: "
                    + $"{Words.List(separatedEffects, MaxNamesListed)}."
            );
        }

        if (roughTransitions.Count > 0)
        {
            yield return Warning(
                NoteCode.RoughPosterior,
                $"The posterior of the effects was hard to sample, so bands are rough, for the moves: "
                    + $"{Words.List(roughTransitions, MaxNamesListed)}."
            );
        }

        if (coarseStates.Count > 0)
        {
            yield return Warning(
                NoteCode.CoarseStep,
                $"Many stays end within a step or two, so the bands of effects may be too narrow. "
                    + $"A smaller {Option.Step} helps, if the times allow it. This concerns: {Words.List(coarseStates, MaxNamesListed)}."
            );
        }
    }
}
