using MathNet.Numerics.Distributions;
using Sojourn.Estimation;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>The fast path against the full calculation, and its bands against Math.NET's beta quantiles.</summary>
public sealed class FastPathTests
{
    private static readonly SemiMarkovModel Model = ModelFile.Fit(
        [Files.Example("patients.csv")],
        new ReadOptions { Covariates = ["age", "sex"] }
    );

    private static readonly DrawOptions Full = new() { Draws = 10_000 };

    [Theory]
    [InlineData(3, 500)]
    [InlineData(40, 60)]
    [InlineData(2000, 1.5)]
    public void ABandFromMomentsIsThatOfTheBetaDistribution(double a, double b)
    {
        var beta = new Beta(a, b);
        (double lower, double upper) = BetaBand.Of(beta.Mean, beta.Variance, Normal.InvCDF(0, 1, 0.975));
        Assert.Equal(Beta.InvCDF(a, b, 0.025), lower, 0.05 * beta.StdDev);
        Assert.Equal(Beta.InvCDF(a, b, 0.975), upper, 0.05 * beta.StdDev);
    }

    [Fact]
    public void ABandForARareEventStaysNearZero()
    {
        var beta = new Beta(0.05, 400);
        (double lower, double upper) = BetaBand.Of(beta.Mean, beta.Variance, Normal.InvCDF(0, 1, 0.975));
        Assert.Equal(0, lower);
        Assert.Equal(Beta.InvCDF(0.05, 400, 0.975), upper, beta.StdDev);
    }

    [Theory]
    [InlineData("ward", 3, 70)]
    [InlineData("intensive", 12, 45)]
    public void AStartFromAHistoryIsNearTheFullCalculation(string state, int days, int age)
    {
        Start start = Start.FromHistory([Event("x", 0, state, age)], until: days);

        Answer<ForecastRow> fast = Model.Forecast(start, 14);
        Answer<ForecastRow> full = Model.Forecast(start, 14, Full);

        foreach ((ForecastRow quick, ForecastRow slow) in fast.Zip(full))
        {
            Assert.Equal(slow.Mean, quick.Mean, 0.005);
            Assert.Equal(slow.Lower, quick.Lower, 0.015);
            Assert.Equal(slow.Upper, quick.Upper, 0.015);
        }

        Assert.All(fast.Where(row => row.Time == 0), row => Assert.Equal((row.Mean, row.Mean), (row.Lower, row.Upper)));
    }

    [Fact]
    public void AnAnswerThatIsNoProbabilityGetsASoundBand()
    {
        Start start = Start.FromHistory([Event("x", 0, "ward", 70)]);
        TimeRow fast = Model.TimeInStates(start, 14).Single(row => row is { Quantity: "time", State: "ward" });
        TimeRow full = Model.TimeInStates(start, 14, options: Full).Single(row => row is { Quantity: "time", State: "ward" });

        // The end of a band from 512 draws has a standard error of about 3% of the band's width.
        Assert.Equal(full.Mean, fast.Mean, 4 * fast.Mcse);
        Assert.Equal(full.Upper, fast.Upper, 0.12 * (full.Upper - full.Lower));
    }

    [Fact]
    public void WhatWasAskedBeforeChangesNoAnswer()
    {
        double RiskAt(SemiMarkovModel model, int age) =>
            model.Reach(["dead"], Start.FromHistory([Event("x", 0, "ward", age)], 2), 14)[^1].Mean;
        SemiMarkovModel fresh = SemiMarkovModel.Fit(Model.Data);

        double[] together = [.. Enumerable.Range(40, 24).AsParallel().AsOrdered().Select(age => RiskAt(Model, age))];

        Assert.Equal(RiskAt(fresh, 63), together[^1]);
    }

    [Fact]
    public void EachSubjectTakesTheValuesOfTheViewThatIsAsked()
    {
        SemiMarkovModel scoring = Model.ForSubjects([Event("x", 0, "ward", 40)]);
        SemiMarkovModel older = scoring.Given(("age", 85));
        var options = new DrawOptions { Draws = 64 };

        double viaView = scoring.Each(start => older.Reach(["dead"], start, 14, options))[0].Answer[^1].Mean;

        Assert.Equal(Model.Reach(["dead"], Start.FromHistory([Event("x", 0, "ward", 85)]), 14, options)[^1].Mean, viaView, 1e-12);
    }

    [Fact]
    public void AStartNeedsTheEventsOfOneSubject()
    {
        Start start = Start.FromHistory([Event("x", 0, "ward", 40), Event("y", 0, "ward", 40)]);
        Assert.Equal("invalid-value", Assert.Throws<SojournException>(() => Model.Forecast(start, 3)).Code);
    }

    private static StateEvent Event(string id, int day, string state, int age) =>
        new(id, day, state) { Covariates = new Dictionary<string, object> { ["age"] = age, ["sex"] = "F" } };
}
