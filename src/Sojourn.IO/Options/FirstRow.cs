namespace Sojourn.IO.Options;

/// <summary>Where a new subject without any history stands.</summary>
/// <param name="State">The state in which all of a model's subjects began.</param>
/// <param name="Time">The raw time at which it enters that state.</param>
internal sealed record FirstRow(string State, double Time);
