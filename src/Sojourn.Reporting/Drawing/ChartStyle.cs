namespace Sojourn.Reporting;

/// <summary>How a line, a band or a box is drawn.</summary>
public sealed record ChartStyle
{
    /// <summary>Its name in the legend. Without one it is left out of the legend.</summary>
    public string? Label { get; init; }

    /// <summary>Its place in a palette that is safe for colour-blind readers, from 0; null is black.</summary>
    public int? Colour { get; init; }

    /// <summary>Whether the line is dashed.</summary>
    public bool Dashed { get; init; }

    /// <summary>Whether each value holds until the next, in place of a slope between them.</summary>
    public bool Steps { get; init; }

    /// <summary>Whether it is one of many thin, pale lines.</summary>
    public bool Faint { get; init; }
}
