using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>Learns one transition's coefficients, their scales and the spread of subjects, one step at a time.</summary>
internal sealed class TransitionLearner
{
    /// <summary>With fewer transitions than this, no term that must earn its place could.</summary>
    private const double MinTransitionsForContext = 8;

    /// <summary>Subjects' factors slow every forecast and widen each subject's band, so they need clear evidence.</summary>
    private const double MinEvidenceOfFrailty = 2;

    /// <summary>
    /// By this step the coefficients have explained most of what they can, and the factors are tried. Coefficients that were fitted with
    /// factors from the start would favour them, for the hazard by age makes up for whatever they do.
    /// </summary>
    private const int StepThatTriesFrailty = 3;

    /// <summary>
    /// Larger shocks are batches: periods in which nearly all or nearly none move. A log-normal factor describes those badly, and hides
    /// that a stay is the likelier to be in the next batch the longer it has waited.
    /// </summary>
    private const double MaxScaleOfShocks = 1;

    private readonly StateDesign design;
    private readonly PenalisedFit fit;
    private readonly double transitions;
    private readonly bool offersFrailty;
    private FrailtySpread? frailty;
    private bool comesInBatches;
    private int steps;

    public TransitionLearner(PieceTable table, int next, double[] subjectWeights, bool offersFrailty)
    {
        design = table.Design;
        transitions = table.Pieces.Sum(piece => piece.Next == next ? piece.Weight : 0);
        double exposure = table.Pieces.Sum(piece => piece.Weight * (piece.Last - piece.Entry));

        // Half a transition keeps the offset of one that was never seen finite.
        Likelihood = new TransitionLikelihood(table, next, subjectWeights, offset: Math.Log((transitions + 0.5) / (exposure + 1)));
        fit = new PenalisedFit(design.Terms, Likelihood);
        bool isRare = transitions < MinTransitionsForContext;
        foreach (TermScale scale in fit.Scales)
        {
            scale.IsUsed = scale.Term.Count > 0 && !(isRare && scale.Term.Prior.MinEvidence is not null);
        }

        this.offersFrailty = offersFrailty && !isRare;
        Likelihood.MoveTo(fit.Coefficients);
    }

    public TransitionLikelihood Likelihood { get; }

    /// <returns>Whether the fit has settled.</returns>
    public bool Step()
    {
        bool isSettled = fit.Step();
        steps++;
        bool isTried = offersFrailty && steps == StepThatTriesFrailty;
        if (frailty is null && !isTried)
        {
            return isSettled;
        }

        FrailtySpread? before = frailty;
        SubjectTotal[] totals = before is null ? Likelihood.TotalsWithoutFrailty() : Likelihood.Totals;
        FrailtySpread improved = (before ?? FrailtySpread.Initial).Settle(totals, out double logEvidence);
        bool isKept = logEvidence >= MinEvidenceOfFrailty || design.Shared.Named.HasFlag(ContextTerms.Subject);
        SetFrailty(isKept ? improved : null);
        bool hasChanged = before is null ? isKept : !isKept || !improved.IsNear(before);
        if (hasChanged)
        {
            fit.ForgetInformation();
        }

        return isSettled && !hasChanged;
    }

    /// <summary>Drops the terms of the date that do not help to forecast. See <see cref="HoldOut"/>.</summary>
    /// <returns>Whether any was dropped.</returns>
    public bool DropMisleadingDates()
    {
        if (design.Date?.Terms is not { Drift: PenalisedTerm drift, Shocks: PenalisedTerm shocks })
        {
            return HoldOut.DropMisleading(design, fit, Likelihood);
        }

        bool hadDrift = fit.ScaleOf(drift).IsUsed;
        bool hasDropped = HoldOut.DropMisleading(design, fit, Likelihood);
        if (hadDrift && !fit.ScaleOf(drift).IsUsed)
        {
            // Change that does not last is still change, and the bands must allow for more of it.
            fit.ScaleOf(shocks).OfferAgain();
        }

        return hasDropped;
    }

    /// <summary>Drops drift and shocks if the shocks are batches.</summary>
    /// <returns>Whether they are.</returns>
    public bool DropBatches()
    {
        if (design.Date?.Terms is { Shocks.Prior.MinEvidence: not null } dates && fit.ScaleOf(dates.Shocks) is { IsUsed: true } shocks)
        {
            comesInBatches = shocks.Scale > MaxScaleOfShocks;
            shocks.IsUsed = !comesInBatches;
            fit.ScaleOf(dates.Drift!).IsUsed &= !comesInBatches;
        }

        return comesInBatches;
    }

    public TransitionPosterior Finish()
    {
        GaussianPosterior posterior = fit.Posterior();
        posterior.UpdateScales();

        // Draws around the mode expect more transitions than the mode does, by about half the effective coefficients. Taking that
        // from the level keeps the number expected at the number seen.
        double effective = posterior.Used.Sum(scale => scale.EffectiveCoefficients);
        double[] means = [.. fit.Coefficients];
        means[design.Age.Level.First] += Likelihood.Offset - Math.Log(1 + (effective / 2 / (transitions + 1)));

        DateTerms? dates = design.Date?.Terms;
        return new TransitionPosterior(
            design,
            posterior.Columns,
            [.. posterior.Columns.Select(column => means[column])],
            posterior.CovarianceFactor()
        )
        {
            Frailty = frailty,
            ComesInBatches = comesInBatches,
            GroupScale = fit.ScaleOf(design.Subject.Groups).Scale,
            Drift = DriftOf(dates?.Drift),
            Shocks = ShocksOf(dates?.Shocks),
        };
    }

    private void SetFrailty(FrailtySpread? spread)
    {
        frailty = spread;
        Likelihood.FrailtyShape = spread?.Shape;
    }

    private Innovations? DriftOf(PenalisedTerm? term)
    {
        if (term is null || fit.ScaleOf(term) is not { IsUsed: true } scale)
        {
            return null;
        }

        // The last contrast is not a step of the walk.
        return Innovations.Like(ValuesOf(term.Contrasts[..^1]), scale.Scale, scale.LogScaleError);
    }

    private Innovations? ShocksOf(PenalisedTerm? term)
    {
        if (term is null || fit.ScaleOf(term) is not { IsUsed: true } scale)
        {
            return null;
        }

        double[] past = ValuesOf(term.Contrasts);
        double[] standardised = Array.ConvertAll(past, shock => shock / scale.Scale);
        return Innovations.Like(past, scale.Scale, scale.LogScaleError) with
        {
            Persistence = Persistence.Of(standardised, reliability: scale.EffectiveCoefficients / term.Count),
        };
    }

    private double[] ValuesOf(Entry[][] contrasts) => Array.ConvertAll(contrasts, contrast => Entry.Dot(contrast, fit.Coefficients));
}
