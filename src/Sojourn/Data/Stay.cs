namespace Sojourn;

/// <summary>One visit to a state.</summary>
/// <param name="State">The state visited.</param>
/// <param name="Steps">Its length. An open stay lasts longer than this. With an unknown start, it is the part that was seen.</param>
/// <param name="Next">The state that followed, or null where observation ended first and the stay is open (right-censored).</param>
public readonly record struct Stay(string State, int Steps, string? Next = null)
{
    /// <summary>Whose stay it is.</summary>
    public string? Subject { get; init; }

    /// <summary>The stay's age in steps when it was first seen. The stay is at risk only at later steps (left truncation).</summary>
    public int Entry { get; init; }

    /// <summary>Whether it began at an unknown time. It then tells where it led but not how long it was.</summary>
    public bool UnknownStart { get; init; }
}
