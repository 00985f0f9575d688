namespace Sojourn;

/// <summary>What is done about a row that cannot be read, or that contradicts its subject's other rows.</summary>
public enum BadRows
{
    /// <summary>The first such row is an error.</summary>
    Stop,

    /// <summary>Overlapping stays are trimmed, a history is cut at an absorbing state, and any other faulty subject is left out.</summary>
    Repair,

    /// <summary>Every faulty subject is left out.</summary>
    Skip,
}
