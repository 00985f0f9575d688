namespace Sojourn;

/// <summary>A rule that ends stays on purpose once they reach an age, such as preventive replacement, and what everything costs.</summary>
/// <param name="In">The state whose stays are ended.</param>
/// <param name="Move">
/// The state to which they are moved. The rule replaces the data's transitions to it. Where none was seen, it may be the state in which a
/// renewed subject starts, <paramref name="In"/> included.
/// </param>
/// <param name="Costs">The cost of each transition, the planned one included, and of time in each state. There is no discount.</param>
public sealed record PolicyOptions(string In, string Move, Values Costs)
{
    /// <summary>The ages to compare. By default up to 50 round ones.</summary>
    public IReadOnlyList<Duration> Ages { get; init; } = [];

    /// <summary>The oldest of those round ages. By default it is chosen from the stays.</summary>
    public Duration? Horizon { get; init; }
}
