using Sojourn.Diagnostics;

namespace Sojourn.Models.Regression;

/// <summary>What fitting a regression assumed, and what should temper trust in its effects.</summary>
internal static class RegressionNotes
{
    public static IEnumerable<Note> Of(Histories data, ModelStructure structure, CovariateView view)
    {
        var common = new FitNotes(data, structure, view.TypicalKernel);
        Message cure = $"With {Option.By} or {Option.Covariates} the fit blurs that. Compare it with one without them.";
        IEnumerable<Note> deadlines = structure
            .States.Zip(view.TypicalKernel)
            .Where(state => !state.Second.IsAbsorbing)
            .SelectMany(state => DeadlineNotes.IfBlurred(state.First, state.Second, data.Grid, cure));
        return
        [
            .. common.OnStructure(),
            .. common.OnUntimedTransitions(),
            .. deadlines,
            .. common.OnEndOfObservation(),
            .. EffectTable.Notes(view, structure.States),
        ];
    }
}
