namespace Sojourn;

/// <summary>A subject seen in a state: one row of an event log.</summary>
/// <param name="Subject">Whose history this belongs to.</param>
/// <param name="Time">When the state was entered or seen again.</param>
/// <param name="State">The state, or null where it is missing.</param>
public readonly record struct StateEvent(string Subject, Moment Time, string? State)
{
    /// <summary>
    /// The subject's values at this event, by name: one for each of <see cref="HistoryOptions.Covariates"/>, and one for
    /// <see cref="HistoryOptions.By"/>. A value is a number, a text, a Boolean or an enum's member, or null where it is missing.
    /// </summary>
    public IReadOnlyDictionary<string, object?>? Covariates { get; init; }
}
