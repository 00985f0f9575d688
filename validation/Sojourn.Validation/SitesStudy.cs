using MathNet.Numerics.Distributions;
using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// A treatment that is given to whole sites, every second one, while the sites also differ among themselves. The credible intervals
/// should hold the treatment's effect and one site's survival.
/// </summary>
internal static class SitesStudy
{
    private const int Replicates = 200;
    private const int Sites = 12;
    private const int StaysPerSite = 100;

    /// <summary>The treatment's log hazard ratio.</summary>
    private const double TreatmentEffect = 0.3;

    /// <summary>The standard deviation of the sites' own log hazard ratios.</summary>
    private const double SiteSpread = 0.5;

    /// <summary>The step at which the first site's survival is checked.</summary>
    private const int CheckedStep = 10;

    // The target.
    private const double MinCoverage = 0.9;
    private const double MaxCoverage = 0.99;

    public static bool Run()
    {
        Result[] results = Replication.Run(Replicates, replicate => RunOnce(new Random(replicate)));
        double effectCoverage = results.Share(result => result.CoversEffect);
        double survivalCoverage = results.Share(result => result.CoversSurvival);

        WriteHeader("Coverage of the effect", "Of one site's survival");
        WriteRow(Percent(effectCoverage), Percent(survivalCoverage));
        return effectCoverage.IsWithin(MinCoverage, MaxCoverage) && survivalCoverage.IsWithin(MinCoverage, MaxCoverage);
    }

    private static Result RunOnce(Random random)
    {
        var truths = new TrueDistribution[Sites];
        for (int site = 0; site < Sites; site++)
        {
            double logHazardRatio = Normal.Sample(random, TreatmentEffect * TreatmentOf(site), SiteSpread);
            truths[site] = TrueDistribution.TwoHumped.WithLogHazardRatio(logHazardRatio);
        }

        var rows = new StayRow[Sites * StaysPerSite];
        for (int id = 0; id < rows.Length; id++)
        {
            int site = id % Sites;
            rows[id] = StayRow.Draw(id, truths[site], random) with { Site = site, Z = TreatmentOf(site) };
        }

        SemiMarkovModel model = StayRow.Fit(rows, new ReadOptions { By = "Site", Covariates = ["Z"] });
        EffectRow effect = model.Effects(Replication.DrawOnOneThread)[0];
        HoldingRow firstSite = model.Given(("Site", 0), ("Z", TreatmentOf(0))).Holding(CheckedStep, Replication.DrawOnOneThread)[^1];
        return new Result(
            CoversEffect: TreatmentEffect.IsWithin(effect.Lower, effect.Upper),
            CoversSurvival: truths[0].Survival(CheckedStep).IsWithin(firstSite.Lower, firstSite.Upper)
        );
    }

    private static int TreatmentOf(int site) => site % 2;

    private sealed record Result(bool CoversEffect, bool CoversSurvival);
}
