using Sojourn.Estimation;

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
/// <param name="Count">How many such transitions the data hold.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record TransitionRow(string From, string To, double Count, double Mean, double Lower, double Upper);

/// <summary>The distribution of the length of stay, at one step.</summary>
/// <param name="State">The state.</param>
/// <param name="Time">The age of the stay, in the data's unit.</param>
/// <param name="AtRisk">The stays of the data that were seen at this step.</param>
/// <param name="Ended">Those of them that ended there.</param>
/// <param name="Hazard">The predictive probability that a stay that reaches this step ends there.</param>
/// <param name="Survival">The predictive probability that a stay outlasts it.</param>
/// <param name="Lower">The lower end of the survival's credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record HoldingRow(
    string State,
    double Time,
    double AtRisk,
    double Ended,
    double Hazard,
    double Survival,
    double Lower,
    double Upper
);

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
/// <param name="OpenStays">How many of those had not ended. A stay in an absorbing state does not count.</param>
/// <param name="TypicalStay">
/// The predictive median length in the data's unit; null for an absorbing state, or where it lies far beyond the data.
/// </param>
/// <param name="Exits">Where stays lead in the end, the likeliest first. Empty for an absorbing state.</param>
public sealed record StateSummary(
    string State,
    double Stays,
    double OpenStays,
    double? TypicalStay,
    IReadOnlyList<(string Next, double Probability)> Exits
);

/// <summary>The probability of having reached a set of states by a time.</summary>
/// <param name="Time">The time from the start, in the data's unit.</param>
/// <param name="Mean">The posterior mean, which is the predictive probability.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean; 0 where that is exact.</param>
public sealed record ReachRow(double Time, double Mean, double Lower, double Upper, double Mcse);

/// <summary>The time by which a set of states has been reached with some probability. Null is later than the horizon, or never.</summary>
/// <param name="Quantile">The probability.</param>
/// <param name="Time">When the predictive probability gets there.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record ReachQuantileRow(double Quantile, double? Time, double? Lower, double? Upper);

/// <summary>An expected amount up to the horizon.</summary>
/// <param name="Quantity"><c>time</c> in the state, <c>visits</c> to it after time 0, its <c>value</c>, or <c>total_value</c>.</param>
/// <param name="State">The state; null for the total.</param>
/// <param name="Mean">The posterior mean.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean; 0 where that is exact.</param>
public sealed record TimeRow(string Quantity, string? State, double Mean, double Lower, double Upper, double Mcse);

/// <summary>How many subjects will be in a state at a time.</summary>
/// <param name="Time">The time from the start, in the data's unit.</param>
/// <param name="State">The state.</param>
/// <param name="Mean">The expected number.</param>
/// <param name="Lower">The lower end of the predictive interval, which holds both chance and the uncertainty of the hazards.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record CensusRow(double Time, string State, double Mean, double Lower, double Upper)
{
    /// <summary>The probability that the figure exceeds <see cref="CensusOptions.Above"/>; null where that was not asked.</summary>
    public double? ProbabilityAbove { get; init; }
}

/// <summary>A measure of reliability or of the long run. A value that does not exist is null, and one that is infinite is so.</summary>
/// <param name="Quantity">Its name, as docs/commands.md lists them.</param>
/// <param name="State">The state that it is about, if any.</param>
/// <param name="Time">The time that it is about, if any.</param>
/// <param name="Mean">The posterior mean, which an expected time may not have.</param>
/// <param name="Median">The posterior median, which is the figure to quote.</param>
/// <param name="Lower">The lower end of the credible band.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean; 0 where that is exact.</param>
public sealed record QuantityRow(
    string Quantity,
    string? State,
    double? Time,
    double? Mean,
    double? Median,
    double? Lower,
    double? Upper,
    double? Mcse
)
{
    /// <summary>For an expected time, the median share of it that lies beyond the longest stays seen, and so rests on the prior.</summary>
    public double? BeyondData { get; init; }

    internal static QuantityRow Of(string quantity, string? state, double? time, Estimate estimate, double? beyondData = null) =>
        new(
            quantity,
            state,
            time,
            Estimate.OrNull(estimate.Mean),
            Estimate.OrNull(estimate.Median),
            Estimate.OrNull(estimate.Lower),
            Estimate.OrNull(estimate.Upper),
            Estimate.OrNull(estimate.Mcse)
        )
        {
            // Two answers are matched row by row with a blank estimate, and their shares must not keep them apart.
            BeyondData = estimate == default ? null : beyondData,
        };
}
