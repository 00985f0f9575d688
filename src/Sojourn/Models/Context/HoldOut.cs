using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// Tests the terms of the date on the latest part of the data, when they are fitted on the rest. The marginal likelihood takes the stays
/// of one batch of work for independent evidence, and so may favour a season that is only a few batches.
/// </summary>
internal static class HoldOut
{
    private const double ShareHeldOut = 0.25;

    /// <returns>Whether a term was dropped.</returns>
    public static bool DropMisleading(StateDesign design, PenalisedFit fit, TransitionLikelihood likelihood)
    {
        if (design.Date?.Terms is not DateTerms dates)
        {
            return false;
        }

        IEnumerable<PenalisedTerm> terms = dates.Cycles.Values.Append(dates.Drift).OfType<PenalisedTerm>();
        TermScale[] onTrial = [.. terms.Select(fit.ScaleOf).Where(scale => scale is { IsUsed: true, Term.Prior.MinEvidence: not null })];
        if (onTrial.Length == 0)
        {
            return false;
        }

        int firstHeldOut = dates.PeriodCount - (int)Math.Ceiling(ShareHeldOut * dates.PeriodCount);
        TransitionLikelihood early = likelihood.UpTo(dates.LastCellOf(firstHeldOut - 1));
        early.MoveTo(fit.Coefficients);
        var quadratic = new Quadratic(fit.Coefficients, early.Gradient(), early.Information());

        double best = HeldOutLogLikelihood();
        foreach (TermScale scale in onTrial)
        {
            scale.IsUsed = false;
            double without = HeldOutLogLikelihood();
            scale.IsUsed = without < best;
            best = Math.Max(best, without);
        }

        return Array.Exists(onTrial, scale => !scale.IsUsed);

        double HeldOutLogLikelihood()
        {
            double[] coefficients = new GaussianPosterior(quadratic, fit.Scales).Mean;
            if (dates.Shocks is PenalisedTerm shocks && fit.ScaleOf(shocks) is { IsUsed: true } spread)
            {
                // A shock that is still to come multiplies the hazard by exp(τ²/2) on average.
                coefficients.AsSpan((shocks.First + firstHeldOut)..(shocks.First + shocks.Count)).Fill(spread.Scale * spread.Scale / 2);
            }

            return likelihood.MoveTo(coefficients) - early.MoveTo(coefficients);
        }
    }
}
