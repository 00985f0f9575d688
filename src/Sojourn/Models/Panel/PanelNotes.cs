using Sojourn.Covariates;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;
using Sojourn.Wording;

namespace Sojourn.Models.Panel;

/// <summary>What fitting visits assumed, and what should temper trust in the result.</summary>
internal static class PanelNotes
{
    /// <summary>The slope of log hazard on log age is known once its standard deviation is below this. The prior's is 0.75.</summary>
    private const double MaxSlopeError = 0.35;

    public static IEnumerable<Note> Of(PanelModel model) =>
        [
            .. SeriesStructure.NotesOnAbsorbingStates(model.Structure!),
            .. CovariateNotes.OnFit(model.Terms.Design),
            .. OnFirstStays(model.Terms),
            .. OnShapes(model),
            .. OnConvergence(model.Posterior),
        ];

    public static Note CovariateChanges(int subjects) =>
        new(
            NoteCode.CovariateChanges,
            $"The group or a covariate changes between the visits of {Words.Count(subjects, "subject")}, and its first value was kept. "
                + $"A covariate in {Option.Varying} is read at every visit.",
            isWarning: true
        );

    private static IEnumerable<Note> OnConvergence(PanelPosterior posterior)
    {
        if (!posterior.HasSettled)
        {
            yield return new Note(
                NoteCode.Convergence,
                $"The fit did not settle, so do not rely on the figures. List fewer moves with {Option.Allow}, use fewer covariates or, "
                    + $"without any, sample the paths with {Option.Sweeps}.",
                isWarning: true
            );
        }
    }

    private static IEnumerable<Note> OnFirstStays(PanelTerms terms)
    {
        if (terms.FirstStayUnknown)
        {
            yield return new Note(
                NoteCode.Meaning,
                $"Each first visit was taken to fall at a random time within its stay. If subjects were enrolled because a stay had just "
                    + $"begun, leave out {Option.FirstStayUnknown}."
            );
        }
    }

    private static IEnumerable<Note> OnShapes(PanelModel model)
    {
        string[] unclear = [.. model.States.Where((_, state) => !model.Kernel[state].IsAbsorbing && !IsShapeKnown(model, state))];
        if (unclear.Length > 0)
        {
            yield return new Note(
                NoteCode.UnknownShape,
                $"The visits cannot tell whether a stay in {Words.List(unclear)} grows more or less likely to end as it goes on, so its "
                    + $"shape rests on the prior. Trust answers less where they depend on the time in state, or look less than "
                    + $"{model.Grid.InWords(Math.Round(model.Terms.Scales.UsualGap))} ahead. More subjects or closer visits would tell.",
                isWarning: true
            );
        }
    }

    /// <summary>Whether the trend of the hazard between the quartiles of a stay is either precise, or clearly not level.</summary>
    private static bool IsShapeKnown(PanelModel model, int state)
    {
        PanelTerms terms = model.Terms;
        int longest = terms.Scales.Longest;
        PredictiveHazards typical = model.Kernel[state].Predictive(longest);
        int late = Math.Max(2, typical.Quantile(0.75) ?? longest);
        int early = Math.Min(typical.Quantile(0.25) ?? longest, (late + 2) / 3);
        if (longest < late)
        {
            return false;
        }

        double LogHazard(double[] point, int step)
        {
            IEnumerable<int> transitions = Enumerable.Range(terms.FirstTransition[state], terms.Exits[state].Length);
            double Of(int transition) =>
                terms.Scales.LogRates[transition] + Entry.Dot(terms.AgeRow(step), model.Posterior.BlockOf(point, transition));
            return transitions.Select(Of).Aggregate(LaneMath.LogAdd);
        }

        double run = Math.Log((late - 0.5) / (early - 0.5));
        double[] slopes = Array.ConvertAll(model.Posterior.Samples, point => (LogHazard(point, late) - LogHazard(point, early)) / run);
        double mean = slopes.Average();
        double error = Math.Sqrt(slopes.Average(slope => (slope - mean) * (slope - mean)));
        return error < MaxSlopeError || Math.Abs(mean) > 2 * error;
    }
}
