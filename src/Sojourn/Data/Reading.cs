namespace Sojourn.Data;

/// <summary>A subject's values of the tracked columns, from a row at which one of them changed.</summary>
/// <param name="Time">The raw time of that row.</param>
/// <param name="Values">The value of each of <see cref="Histories.TrackedColumns"/>. It is empty until a row has given one.</param>
internal readonly record struct Reading(double Time, string[] Values);
