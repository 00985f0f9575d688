namespace Sojourn.Time;

/// <summary>How the rows of a source give their times.</summary>
internal enum TimeKind
{
    /// <summary>They give none. Rows are steps, so the step's length is only a label.</summary>
    None,

    /// <summary>As plain numbers, in the data's own unit.</summary>
    Number,

    /// <summary>As dates, which are held as seconds since 1970 began.</summary>
    Date,

    /// <summary>Only as lengths that say their units, such as 02:30:00. They are held in the unit of the step.</summary>
    Length,
}
