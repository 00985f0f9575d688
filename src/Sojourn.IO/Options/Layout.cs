namespace Sojourn.IO;

/// <summary>What one row of a table is. docs/data.md gives the columns of each.</summary>
public enum Layout
{
    /// <summary>A state entered, or seen again, at a time.</summary>
    Events,

    /// <summary>One step.</summary>
    Sequence,

    /// <summary>A transition from one state to another, at a time.</summary>
    Transitions,

    /// <summary>A stay, with its start and end or its duration.</summary>
    Stays,

    /// <summary>A transition that was possible, as in the long format of R's mstate package.</summary>
    Mstate,

    /// <summary>A subject, with a column per step.</summary>
    Wide,

    /// <summary>A subject, with a column per state that holds its time of entry.</summary>
    Milestones,

    /// <summary>A number of like stays.</summary>
    Counts,

    /// <summary>A subject, with a column of times and a column of statuses for each milestone.</summary>
    Pairs,

    /// <summary>A time, with a column per subject.</summary>
    Columns,
}
