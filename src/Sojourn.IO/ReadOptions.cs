namespace Sojourn.IO;

/// <summary>What one row of a table is. docs/data.md has an example of each.</summary>
public enum Layout
{
    /// <summary>A state entered, or seen again, at a time.</summary>
    Events,

    /// <summary>One step.</summary>
    Sequence,
}

/// <summary>How a table is read. What is left out is detected, and a note says what was assumed.</summary>
public sealed record ReadOptions : HistoryOptions
{
    /// <summary>Options that leave everything to be detected.</summary>
    public ReadOptions()
    {
    }

    internal ReadOptions(HistoryOptions rules)
        : base(rules)
    {
    }

    /// <summary>What a row is.</summary>
    public Layout? Layout { get; init; }

    /// <summary>The column that tells subjects apart. Empty says that there is none.</summary>
    public string? Id { get; init; }

    /// <summary>The column of times.</summary>
    public string? Time { get; init; }

    /// <summary>The column of states.</summary>
    public string? State { get; init; }

    /// <summary>The character between cells.</summary>
    public char? Delimiter { get; init; }

    /// <summary>Whether the decimal mark is a comma, where the numbers themselves do not settle it.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of a text file's encoding, where it is not Unicode or Western.</summary>
    public string? Encoding { get; init; }

    /// <summary>Told the share of each file that has been read.</summary>
    public IProgress<double>? Progress { get; init; }
}
