using Sojourn.IO;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>How groups borrow from one another.</summary>
public class GroupTests
{
    /// <summary>Twelve ordinary sites with mean stays of 8 to 12.4 steps, and a large and a small one whose stays average 25.</summary>
    private static readonly Lazy<SemiMarkovModel> UnequalSites = new(FitUnequalSites);

    /// <summary>Twelve sites of 200 stays. Every other one is treated, which has no effect.</summary>
    private static readonly SimulatedStay[] TrialStays = SimulateTrial();
    private static readonly Lazy<SemiMarkovModel> Trial = new(() => SimulatedStays.Fit(TrialStays, BySiteWithX));

    private static ReadOptions BySiteWithX => new() { By = "site", Covariates = ["x"] };

    /// <summary>Expected: the generator's exponential survival.</summary>
    [Fact]
    public void A_large_group_follows_its_own_stays() => Near(Math.Exp(-10 / 25.0), SurvivalAt10("large").Survival, 0.03);

    /// <summary>Expected: between an ordinary site's survival, and the 1 that its own three stays suggest.</summary>
    [Fact]
    public void A_small_group_borrows_from_the_others() =>
        Assert.InRange(SurvivalAt10("small").Survival, SurvivalAt10("s5").Survival + 0.03, 0.8);

    [Fact]
    public void An_unseen_group_has_a_wide_band()
    {
        HoldingRow unseen = SurvivalAt10("new");
        HoldingRow seen = SurvivalAt10("s5");

        Assert.True(unseen.Upper - unseen.Lower > 2 * (seen.Upper - seen.Lower));
    }

    [Fact]
    public void An_unseen_group_brings_a_warning() =>
        Assert.Contains(UnequalSites.Value.Group("new").Notes, note => note.IsWarning && note.Text.Contains("No group 'new'"));

    /// <summary>
    /// Expected: two sets of six sites, whose log rates have a standard deviation of 0.5, differ with a standard error of 0.29.
    /// </summary>
    [Fact]
    public void A_treatment_given_by_site_is_known_only_as_well_as_the_sites_allow()
    {
        EffectRow effect = Trial.Value.Effects()[0];

        double standardError = (effect.Upper - effect.Lower) / 3.92;
        Assert.InRange(standardError, 0.2, 0.35);
    }

    /// <summary>Expected: a geometric fit to the site's own 200 stays, whose band is 0.09 wide.</summary>
    [Fact]
    public void Doubt_about_a_treatment_does_not_widen_a_sites_own_band()
    {
        double meanStay = TrialStays.Where(stay => stay.Site == "5").Average(stay => stay.Duration);

        HoldingRow site = Trial.Value.Given(("site", 5), ("x", 1)).Holding(20)[^1];

        Assert.InRange(Math.Pow(1 - (1 / meanStay), 20), site.Lower, site.Upper);
        Assert.InRange(site.Upper - site.Lower, 0.07, 0.16);
    }

    /// <summary>Expected: the share of the stays that had ended by then, for none is open.</summary>
    [Fact]
    public void An_average_over_many_groups_keeps_the_spread_of_covariates_within_them()
    {
        SimulatedStay[] stays = SimulatedStays.Exponential(2100, rate: 0.02);
        double ended = (double)stays.Count(stay => stay.Duration <= 100) / stays.Length;

        Answer<ForecastRow> forecast = SimulatedStays.Fit(stays, BySiteWithX).Forecast(horizon: 100, options: new() { Draws = 64 });

        Near(ended, forecast[^1].Mean, 0.02);
    }

    private static HoldingRow SurvivalAt10(string site) => UnequalSites.Value.Group(site).Holding(10)[9];

    private static SemiMarkovModel FitUnequalSites()
    {
        var random = new Random(2);
        var stays = new List<SimulatedStay>();
        void AddSite(string site, int count, Func<double> duration)
        {
            for (int i = 0; i < count; i++)
            {
                stays.Add(new SimulatedStay($"{site}-{i}", duration(), Site: site));
            }
        }

        double DrawDuration(double mean) => Math.Ceiling(-mean * Math.Log(random.NextDouble()));

        for (int site = 0; site < 12; site++)
        {
            double mean = 8 + (0.4 * site);
            AddSite($"s{site}", 100, () => DrawDuration(mean));
        }

        AddSite("large", 3000, () => DrawDuration(25));
        AddSite("small", 3, () => 25);
        return SimulatedStays.Fit(stays, new ReadOptions { By = "site" });
    }

    /// <summary>Each log rate is that of one untreated and one treated site. The treatment is the covariate x.</summary>
    private static SimulatedStay[] SimulateTrial()
    {
        const int Sites = 12;
        double[] logRates = [-0.7, -0.4, -0.1, 0.1, 0.4, 0.7];
        var random = new Random(3);
        var stays = new SimulatedStay[Sites * 200];
        for (int id = 0; id < stays.Length; id++)
        {
            int site = id % Sites;
            double duration = Math.Ceiling(-30 * Math.Log(random.NextDouble()) / Math.Exp(logRates[site / 2]));
            stays[id] = new SimulatedStay($"{id}", duration, X: site % 2, Site: $"{site}");
        }

        return stays;
    }
}
