namespace Sojourn;

/// <summary>The forecast of one future observation.</summary>
/// <param name="Time">The time from the start of the forecast.</param>
/// <param name="Column">What is observed. A column of names has a row for each name, such as <c>reading=high</c>.</param>
/// <param name="Mean">The expected value; for a name, its probability.</param>
/// <param name="Lower">The lower end of the predictive interval; for a name, that of the credible band of its probability.</param>
/// <param name="Upper">The upper end.</param>
public sealed record ObservationRow(double Time, string Column, double Mean, double Lower, double Upper);
