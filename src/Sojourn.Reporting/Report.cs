using Sojourn.Diagnostics;
using Sojourn.Reporting.Sections;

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

    /// <summary>The states in which the thing works. With any, there is a section on reliability.</summary>
    public IReadOnlyList<string> Up { get; init; } = [];

    /// <summary>The bands' level, the draws and the seed.</summary>
    public DrawOptions Draws { get; init; } = new();

    /// <summary>How notes and verdicts name options. The command names its flags.</summary>
    internal Func<OptionMention, string> NameOption { get; init; } = mention => mention.InCSharp();
}

/// <summary>All that applies to a model, on one page.</summary>
public static class Report
{
    /// <summary>The page, which has no scripts and needs no network. What needs the rows of data is left out for a saved model.</summary>
    /// <exception cref="SojournException">A state or subject in the options is unknown.</exception>
    public static string Html(SemiMarkovModel model, ReportOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var page = new Page(model, options ?? new(), cancellation);
        SeriesSection.Add(page);

        // Regimes never return, so there is nothing to say of each as a state.
        if (model.Model.Traits.HasFixedStates)
        {
            Overview.Add(page);
            Outlook.Add(page);
            EffectsSection.Add(page);
            StateSections.Add(page);
            CheckSection.Add(page);
        }

        return page.ToHtml();
    }
}
