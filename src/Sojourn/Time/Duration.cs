using System.Globalization;
using Sojourn.Wording;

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

/// <summary>A length of time. A plain number or a <see cref="TimeSpan"/> converts to it.</summary>
/// <param name="Value">How many units.</param>
/// <param name="Unit">Which unit.</param>
public readonly record struct Duration(double Value, TimeUnit Unit = TimeUnit.None)
{
    private static readonly string[] Symbols = ["", "s", "min", "h", "d", "w", "mo", "y"];
    private static readonly string[] Nouns = ["", "second", "minute", "hour", "day", "week", "month", "year"];
    private static readonly double[] UnitSeconds = [double.NaN, 1, 60, 3600, 86400, 604800, 2629746, 31556952];

    /// <summary>The length in seconds, with months and years at their Gregorian average.</summary>
    internal double Seconds => Value * UnitSeconds[(int)Unit];

    /// <summary>"day", or nothing where there is no unit.</summary>
    internal string Noun => Nouns[(int)Unit];

    /// <summary>A length in the data's own unit.</summary>
    public static implicit operator Duration(double value) => new(value);

    /// <summary>The same length in the largest unit, up to days, in which it is a whole number.</summary>
    public static implicit operator Duration(TimeSpan span) =>
        span.Ticks % TimeSpan.TicksPerDay == 0 ? new(span.TotalDays, TimeUnit.Day)
        : span.Ticks % TimeSpan.TicksPerHour == 0 ? new(span.TotalHours, TimeUnit.Hour)
        : span.Ticks % TimeSpan.TicksPerMinute == 0 ? new(span.TotalMinutes, TimeUnit.Minute)
        : new(span.TotalSeconds, TimeUnit.Second);

    /// <summary>Reads a length such as <c>2.5</c>, <c>30d</c>, <c>12h</c>, <c>3 months</c> or <c>day</c>.</summary>
    /// <exception cref="SojournException">The text is no length of time.</exception>
    public static Duration Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string trimmed = text.Trim();
        int split = trimmed.Length;
        while (split > 0 && char.IsAsciiLetter(trimmed[split - 1]))
        {
            split--;
        }

        string word = trimmed[split..].ToLowerInvariant();
        int unit = Math.Max(Array.IndexOf(Symbols, word), word.Length > 1 ? Array.IndexOf(Nouns, word.TrimEnd('s')) : -1);
        double value = 1;
        bool isNumber =
            split == 0 ? unit > 0 : double.TryParse(trimmed[..split], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        return unit >= 0 && isNumber && double.IsFinite(value)
            ? new Duration(value, (TimeUnit)unit)
            : throw new SojournException(
                $"{Words.Quote(text)} is no length of time. Write a number such as 30 or 0.5; for dates a unit may follow: s, min, h, d, w, mo or y."
            );
    }

    /// <summary>How many of a unit this length is.</summary>
    internal double In(TimeUnit unit) => unit == Unit ? Value : Seconds / UnitSeconds[(int)unit];

    /// <summary>The unit with this <see cref="Noun"/>, if any.</summary>
    internal static TimeUnit? UnitCalled(string? noun) =>
        Array.IndexOf(Nouns, noun?.ToLowerInvariant()) is > 0 and int unit ? (TimeUnit)unit : null;

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Value.ToString("R", CultureInfo.InvariantCulture) + Symbols[(int)Unit];
}
