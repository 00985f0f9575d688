namespace Sojourn;

/// <summary>One parameter of a hidden state's emission distribution, which is the distribution of what is observed in it.</summary>
/// <param name="State">The hidden state.</param>
/// <param name="Parameter">The parameter's name, such as "mean of vibration".</param>
/// <param name="Mean">Its posterior mean.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record EmissionRow(string State, string Parameter, double Mean, double Lower, double Upper);
