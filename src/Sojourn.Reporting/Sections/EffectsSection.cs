using Sojourn.Models;
using Sojourn.Reporting.Drawing;
using Sojourn.Reporting.Figures;
using Sojourn.Reporting.Pages;
using Sojourn.Wording;

namespace Sojourn.Reporting.Sections;

/// <summary>The effects of covariates and groups, as a forest plot for each transition.</summary>
internal static class EffectsSection
{
    private const int MaxPlots = 12;
    private const int MaxEffectsInPlot = 25;
    private const int MaxEffectsListed = 2000;

    /// <summary>Any groups are then compared from the outset and up to the horizon of the main forecast.</summary>
    public static void Add(Page page, Outset outset, double horizon)
    {
        if (page.Model.Covariates is not ICovariates covariates)
        {
            return;
        }

        Answer<EffectRow> perUnit = page.Model.Effects(page.Draws, page.Cancellation);
        if (perUnit.Count == 0)
        {
            return;
        }

        EffectRow[] effects = covariates.PerRoundAmount(perUnit);
        page.Findings.Add(DescribeClearest(page, effects.MaxBy(Clarity)!));
        page.Body.StartSection(
            "effects",
            "What makes a difference",
            "How much each factor multiplies the rate of a move (its hazard ratio). "
                + "Right of 1, the move comes sooner; a bar that crosses 1 is no clear effect. "
                + "A level is set beside the first in alphabetical order. These are associations, not proven causes."
        );
        AddPlots(page, effects);
        AddNumbers(page, effects);
        GroupsSection.Add(page, outset, horizon);
    }

    /// <summary>How far an effect is from none, in widths of its band.</summary>
    private static double Clarity(EffectRow effect) => Math.Abs(effect.Mean) / (effect.Upper - effect.Lower);

    private static string DescribeClearest(Page page, EffectRow clearest)
    {
        bool bandExcludesNoEffect = clearest.Lower > 0 || clearest.Upper < 0;
        if (!bandExcludesNoEffect)
        {
            return "No covariate or group has a clear effect on any move.";
        }

        return $"The clearest effect is that of {clearest.Covariate}, which multiplies the rate of going "
            + $"from “{clearest.From}” to “{clearest.To}” by {HazardRatio(page, clearest)}.";
    }

    private static void AddPlots(Page page, EffectRow[] effects)
    {
        string PlotOf(EffectRow[] own)
        {
            string title = $"{own[0].From} → {own[0].To}";
            return ForestPlot.ToSvg(title, [.. own.Take(MaxEffectsInPlot)], Palette.Of(page.ColourOf(own[0].To)));
        }

        IEnumerable<EffectRow[]> byTransition = effects.GroupBy(effect => (effect.From, effect.To)).Select(own => own.ToArray());
        IEnumerable<EffectRow[]> clearestFirst = byTransition.OrderByDescending(own => own.Max(Clarity));
        page.Body.AddSvgPanels(clearestFirst.Take(MaxPlots).Select(PlotOf));
    }

    private static void AddNumbers(Page page, EffectRow[] effects)
    {
        string[] CellsOf(EffectRow effect) => [effect.From, effect.To, effect.Covariate, HazardRatio(page, effect)];

        page.Body.AddNumbers(["From", "To", "Factor", "Hazard ratio"], effects.Take(MaxEffectsListed).Select(CellsOf), wordColumns: 3);
    }

    private static string HazardRatio(Page page, EffectRow effect)
    {
        static string AsRatio(double logRatio) => Words.Rounded(Math.Exp(logRatio));

        return AsRatio(effect.Mean) + page.Phrases.Band(effect.Lower, effect.Upper, AsRatio);
    }
}
