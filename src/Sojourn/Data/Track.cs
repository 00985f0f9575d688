namespace Sojourn.Data;

/// <summary>The rows of one subject in a <see cref="Series"/>, in time order.</summary>
/// <param name="Id">The subject's id, which is empty for data without ids.</param>
/// <param name="Times">The raw time of each row.</param>
/// <param name="Values">The value in each column, row after row. NaN is a missing value.</param>
internal sealed record Track(string Id, double[] Times, double[] Values);
