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
            .. view.Design.Covariates.SelectMany(OnCovariate),
            .. OnCollinearity(view.Design),
            .. OnEffects(structure.States, view),
        ];
    }

    /// <summary>For a given group that the data do not have.</summary>
    public static Note UnseenGroup(string group, string[] known) =>
        Warning(
            NoteCode.UnseenGroup,
            $"No group {Words.Quote(group)} was seen, so it gets the law that the groups share, with wider bands."
                + $"{Words.Suggest(group, known)}"
        );

    /// <summary>For a given value outside the range of a numeric covariate. The name and the value are as the user wrote them.</summary>
    public static Note Extrapolation(string name, string value, Covariate covariate) =>
        Warning(
            NoteCode.Extrapolation,
            $"{name} {value} lies outside the data, which run from {Words.Rounded(covariate.Min)} to {Words.Rounded(covariate.Max)}. "
                + $"The answer assumes that its effect goes on in the same way."
        );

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

    private static IEnumerable<Note> OnCovariate(Covariate covariate)
    {
        string name = Words.Quote(covariate.Name);
        if (covariate.MissingStays > 0)
        {
            yield return Warning(
                NoteCode.MissingCovariate,
                $"{name} is missing for {Words.Count(Math.Round(covariate.MissingStays, 2), "stay")}. "
                    + $"They are taken to have its average value, which weakens its effect."
            );
        }

        if (covariate.HasOutlier)
        {
            yield return Warning(
                NoteCode.OutlyingCovariate,
                $"{name} has a value more than ten standard deviations from its mean, which may decide its effect alone. "
                    + $"Is it mistyped, or a code for missing ({Option.Missing})?"
            );
        }

        if (covariate.Terms.Length == 0)
        {
            yield return Warning(
                NoteCode.ConstantCovariate,
                $"{name} is the same for every stay, so it can have no effect and was left out."
            );
        }
    }

    private static IEnumerable<Note> OnCollinearity(Design design)
    {
        if (design.FirstCollinearTerm() is Term term)
        {
            yield return Warning(
                NoteCode.CollinearCovariates,
                $"{Words.Quote(term.Name)} can be worked out from the covariates before it, so the data cannot tell their effects apart. "
                    + $"Forecasts are sound; to read the effects, leave one out."
            );
        }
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
