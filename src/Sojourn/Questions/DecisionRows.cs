namespace Sojourn;

/// <summary>The probability that a subject that is now in one state will be in another at the horizon.</summary>
/// <param name="From">The state now.</param>
/// <param name="To">The state then.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean; 0 where that is exact.</param>
public sealed record MatrixRow(string From, string To, double Mean, double Lower, double Upper, double Mcse);

/// <summary>The long-run cost per unit of time if stays are ended on purpose at an age.</summary>
/// <param name="Age">That age, in the data's unit. It is infinite in the row for never.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="ProbabilityBest">The share of the draws in which this row is the cheapest.</param>
public sealed record PolicyRow(double Age, double Mean, double Lower, double Upper, double ProbabilityBest);
