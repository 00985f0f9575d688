namespace Sojourn;

/// <summary>How a covariate or a group shifts the hazard of a transition.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Covariate">
/// A numeric covariate, whose effect is per unit; or a level such as <c>sex=M</c>, whose effect is relative to the first level in
/// sorted order.
/// </param>
/// <param name="Mean">The posterior mean of the log hazard ratio.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record EffectRow(string From, string To, string Covariate, double Mean, double Lower, double Upper);
