using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The paper's factory as a known process. Every expected value is that of the R package smmR.</summary>
public class FactoryReferenceTests
{
    private static readonly string FactoryFile = Files.Case("factory.json");

    [Theory]
    [InlineData("1", "reliability", "5", 0.929193472734)]
    [InlineData("1", "reliability", "20", 0.735922883641)]
    [InlineData("1", "reliability", "100", 0.220124276444)]
    [InlineData("1", "availability", "5", 0.963833626575)]
    [InlineData("1", "availability", "20", 0.959709653562)]
    [InlineData("1", "availability", "100", 0.960033779912)]
    [InlineData("3", "maintainability", "1", 0.4)]
    [InlineData("3", "maintainability", "5", 0.886327211585)]
    [InlineData("3", "maintainability", "20", 0.999485239773)]
    [InlineData("1", "mttf", "", 66.5378972384)]
    [InlineData("2", "mttf", "", 65.2878972384)]
    [InlineData("3", "mttr", "", 2.76990516525)]
    [InlineData("1", "mttr", "", 2.76990516525)]
    [InlineData("3", "reliability", "20", 0.735922883641)]
    public void The_reliability_measures_are_smmRs(string from, string quantity, string time, double expected)
    {
        List<Row> rows = Tool.Csv("reliability", FactoryFile, "--from", from, "--up", "1,2", "--horizon", "100");

        Near(expected, rows.Single(row => row["quantity"] == quantity && row["time"] == time).Number("mean"), 1e-8);
    }

    [Fact]
    public void The_long_run_of_a_process_that_never_ends_has_no_rows_about_an_end()
    {
        IEnumerable<string> quantities = Tool.Csv("longrun", FactoryFile).Select(row => row["quantity"]);

        Assert.Equal(["share", "mean_stay", "recurrence"], quantities.Distinct());
    }

    /// <summary>The shares are known to six digits only.</summary>
    [Theory]
    [InlineData("share", new[] { 0.360710, 0.599325, 0.039965 }, 5e-7)]
    [InlineData("mean_stay", new[] { 1.25, 2.07689486192, 2.76990516525 }, 1e-8)]
    [InlineData("recurrence", new[] { 3.46539012018, 3.46539012018, 69.30780240365 }, 1e-8)]
    public void The_long_run_is_smmRs(string quantity, double[] expectedByState, double tolerance)
    {
        List<Row> rows = Tool.Csv("longrun", FactoryFile).FindAll(row => row["quantity"] == quantity);

        Assert.Equal(expectedByState.Length, rows.Count);
        foreach ((double expected, Row row) in expectedByState.Zip(rows))
        {
            Near(expected, row.Number("median"), tolerance);
        }
    }

    [Theory]
    [InlineData("1", 67.19099)]
    [InlineData("2", 65.94099)]
    public void With_a_distribution_per_exit_the_mttf_is_that_of_smmRs_vignette(string from, double expected)
    {
        const string SharedStay = """ "3": 0.05""";
        const string OwnStay = """ "3": {"probability": 0.05, "holding": {"family": "weibull", "q": 0.5, "k": 0.7}}""";
        using var scratch = new Scratch();
        string file = scratch.Write("vignette.json", File.ReadAllText(FactoryFile).Replace(SharedStay, OwnStay));

        List<Row> rows = Tool.Csv("reliability", file, "--from", from, "--up", "1,2", "--horizon", "1");

        Near(expected, rows.Single(row => row["quantity"] == "mttf").Number("mean"), 5e-6);
    }
}
