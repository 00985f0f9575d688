namespace Sojourn;

/// <summary>One visit to a state.</summary>
/// <param name="State">The state visited.</param>
/// <param name="Steps">Its length. An open stay lasts longer than this. With an unknown start, only the part that was seen.</param>
/// <param name="Next">The state that followed, or null where observation ended first and the stay is open.</param>
public readonly record struct Stay(string State, int Steps, string? Next = null)
{
    /// <summary>Whose stay it is.</summary>
    public string? Subject { get; init; }

    /// <summary>The stay's age in steps when it was first seen. It counts only at later steps.</summary>
    public int Entry { get; init; }

    /// <summary>Whether it began at an unknown time. It then tells where it led but not how long it was.</summary>
    public bool UnknownStart { get; init; }
}

/// <summary>A number of like stays: one row of the table that is sufficient for fitting.</summary>
/// <param name="State">The state visited.</param>
/// <param name="Entry">Their age in steps when first seen.</param>
/// <param name="Steps">Their length, or null where their start is unknown.</param>
/// <param name="Next">The state that followed, or null for open stays.</param>
/// <param name="Count">How many there were. Weights and a half-life make it fractional.</param>
public readonly record struct StayCount(string State, int Entry, int? Steps, string? Next, double Count);

/// <summary>A subject seen in a state: one row of an event log.</summary>
/// <param name="Subject">Whose history this belongs to.</param>
/// <param name="Time">When the state was entered or seen again.</param>
/// <param name="State">The state, or null where it is missing.</param>
public readonly record struct StateEvent(string Subject, Moment Time, string? State);
