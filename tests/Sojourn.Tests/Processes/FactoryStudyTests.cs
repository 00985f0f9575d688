using System.Xml.Linq;
using FactoryStudy;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The paper's factory, and the sample that reruns its simulation study.</summary>
public class FactoryStudyTests(FactoryStudyTests.SmallStudy study) : IClassFixture<FactoryStudyTests.SmallStudy>
{
    /// <summary>The factory's limiting distribution, as the R package smmR gives it.</summary>
    private static readonly double[] LimitingDistribution = [0.360710, 0.599325, 0.039965];

    [Fact]
    public void A_long_forecast_reaches_the_limiting_distribution()
    {
        IEnumerable<ForecastRow> lastRows = Models.Factory.Forecast(Start.From("1"), 3000).TakeLast(3);
        AssertLimitingDistribution([.. lastRows.Select(row => row.Mean)]);
    }

    [Fact]
    public void The_samples_closed_form_gives_the_limiting_distribution() =>
        AssertLimitingDistribution([.. FactoryStudy.Factory.LimitingDistribution().Values]);

    [Fact]
    public void Only_the_beta_Stacy_distance_keeps_falling()
    {
        // A consistent estimate's distance falls by a factor of √10 when the history becomes ten times as long.
        Assert.InRange(LastFallOfTheMedianDistance("beta-Stacy"), 0.2, 0.45);
        Assert.InRange(LastFallOfTheMedianDistance("geometric"), 0.9, 1.1);
    }

    [Fact]
    public void Counted_paths_agree_with_the_solver()
    {
        foreach (Row row in Files.Read(study.Output["predictive.csv"]))
        {
            double standardErrors = row.Number("paths_mcse") + row.Number("solver_mcse");
            Near(row.Number("solver"), row.Number("paths"), (5 * standardErrors) + 1e-3);
        }
    }

    [Fact]
    public void The_study_writes_three_figures()
    {
        IEnumerable<XDocument> figures = Directory.GetFiles(study.Output.Folder, "*.svg").Select(XDocument.Load);
        Assert.Equal(3, figures.Count(figure => figure.Root.Name.LocalName == "svg"));
    }

    private static void AssertLimitingDistribution(double[] shares)
    {
        for (int state = 0; state < LimitingDistribution.Length; state++)
        {
            Near(LimitingDistribution[state], shares[state], 5e-7);
        }
    }

    /// <summary>The median distance after 10,000 days, relative to that after 1,000.</summary>
    private double LastFallOfTheMedianDistance(string model)
    {
        List<Row> rows = Files.Read(study.Output["distances.csv"]).FindAll(row => row["model"] == model);
        return rows[3].Number("median") / rows[2].Number("median");
    }

    /// <summary>One small run of the study, which the tests share.</summary>
    public sealed class SmallStudy : IDisposable
    {
        public SmallStudy() => Study.Run(Output.Folder, new StudySize(Draws: 10, Paths: 5000, Replicates: 100));

        internal Scratch Output { get; } = new();

        public void Dispose() => Output.Dispose();
    }
}
