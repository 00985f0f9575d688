using Sojourn.Diagnostics;

namespace Sojourn.Reporting;

/// <summary>What a report is about.</summary>
public sealed record ReportOptions
{
    /// <summary>The page's heading.</summary>
    public string Title { get; init; } = "";

    /// <summary>Where its forecasts start.</summary>
    public Start? Start { get; init; }

    /// <summary>How far they look. By default one is chosen.</summary>
    public Duration? Horizon { get; init; }

    /// <summary>Time 0 of the census.</summary>
    public Moment? AsOf { get; init; }

    /// <summary>The states in which the system works. With any, there is a section on reliability.</summary>
    public IReadOnlyList<string> Up { get; init; } = [];

    /// <summary>The bands' level, the draws and the seed.</summary>
    public DrawOptions Draws { get; init; } = new();

    /// <summary>How notes and verdicts name options. The command names its flags.</summary>
    internal Func<OptionMention, string> NameOption { get; init; } = mention => mention.InCSharp();
}
