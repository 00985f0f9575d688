namespace Sojourn;

/// <summary>One state at one step of a series.</summary>
/// <param name="Subject">Whose series it is; empty where the data have no ids.</param>
/// <param name="Time">The step's time.</param>
/// <param name="State">The state.</param>
/// <param name="Probability">The posterior probability of being in that state at this step.</param>
/// <param name="Change">The probability that a new stay, in any state, begins at this step. It is 0 at the first step.</param>
/// <param name="Likeliest">The state at this step on the most likely whole path.</param>
public sealed record DecodedRow(string Subject, Moment Time, string State, double Probability, double Change, string Likeliest);
