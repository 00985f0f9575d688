using Sojourn.Reporting.Pages;
using Sojourn.Reporting.Sections;

namespace Sojourn.Reporting;

/// <summary>All that applies to a model, on one page.</summary>
public static class Report
{
    /// <summary>The page, which has no scripts and needs no network. What needs the rows of data is left out for a saved model.</summary>
    /// <exception cref="SojournException">A state or subject in the options is unknown.</exception>
    public static string Html(SemiMarkovModel model, ReportOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var page = new Page(model, options ?? new(), cancellation);

        // Each section leaves itself out where it does not apply.
        SeriesSection.Add(page);

        // Regimes never return, so there is nothing to say of each as a state.
        if (model.Traits.HasFixedStates)
        {
            AddSectionsOnStates(page);
        }

        return PageWriter.ToHtml(page, InputDescription.Of(page));
    }

    private static void AddSectionsOnStates(Page page)
    {
        StatesSection.Add(page);
        HistoriesSection.Add(page);

        var outset = Outset.Of(page);
        double horizon = ForecastSection.Add(page, outset);
        CensusSection.Add(page);
        ReliabilitySection.Add(page, outset);
        LongRunSection.Add(page, outset);
        EffectsSection.Add(page, outset, horizon);

        StaysSection.Add(page);
        CheckSection.Add(page);
    }
}
