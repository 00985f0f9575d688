namespace Sojourn.IO.Cells;

/// <summary>The parts of a <see cref="DatePattern"/>.</summary>
internal enum DateField
{
    /// <summary>Text that stands for itself.</summary>
    Literal,

    Year,
    ShortYear,
    Quarter,
    Month,
    MonthName,

    /// <summary>The week of ISO 8601.</summary>
    Week,

    Day,
    DayOfYear,

    /// <summary>The day of a <see cref="Week"/>, from 1 for Monday.</summary>
    DayOfWeek,

    /// <summary>The name of a weekday, which adds nothing to the date.</summary>
    DayName,

    Hour,
    Minute,
    Second,
    Fraction,

    /// <summary>AM or PM.</summary>
    HalfDay,

    Offset,
}
