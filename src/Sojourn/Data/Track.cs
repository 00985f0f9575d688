namespace Sojourn.Data;

/// <summary>One subject's rows in order: their raw times, and their values row after row.</summary>
internal sealed record Track(string Id, double[] Times, double[] Values);
