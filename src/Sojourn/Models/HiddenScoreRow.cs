namespace Sojourn;

/// <summary>How well a number of hidden states forecasts rows that were held out of the fit.</summary>
/// <param name="States">The number of hidden states.</param>
/// <param name="Loss">The mean negative log density of a held-out row, given the rows before it. Lower is better.</param>
/// <param name="Difference">This loss minus the lowest.</param>
/// <param name="Se">The standard error of that difference.</param>
public sealed record HiddenScoreRow(int States, double Loss, double Difference, double Se);
