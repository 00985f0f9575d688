using Sojourn.Validation;

namespace Sojourn.Tests;

/// <summary>Visits and censoring intervals through the command. Where no origin is named, it is the same model by another route.</summary>
public sealed class PanelFlagTests : IDisposable
{
    private const string Panel = "--panel --allow well:ill,ill:well,ill:dead";

    private readonly Scratch scratch = new();
    private readonly string visits;

    public PanelFlagTests() =>
        visits = scratch.Write("visits.csv", string.Join('\n', IllnessProcess.Lines(IllnessProcess.Markov.Visits(24, new Random(1)))));

    public static TheoryData<string> Models =>
        ["", "--covariates x --by z --weight w", "--varying x --context clock", "--emission categorical --covariates z --categorical z"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Models))]
    public void ASavedModelAnswersAsItsDataDo(string flags)
    {
        string[] question = ["--each", "--horizon", "3", "--draws", "32", "--format", "csv"];

        Tool fromFile = Tool.Succeeds(["forecast", Fit(flags), .. question]);

        Assert.Equal(Tool.Succeeds(["forecast", visits, .. Words($"{Panel} {flags}"), .. question]).Output, fromFile.Output);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void SubjectsOfTheFitGetTheirOwnAnswersAsNewOnes(string flags)
    {
        string model = Fit(flags);
        string[] question = ["--to", "dead", "--at", "5", "--draws", "32"];

        Row scored = Tool.Csv(["reach", model, "--new", visits, .. question])[0];

        Assert.Equal(Tool.Csv(["reach", model, "--subject", scored["id"], .. question])[0]["upper"], scored["upper"]);
        Assert.Equal(
            Tool.Succeeds(["decode", visits, .. Words($"{Panel} {flags}")]).Output,
            Tool.Succeeds("decode", model, "--new", visits).Output
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AModelWithoutIdsStillCountsItsSubjects(string flags)
    {
        string withIds = Tool.Succeeds("census", Fit(flags), "--horizon", "3", "--draws", "32").Output;

        Assert.Equal(withIds, Tool.Succeeds("census", Fit($"{flags} --no-subjects"), "--horizon", "3", "--draws", "32").Output);
        Assert.DoesNotContain("\"rows\"", File.ReadAllText(scratch["model.json"]));
    }

    [Fact]
    public void ANewGroupGetsWiderBandsAndANewLevelIsRefused()
    {
        string model = Fit("--by z");
        double WidthFor(string group)
        {
            Row row = Tool.Csv("reach", model, "--given", $"z={group}", "--from", "well", "--to", "ill", "--at", "10")[0];
            return row.Number("upper") - row.Number("lower");
        }

        Assert.True(WidthFor("7") > WidthFor("0"));
        string rows = scratch.Write("new.csv", "id,time,state,z\nx,0,well,7\n");
        Tool.Run("forecast", Fit("--covariates z --categorical z"), "--new", rows).Fails(Tool.BadInput, "line 2", "'x'", "'7'");
    }

    /// <summary>Expected: with inspections that all share, Turnbull's estimate is the share that had failed by each.</summary>
    [Fact]
    public void IntervalsGiveTurnbullsEstimate()
    {
        string table = scratch.Write("intervals.csv", "ok,failed,n\nNA,10,800\n10,20,1200\n20,30,800\n30,Inf,600\n30,,600\n");

        List<Row> rows = Tool.Csv("reach", table, "--interval", "ok:failed", "--weight", "n", "--to", "event", "--at", "10,20,30");

        Assert.All(rows.Zip([0.2, 0.5, 0.7]), pair => Assert.Equal(pair.Second, pair.First.Number("mean"), 0.01));
    }

    /// <summary>Expected: an interval of no length is a known time, so the event is at that step and no other.</summary>
    [Fact]
    public void AnIntervalOfNoLengthIsAnExactTime()
    {
        string table = scratch.Write("dated.csv", "in,l,r\n2024-01-01,2024-01-06,2024-01-06\n2024-02-01,2024-02-03,2024-02-09\n");

        List<Row> rows = Tool.Csv("decode", table, "--interval", "l:r", "--start", "in");

        Row change = Assert.Single(rows, row => row["id"] == "1" && row["state"] == "event" && row.Number("change") > 0);
        Assert.Equal("2024-01-06", change["time"]);
    }

    [Theory]
    [InlineData("l,r\n1,2\n5,3", "--interval l:r", "line 3")]
    [InlineData("l,r\n2024-01-01,2024-02-01", "--interval l:r", "--start")]
    [InlineData("id,time,state,x\np,0,a,1\np,5,b,1", "--panel --covariates x --sweeps 20", "Leave those options out")]
    [InlineData("id,time,state\np,0,a\np,5,b", "--panel --context history", "--context clock")]
    [InlineData("id,time,state\np,0,a\np,5,b", "--panel --context clock --first-stay unknown", "either")]
    [InlineData("id,time,state,w\np,0,a,1\np,5,b,2", "--panel --weight w", "line 3")]
    [InlineData("id,time,state\np,0,a\np,5,b\np,9,a", "--panel --emission categorical --allow a:b --exact b", "No path")]
    public void WhatCannotBeFittedIsRefusedWithTheCure(string text, string flags, string words) =>
        Tool.Run(["fit", scratch.Write("bad.csv", text), .. Words(flags)]).Fails(Tool.BadInput, words);

    [Theory]
    [InlineData("id,time,state\np,0,a")]
    [InlineData("id,time,state\np,0,a\np,4,a\nq,1,b")]
    [InlineData("id,time,state\np,0,a\np,0,b\nq,1,NA")]
    public void TheLeastOfDataStillGiveAnAnswer(string text) =>
        Assert.DoesNotContain("NaN", Tool.Succeeds("report", scratch.Write("few.csv", text), "--panel", "--draws", "40", "-o", "-").Output);

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private string Fit(string flags)
    {
        Tool.Succeeds(["fit", visits, .. Words($"{Panel} {flags}"), "-o", scratch["model.json"]]);
        return scratch["model.json"];
    }
}
