namespace Sojourn;

/// <summary>How one term of the context shifts the hazard of a transition, at one of its values.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Term">The term, such as <c>weekday</c> or <c>clock</c>. docs/context.md lists them.</param>
/// <param name="At">The value, such as <c>Sat</c> or <c>120</c>.</param>
/// <param name="Mean">The posterior mean of the log hazard ratio, relative to the term's average over the values shown.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record ContextRow(string From, string To, string Term, string At, double Mean, double Lower, double Upper);
