namespace Sojourn;

/// <summary>One state at one step of a series.</summary>
/// <param name="Subject">Whose series; empty where the data have no ids.</param>
/// <param name="Time">The step's time.</param>
/// <param name="State">The state.</param>
/// <param name="Probability">The probability of being in it then.</param>
/// <param name="Change">The probability that a new stay, in any state, begins then. It is 0 at the first step.</param>
/// <param name="Likeliest">The state of the most likely path then.</param>
public sealed record DecodedRow(string Subject, Moment Time, string State, double Probability, double Change, string Likeliest);

/// <summary>One parameter of how a hidden state shows itself, with its credible band.</summary>
public sealed record EmissionRow(string State, string Parameter, double Mean, double Lower, double Upper);

/// <summary>A future observation, with a predictive interval; for a name, its probability with a credible band.</summary>
public sealed record ObservationRow(double Time, string Column, double Mean, double Lower, double Upper);

/// <summary>The held-out loss per row of a number of hidden states, and its difference from the lowest with a standard error.</summary>
public sealed record HiddenScoreRow(int States, double Loss, double Difference, double Se);
