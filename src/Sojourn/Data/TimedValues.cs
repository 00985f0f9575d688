namespace Sojourn;

/// <summary>The values of some columns from a time on: one row of a series or of a scenario.</summary>
/// <param name="Time">When they take effect. They act on the transitions of that time, and hold until later ones replace them.</param>
/// <param name="Values">Each value, by the name of its column. Null leaves the one before it in force.</param>
public sealed record TimedValues(Moment Time, IReadOnlyDictionary<string, object?> Values)
{
    /// <summary>In a scenario, the subject that the row is about; or null if it is about all.</summary>
    public string? Subject { get; init; }
}
