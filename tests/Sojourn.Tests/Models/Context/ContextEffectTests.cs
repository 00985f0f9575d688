using System.Globalization;
using MathNet.Numerics.Distributions;
using Sojourn.Wording;

namespace Sojourn.Tests;

/// <summary>Each kind of term recovers the effect with which its data were simulated.</summary>
public sealed class ContextEffectTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AWeekendIsNamedByAPlainFitAndForecastWithTheCalendar()
    {
        string log = Log((day, _, _, _) => day % 7 < 5 ? 0.2 : 0.02);
        string[] fromFriday = ["reach", log, "--from", "in", "--to", "out", "--at", "2"];

        Assert.Contains("--context calendar", Tool.Succeeds(fromFriday).Error);
        AssertCovers(1 - Math.Exp(-0.04), Tool.Csv([.. fromFriday, "--context", "auto", "--as-of", DailyLog.DateOf(144)])[0], 0.03);
        AssertCovers(1 - Math.Exp(-0.4), Tool.Csv([.. fromFriday, "--context", "auto"])[0], 0.08);
    }

    [Fact]
    public void AStationaryProcessBringsNoWarningAndKeepsNoTerm()
    {
        string log = Log((_, age, _, _) => 0.05 * Math.Sqrt(age));
        Assert.DoesNotContain("--context", Tool.Succeeds("fit", log).Error);
        Assert.Empty(Tool.Csv("show", log, "--table", "context", "--context", "auto"));
    }

    [Fact]
    public void AnEffectThatStartsWithinTheStayIsRecovered()
    {
        string log = Log((_, _, _, treated) => 0.08 * Math.Exp(treated ? 0.7 : 0));
        AssertCovers(0.7, Tool.Csv("show", log, "--table", "effects", "--varying", "treated")[0], 0.35);
        Assert.Contains("name the column in --varying", Tool.Succeeds("fit", log, "--covariates", "treated").Error);
    }

    [Fact]
    public void AScenarioOfAVaryingCovariateActsFromItsDate()
    {
        string log = Log((_, _, _, treated) => 0.08 * Math.Exp(treated ? 0.7 : 0));
        string scenario = scratch.Write("scenario.csv", $"date,treated\n{DailyLog.DateOf(DailyLog.Days + 3)},1\n");
        string[] command = ["reach", log, "--varying", "treated", "--from", "in", "--to", "out", "--scenario", scenario];

        List<Row> change = Tool.Csv([.. command, "--difference", "--horizon", "4"]);

        Assert.Equal(0, change[2].Number("mean"));
        AssertCovers(Math.Exp(-0.32) - Math.Exp(-0.16 - (0.16 * Math.Exp(0.7))), change[4], 0.08);
    }

    [Fact]
    public void ASeriesIsLearnedAndAScenarioBeyondItIsNamed()
    {
        static double Rate(int day) => Math.Round(5 + (2 * Math.Sin(day / 9.0)), 2);
        string log = Log((day, _, _, _) => 0.1 * Math.Exp(0.3 * (Rate(day) - 5)));
        IEnumerable<string> rows = Enumerable
            .Range(0, DailyLog.Days + 1)
            .Select(day => $"{DailyLog.DateOf(day)},{Words.Number(Rate(day))}");
        string series = scratch.Write("series.csv", "date,rate\n" + string.Join('\n', rows));
        string scenario = scratch.Write("scenario.csv", $"date,rate\n{DailyLog.DateOf(DailyLog.Days + 1)},8\n");
        string[] stress = ["reach", log, "--series", series, "--scenario", scenario, "--from", "in", "--to", "out", "--at", "3"];

        AssertCovers(0.3, Tool.Csv("show", log, "--table", "effects", "--series", series)[0], 0.12);
        AssertCovers(1 - Math.Exp(-0.3 * Math.Exp(0.9)), Tool.Csv(stress)[0], 0.15);
        Assert.Contains("takes 'rate' to 8, outside the data", Tool.Succeeds(stress).Error);

        string shorter = scratch.Write("short.csv", "date,rate\n" + string.Join('\n', rows.Take(100)));
        Assert.Contains("warning: The series 'rate' ends at", Tool.Succeeds("fit", log, "--series", shorter).Error);
    }

    [Fact]
    public void AHolidayIsLearnedFromPastOnes()
    {
        int[] holidays = [10, 31, 52, 80, 101, 122, DailyLog.Days + 1];
        int atRiskOnHolidays = 0;
        double Intensity(int day, int age, double x, bool treated)
        {
            atRiskOnHolidays += holidays.Contains(day) ? 1 : 0;
            return holidays.Contains(day) ? 0.03 : 0.15;
        }

        string log = Log(Intensity, perDay: 20);
        int left = Files.Read(log).Count(row => row["state"] == "out" && holidays.Select(DailyLog.DateOf).Contains(row["date"]));
        string file = scratch.Write("holidays.txt", string.Join('\n', holidays.Select(DailyLog.DateOf)));

        Row tomorrow = Tool.Csv("reach", log, "--holidays", file, "--from", "in", "--to", "out", "--at", "1")[0];

        // Six holidays have few cases, so the expected value is their own share, and not the rate that they were drawn from.
        Assert.Equal((double)left / atRiskOnHolidays, tomorrow.Number("mean"), 0.005);
    }

    [Fact]
    public void ACurveFindsAnEffectThatIsNotLinear()
    {
        string log = Log((_, _, x, _) => 0.05 * Math.Exp(0.4 * x * x));
        Row RiskAt(string x) =>
            Tool.Csv("reach", log, "--covariates", "x", "--context", "curves", "--given", x, "--from", "in", "--to", "out", "--at", "5")[0];

        AssertCovers(1 - Math.Exp(-0.25), RiskAt("x=0"), 0.1);
        AssertCovers(1 - Math.Exp(-0.25 * Math.Exp(0.9)), RiskAt("x=1.5"), 0.15);
    }

    [Fact]
    public void ADeadlineStaysSharp()
    {
        string log = Log((_, age, _, _) => age == 9 ? 50 : 0.03);
        List<Row> rows = Tool.Csv("reach", log, "--context", "auto", "--from", "in", "--to", "out", "--at", "8,9");
        AssertCovers(1 - Math.Exp(-0.24), rows[0], 0.06);
        Assert.InRange(rows[1].Number("mean"), 0.99, 1);
    }

    [Fact]
    public void WearAndEachMachinesOwnPaceAreRecovered()
    {
        // The factors are gamma with a shape of 4, and so have a standard deviation of 0.5.
        var random = new Random(1);
        List<StateEvent> events = [];
        for (int machine = 0; machine < 150; machine++)
        {
            double pace = Gamma.Sample(random, 4, 4);
            events.Add(new StateEvent($"{machine}", 0, "up"));
            for (int week = 1; week <= 200; week++)
            {
                bool wasUp = events[^1].State == "up";
                if (random.NextDouble() > Math.Exp(wasUp ? -0.03 * pace * Math.Exp(week / 150.0) : -1))
                {
                    events.Add(new StateEvent($"{machine}", week, wasUp ? "down" : "up"));
                }
            }
        }

        Histories data = Histories.FromEvents(events, new HistoryOptions { Until = 200 });
        var model = SemiMarkovModel.Fit(data, new FitOptions { Context = ContextTerms.Clock | ContextTerms.Subject });
        ContextRow[] rows = [.. model.ContextEffects().Where(row => row.From == "up")];
        ContextRow[] clock = Array.FindAll(rows, row => row.Term == "clock");

        Assert.InRange(0.5, rows[^1].Lower, rows[^1].Upper);
        int weeks = int.Parse(clock[^1].At, CultureInfo.InvariantCulture) - int.Parse(clock[19].At, CultureInfo.InvariantCulture);
        Assert.Equal(weeks / 150.0, clock[^1].Mean - clock[19].Mean, 0.25);
        Assert.Contains(SemiMarkovModel.Fit(data).Notes, note => note.Text.Contains("ContextTerms.Clock"));
    }

    /// <summary>Expected: coxph of R's survival 3.5-3 on its heart data, as coefficients and standard errors.</summary>
    [Theory]
    [InlineData("age", 0.03054, 0.01389)]
    [InlineData("surgery", -0.77333, 0.35967)]
    [InlineData("transplant", 0.01610, 0.30859)]
    public void TheHeartDataAgreeWithCox(string covariate, double coefficient, double standardError)
    {
        string heart = Files.Shared("data/heart-counting.csv");
        List<Row> rows = Tool.Csv(
            "show",
            heart,
            "--table",
            "effects",
            "--event",
            "event",
            "--varying",
            "transplant",
            "--covariates",
            "age,surgery"
        );
        Assert.Equal(coefficient, rows.Single(row => row["covariate"] == covariate).Number("mean"), 0.75 * standardError);
    }

    /// <summary>A band that holds the truth proves something only if it is also narrow.</summary>
    private static void AssertCovers(double truth, Row row, double maxWidth)
    {
        Assert.InRange(truth, row.Number("lower"), row.Number("upper"));
        Assert.InRange(row.Number("upper") - row.Number("lower"), 0, maxWidth);
    }

    private string Log(Func<int, int, double, bool, double> intensity, int perDay = 10) =>
        DailyLog.Write(scratch, "log.csv", DailyLog.Rows(intensity, perDay));
}
