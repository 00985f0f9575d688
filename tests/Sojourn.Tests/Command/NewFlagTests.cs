namespace Sojourn.Tests;

/// <summary>--new and --at. The expected values are the same model's answers by another route: --subject, --from or all times.</summary>
public sealed class NewFlagTests : IDisposable
{
    private const string Header = "patient,day,state,age,sex,treatment";

    private static readonly string Patients = Files.Example("patients.csv");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("--covariates age,sex")]
    [InlineData("--by treatment")]
    public void SubjectsOfTheFitGetTheirOwnAnswersAndTheModelIsUnchanged(string flags)
    {
        string model = Fit(flags);
        byte[] before = File.ReadAllBytes(model);

        List<Row> scored = Tool.Csv("reach", model, "--new", Patients, "--to", "dead", "--at", "10");

        Assert.Equal(52, scored.Count);
        foreach (Row row in scored.Take(4))
        {
            Row own = Tool.Csv("reach", model, "--subject", row["id"], "--to", "dead", "--horizon", "10")[^1];
            double error = double.Hypot(row.Number("mcse"), own.Number("mcse"));
            Assert.Equal(own.Number("mean"), row.Number("mean"), (4 * error) + 1e-12);
        }

        Assert.Equal(before, File.ReadAllBytes(model));
    }

    [Fact]
    public void AnExplicitNumberOfDrawsGivesTheFullCalculation()
    {
        string model = Fit("--covariates age");
        Row scored = Tool.Csv("reach", model, "--new", Patients, "--to", "dead", "--at", "10", "--draws", "64")[0];
        Row own = Tool.Csv("reach", model, "--subject", scored["id"], "--to", "dead", "--horizon", "10", "--draws", "64")[^1];
        Assert.Equal(own.Number("upper"), scored.Number("upper"), 1e-12);
    }

    [Fact]
    public void AnAnswerDoesNotDependOnTheOtherSubjectsOrOnThreads()
    {
        string model = Fit("--covariates age,sex");
        string alone = scratch.Write("one.csv", $"{Header}\nx,0,ward,70,F,new\nx,4,ward,70,F,new\n");
        string among = scratch.Write("many.csv", File.ReadAllText(Patients) + "x,0,ward,70,F,new\nx,4,ward,70,F,new\n");

        string[] one = Tool.Succeeds("forecast", model, "--new", alone, "--at", "9", "--format", "csv", "--threads", "1").Lines[1..];
        string[] many = Tool.Succeeds("forecast", model, "--new", among, "--at", "9", "--format", "csv").Lines;

        Assert.Equal(one, many[^one.Length..]);
    }

    [Fact]
    public void RowsThatFollowASubjectOfTheModelContinueIt()
    {
        const string Fitted = "id,time,state\na,0,up\na,9,down\na,11,up\na,14,up\nb,0,up\nb,3,down\nb,4,up\nb,20,down\nb,22,up\n";
        string data = scratch.Write("data.csv", Fitted);
        string later = scratch.Write("later.csv", "id,time,state\na,16,up\nb,2,up\nb,5,up\n");

        // a has been up since 11. The rows of b do not follow what the model holds, so its stay began at 2.
        Assert.Contains("for 5", Tool.Succeeds("forecast", data, "--new", later, "--subject", "a", "--at", "1").Error);
        Assert.Contains("for 3", Tool.Succeeds("forecast", data, "--new", later, "--subject", "b", "--at", "1").Error);
    }

    [Theory]
    [InlineData("x,0,theatre,70,F,new", "no state 'theatre'")]
    [InlineData("x,0,ward,70,X,new", "sex 'X'")]
    [InlineData("x,0,ward,old,F,new", "age takes a number")]
    public void WhatTheModelHasNeverSeenIsAnErrorOrFollowsBadRows(string row, string words)
    {
        string model = Fit("--covariates age,sex");
        string file = scratch.Write("new.csv", $"{Header}\ny,0,ward,60,M,new\n{row}\n");
        string[] command = ["reach", model, "--new", file, "--to", "dead", "--at", "5"];

        Tool.Run(command).Fails(Tool.BadInput, "line 3", "'x'", words, "--bad-rows");
        Assert.Equal("y", Assert.Single(Tool.Csv([.. command, "--bad-rows", "skip", "--rejects", scratch["out.csv"]]))["id"]);
        Assert.Contains(words, File.ReadAllText(scratch["out.csv"]));
    }

    [Fact]
    public void ACensusCountsTheNewSubjectsThatAreStillOpen()
    {
        string file = scratch.Write("new.csv", $"{Header}\nx,0,ward,70,F,new\ny,0,ward,50,M,new\nz,0,ward,50,M,new\nz,2,dead,50,M,new\n");
        List<Row> rows = Tool.Csv("census", Fit("--covariates age"), "--new", file, "--at", "0,6");
        Assert.Equal(["0", "6"], rows.Select(row => row["time"]).Distinct());
        Assert.Equal(2, rows.Where(row => row["time"] == "6").Sum(row => row.Number("mean")), 1e-9);
    }

    [Fact]
    public void AColumnGivesEachSubjectItsOwnDate()
    {
        const string Rows = "ticket,changed_at,status,due\nx,2025-07-01,new,2025-07-04\ny,2025-07-02,new,2025-07-09\nz,2025-07-02,new,\n";
        string tickets = Files.Example("tickets.csv");
        string file = scratch.Write("new.csv", Rows);

        List<Row> rows = Tool.Csv("forecast", tickets, "--step", "1d", "--new", file, "--at", "due");

        // Time 0 is the file's latest row, the 2nd of July.
        Assert.Equal([("x", "2"), ("y", "7")], rows.Select(row => (row["id"], row["time"])).Distinct());
    }

    [Fact]
    public void AColumnNeedsTheRows() =>
        Tool.Run("forecast", Fit(""), "--each", "--at", "age").Fails(Tool.BadUsage, "--at 'age'", "--new FILE");

    [Fact]
    public void EachChosenTimeIsAHorizonOfTheTimeInStates()
    {
        string[] command = ["time", Patients, "--from", "ward"];
        List<Row> chosen = Tool.Csv([.. command, "--at", "3,8"]);
        List<Row> upToThree = Tool.Csv([.. command, "--horizon", "3"]);
        Assert.Equal(upToThree.Select(row => row["mean"]), chosen.Where(row => row["time"] == "3").Select(row => row["mean"]));
    }

    [Fact]
    public void ALogOfChangesBringsAWarningThatUntilSettles()
    {
        string file = scratch.Write("new.csv", "id,time,state\nx,3,running\ny,5,running\nz,9,degraded\n");
        string[] command = ["forecast", Files.Example("pumps.csv"), "--new", file, "--at", "1"];
        Assert.Contains("warning: Most new subjects' last row", Tool.Succeeds(command).Error);
        Assert.DoesNotContain("Most new subjects", Tool.Succeeds([.. command, "--until", "400"]).Error);
    }

    [Fact]
    public void CovariatesAlonePlaceSubjectsWhereAllBegan()
    {
        IEnumerable<string> rows = Enumerable.Range(1, 60).Select(i => $"{1 + (i * 7 % 23)},{i % 3 % 2},{40 + i}");
        string data = scratch.Write("data.csv", "time,status,age\n" + string.Join('\n', rows));
        string file = scratch.Write("new.csv", "id,age\nx,70\n");
        string[] command = ["reach", data, "--duration", "time", "--event", "status", "--covariates", "age", "--to", "event", "--at", "9"];
        Tool.Succeeds("fit", data, "--duration", "time", "--event", "status", "--covariates", "age", "-o", scratch["m.json"]);

        Row given = Tool.Csv([.. command, "--given", "age=70", "--from", "at-risk", "--draws", "64"])[0];
        Row scored = Tool.Csv("reach", scratch["m.json"], "--new", file, "--to", "event", "--at", "9", "--draws", "64")[0];

        Assert.Equal(given.Number("mean"), scored.Number("mean"), 1e-9);
    }

    [Fact]
    public void SubjectsThatStandAlikeGetPathsOfTheirOwn()
    {
        string file = scratch.Write("new.csv", "id,time,state\nx,0,running\ny,0,running\n");
        List<Row> rows = Tool.Csv("simulate", Files.Example("pumps.csv"), "--new", file, "--horizon", "500");
        IEnumerable<string> TimesOf(string id) => rows.Where(row => row["id"] == id).Select(row => row["time"]);
        Assert.NotEqual(TimesOf("x"), TimesOf("y"));
    }

    private string Fit(string flags)
    {
        Tool.Succeeds(["fit", Patients, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), "-o", scratch["model.json"]]);
        return scratch["model.json"];
    }
}
