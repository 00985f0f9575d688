namespace Sojourn;

/// <summary>The unit of a <see cref="Duration"/>.</summary>
public enum TimeUnit
{
    /// <summary>The data's own unit; for dates, the unit of the step.</summary>
    None,

    /// <summary>Written <c>s</c>.</summary>
    Second,

    /// <summary>Written <c>min</c>.</summary>
    Minute,

    /// <summary>Written <c>h</c>.</summary>
    Hour,

    /// <summary>Written <c>d</c>.</summary>
    Day,

    /// <summary>Written <c>w</c>.</summary>
    Week,

    /// <summary>A calendar month, written <c>mo</c>.</summary>
    Month,

    /// <summary>A calendar year, written <c>y</c>.</summary>
    Year,
}
