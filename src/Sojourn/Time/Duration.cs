using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>A length of time. A plain number or a <see cref="TimeSpan"/> converts to it.</summary>
/// <param name="Value">How many units.</param>
/// <param name="Unit">Which unit.</param>
public readonly record struct Duration(double Value, TimeUnit Unit = TimeUnit.None)
{
    // These three tables are indexed by TimeUnit.
    private static readonly string[] Symbols = ["", "s", "min", "h", "d", "w", "mo", "y"];
    private static readonly string[] Nouns = ["", "second", "minute", "hour", "day", "week", "month", "year"];
    private static readonly double[] UnitSeconds = [double.NaN, 1, 60, 3600, 86_400, 604_800, 2_629_746, 31_556_952];

    /// <summary>The length in seconds, with months and years at their Gregorian average. It is NaN where there is no unit.</summary>
    internal double Seconds => Value * UnitSeconds[(int)Unit];

    /// <summary>The unit's name, such as "day". It is empty where there is no unit.</summary>
    internal string Noun => Nouns[(int)Unit];

    /// <summary>A length in the data's own unit.</summary>
    public static implicit operator Duration(double value) => new(value);

    /// <summary>The same length in the largest unit, up to days, in which it is a whole number.</summary>
    public static implicit operator Duration(TimeSpan span)
    {
        if (span.Ticks % TimeSpan.TicksPerDay == 0)
        {
            return new Duration(span.TotalDays, TimeUnit.Day);
        }

        if (span.Ticks % TimeSpan.TicksPerHour == 0)
        {
            return new Duration(span.TotalHours, TimeUnit.Hour);
        }

        if (span.Ticks % TimeSpan.TicksPerMinute == 0)
        {
            return new Duration(span.TotalMinutes, TimeUnit.Minute);
        }

        return new Duration(span.TotalSeconds, TimeUnit.Second);
    }

    /// <summary>Reads a length such as <c>2.5</c>, <c>30d</c>, <c>12h</c>, <c>3 months</c> or <c>day</c>.</summary>
    /// <exception cref="SojournException">The text is no length of time.</exception>
    public static Duration Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (ParseOrNull(text.Trim()) is not Duration length)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"{Words.Quote(text)} is no length of time. "
                    + $"Write a number such as 30 or 0.5; for dates a unit may follow: s, min, h, d, w, mo or y."
            );
        }

        return length;
    }

    /// <summary>The form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Value.ToString("R", CultureInfo.InvariantCulture) + Symbols[(int)Unit];

    /// <summary>The unit with this <see cref="Noun"/>, or null if there is none.</summary>
    internal static TimeUnit? UnitCalled(string? noun)
    {
        int index = Array.IndexOf(Nouns, noun?.ToLowerInvariant());
        return index > (int)TimeUnit.None ? (TimeUnit)index : null;
    }

    /// <summary>This length as a number of the given unit.</summary>
    internal double In(TimeUnit unit) => unit == Unit ? Value : Seconds / UnitSeconds[(int)unit];

    internal static Duration? ParseOrNull(string text)
    {
        int unitStart = text.Length;
        while (unitStart > 0 && char.IsAsciiLetter(text[unitStart - 1]))
        {
            unitStart--;
        }

        if (ParseUnit(text[unitStart..].ToLowerInvariant()) is not TimeUnit unit)
        {
            return null;
        }

        // A unit alone, such as "day", means one of it.
        if (unitStart == 0 && unit != TimeUnit.None)
        {
            return new Duration(1, unit);
        }

        bool isNumber = double.TryParse(text[..unitStart], NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? new Duration(value, unit) : null;
    }

    /// <summary>Reads a unit's symbol, or its noun in the singular or the plural.</summary>
    private static TimeUnit? ParseUnit(string word)
    {
        int index = Array.IndexOf(Symbols, word);
        if (index >= 0)
        {
            return (TimeUnit)index;
        }

        return UnitCalled(word.EndsWith('s') ? word[..^1] : word);
    }
}
