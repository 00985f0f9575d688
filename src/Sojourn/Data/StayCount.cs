namespace Sojourn;

/// <summary>A number of like stays: one row of the table that is sufficient for fitting.</summary>
/// <param name="State">The state visited.</param>
/// <param name="Entry">Their age in steps when first seen.</param>
/// <param name="Steps">Their length, or null where their start is unknown.</param>
/// <param name="Next">The state that followed, or null for open stays.</param>
/// <param name="Count">How many there were. Weights and a half-life make it fractional.</param>
public readonly record struct StayCount(string State, int Entry, int? Steps, string? Next, double Count);
