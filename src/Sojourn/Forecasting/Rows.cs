namespace Sojourn;

/// <summary>The probability of being in a state at a time.</summary>
/// <param name="Time">The time from the start, in the data's unit.</param>
/// <param name="State">The state.</param>
/// <param name="Mean">The posterior mean, which is the predictive probability.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean; 0 where that is exact.</param>
public sealed record ForecastRow(double Time, string State, double Mean, double Lower, double Upper, double Mcse);

/// <summary>The share of simulated paths in a state at a time. Paths give no credible band.</summary>
/// <param name="Time">The time from the start, in the data's unit.</param>
/// <param name="State">The state.</param>
/// <param name="Mean">The share, which estimates the predictive probability.</param>
/// <param name="Mcse">Its binomial standard error.</param>
public sealed record PathShareRow(double Time, string State, double Mean, double Mcse);

/// <summary>The probability that a stay in one state leads, in the end, to another.</summary>
/// <param name="From">The state left.</param>
/// <param name="To">The state entered.</param>
/// <param name="Count">How many such moves the data hold.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record TransitionRow(string From, string To, double Count, double Mean, double Lower, double Upper);

/// <summary>The law of the length of stay, at one step.</summary>
/// <param name="State">The state.</param>
/// <param name="Time">The age of the stay, in the data's unit.</param>
/// <param name="AtRisk">The stays of the data that were seen at this step.</param>
/// <param name="Ended">Those of them that ended there.</param>
/// <param name="Hazard">The predictive probability that a stay that reaches this step ends there.</param>
/// <param name="Survival">The predictive probability that a stay outlasts it.</param>
/// <param name="Lower">The lower end of the survival's credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record HoldingRow(string State, double Time, double AtRisk, double Ended, double Hazard, double Survival, double Lower, double Upper);

/// <summary>The probability that a stay has ended by some age, and in a given way.</summary>
/// <param name="State">The state.</param>
/// <param name="Time">The age, in the data's unit.</param>
/// <param name="Next">The state that follows.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record ExitRow(string State, double Time, string Next, double Mean, double Lower, double Upper);

/// <summary>What was learned of one state, in brief.</summary>
/// <param name="State">The state.</param>
/// <param name="Stays">How many stays in it the data hold.</param>
/// <param name="OpenStays">How many of those had not ended.</param>
/// <param name="TypicalStay">The predictive median length in the data's unit; null for an absorbing state or one far beyond the data.</param>
/// <param name="Exits">Where stays lead in the end, the likeliest first. Empty for an absorbing state.</param>
public sealed record StateSummary(string State, double Stays, double OpenStays, double? TypicalStay, IReadOnlyList<(string Next, double Probability)> Exits);
