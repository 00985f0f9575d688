using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>The scales, on the log hazard, around which each term's τ is learned or at which it is fixed.</summary>
internal static class Priors
{
    /// <summary>A term that was only offered is kept if the data favour it by this much, in logs. Each one slows forecasts.</summary>
    public const double MinEvidenceOfOffered = 1;

    // The baseline, around the state's constant hazard. The slope's scale is that of the plain model's log shape.
    public static readonly TermPrior Level = TermPrior.Fixed(3);
    public static readonly TermPrior Slope = TermPrior.Fixed(0.75);
    public static readonly TermPrior Bends = new(0.1) { HasHeavyTails = true };
    public static readonly TermPrior UnknownStart = TermPrior.Fixed(1);

    /// <summary>Each rung's own departure from the smooth curve around it, which is kept if the data favour it at all.</summary>
    public static readonly TermPrior Rungs = new(0.05) { HasHeavyTails = true, MinEvidence = 0 };

    public static readonly TermPrior Deadline = TermPrior.Fixed(3);

    public static readonly TermPrior Covariates = new(0.2) { HasHeavyTails = true };
    public static readonly TermPrior Curve = new(0.07);
    public static readonly TermPrior Groups = new(0.3);

    /// <summary>Wide, or drift would absorb a series, and a stress test would show nothing.</summary>
    public static readonly TermPrior Series = TermPrior.Fixed(1);

    /// <summary>Wide, for work may stop altogether.</summary>
    public static readonly TermPrior Holiday = TermPrior.Fixed(1.5);

    public const double ClockTrend = 0.2;
    public const double ClockBends = 0.07;
    public const double PreviousState = 0.3;
    public const double Transitions = 0.15;
    public const double Cycle = 0.15;
    public const double Drift = 0.05;
    public const double Shocks = 0.05;
}
