namespace Sojourn.Tests;

/// <summary>
/// A model with context gives the same answers by every route: from its data, from its file, continued, or for new subjects.
/// </summary>
public sealed class ContextModelTests : IDisposable
{
    private static readonly string[] Flags = ["--context", "auto", "--covariates", "x", "--varying", "treated"];

    private static readonly List<string> Rows = DailyLog.Rows(
        (day, _, x, treated) => (day % 7 < 5 ? 0.1 : 0.02) * Math.Exp((0.3 * x) + (treated ? 0.5 : 0)),
        perDay: 4
    );

    private readonly Scratch scratch = new();
    private readonly string log;

    public ContextModelTests() => log = DailyLog.Write(scratch, "log.csv", Rows);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("census --horizon 5 --arrivals in=3")]
    [InlineData("forecast --each --at 4")]
    [InlineData("time --from in --elapsed 2 --given x=1 --horizon 6")]
    [InlineData("reliability --up in --horizon 5")]
    [InlineData("simulate --subject s559 --paths 5 --horizon 30")]
    [InlineData("show --table context")]
    [InlineData("show --table holding --given x=1 --horizon 3")]
    public void ASavedModelAnswersAsItsDataDoOnAnyThreads(string question)
    {
        string[] words = question.Split(' ');
        string fromData = Tool.Succeeds([.. words, log, .. Flags, "--format", "csv", "--threads", "1"]).Output;
        Assert.Equal(fromData, Tool.Succeeds([.. words, Fit(log), "--format", "csv"]).Output);
    }

    [Fact]
    public void AContinuedModelEqualsOneFit()
    {
        string first = Fit(DailyLog.Write(scratch, "first.csv", Rows.Take(Rows.Count / 2)));
        string later = DailyLog.Write(scratch, "later.csv", Rows.Skip(Rows.Count / 2));

        List<Row> continued = Tool.Csv("forecast", first, later, "--each", "--at", "4");
        List<Row> whole = Tool.Csv(["forecast", log, .. Flags, "--each", "--at", "4"]);

        Assert.Equal(whole.Count, continued.Count);
        Assert.All(whole.Zip(continued), pair => Assert.Equal(pair.First.Number("mean"), pair.Second.Number("mean"), 1e-9));
    }

    [Fact]
    public void TheSubjectsOfTheFitGetTheirOwnAnswersAsNewSubjects()
    {
        string model = Fit(log);
        Assert.Equal(
            Tool.Succeeds("forecast", model, "--each", "--at", "4").Output,
            Tool.Succeeds("forecast", model, "--new", log, "--at", "4").Output
        );
    }

    [Fact]
    public void ACensusHasTheSumOfItsSubjectsForecastsAsItsMean()
    {
        string model = Fit(log);
        double expected = Tool.Csv("forecast", model, "--each", "--at", "6")
            .Where(row => row["state"] == "in")
            .Sum(row => row.Number("mean"));
        Row count = Tool.Csv("census", model, "--at", "6")[0];

        // The interval spans about four standard deviations, and the mean is of 2,000 draws.
        Assert.Equal(expected, count.Number("mean"), 2 * (count.Number("upper") - count.Number("lower")) / Math.Sqrt(2000));
    }

    [Fact]
    public void AModelWithoutSubjectsAnswersButCannotBeContinued()
    {
        string model = Fit(log, "--no-subjects");
        Assert.DoesNotContain("s559", File.ReadAllText(model));
        Assert.Equal(Tool.Succeeds(["census", log, .. Flags, "--at", "3"]).Output, Tool.Succeeds("census", model, "--at", "3").Output);
        Tool.Run("fit", model, log).Fails(Tool.BadInput, "--no-subjects", "cannot be merged, continued");
    }

    [Fact]
    public void TheLongRunNamesTheStationaryModel()
    {
        Tool.Run("longrun", log, "--context", "calendar").Fails(Tool.BadInput, "--context none");
        Tool.Succeeds("fit", log, "--context", "calendar", "-o", scratch["calendar.json"]);
        Assert.Equal(Tool.Succeeds("longrun", log).Output, Tool.Succeeds("longrun", scratch["calendar.json"], "--context", "none").Output);
    }

    [Fact]
    public void TheReportAndTheCheckTakeSuchAModel()
    {
        Assert.Contains("without context", Tool.Succeeds(["check", log, .. Flags]).Output);
        Assert.Contains("</html>", Tool.Succeeds(["report", log, .. Flags, "-o", "-"]).Output);
    }

    private string Fit(string rows, params string[] more)
    {
        Tool.Succeeds(["fit", rows, .. Flags, .. more, "-o", scratch["model.json"]]);
        return scratch["model.json"];
    }
}
