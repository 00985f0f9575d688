using System.Text.Json;

namespace Sojourn.Tests;

/// <summary>Cases/reading.json, and more files of the same kinds with their stays worked out by hand.</summary>
public sealed class ReadingCaseTests : IDisposable
{
    private static readonly JsonElement[] Cases = [.. JsonElement.Parse(File.ReadAllText(Files.Case("reading.json"))).EnumerateArray()];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => [.. Cases.Select(c => c.GetProperty("name").GetString())];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_shared_case_reads_as_it_says(string name)
    {
        JsonElement c = Cases.Single(c => c.GetProperty("name").GetString() == name);
        string[] List(string key) =>
            c.TryGetProperty(key, out JsonElement list) ? [.. list.EnumerateArray().Select(item => item.GetString())] : [];
        Tool run = Show(c.GetProperty("text").GetString(), List("args"));
        if (List("error") is { Length: > 0 } words)
        {
            (run with { Error = run.Error.Replace(scratch.Folder, "") }).Fails(1, words);
            return;
        }

        Assert.True(run.Exit == 0, run.Error);
        Assert.Equal(List("stays"), run.Lines.Skip(1));
        Assert.All(List("says"), word => Assert.Contains(word, run.Error));
    }

    [Theory]
    [InlineData("Export of 3 May\nby,me\n\n ID , Time , STATE ,\na,0,up,\n\n,,,\na,2,down,\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("sep=;\nid;time;state\ra;0;up\ra;1.234,5;down\r", "--step 0.5", "a,up,2469,down|a,down,0,")]
    [InlineData("id,time,state\na,0,up\nid,time,state\na,\"1,200.0\",down", "", "a,up,1200,down|a,down,0,")]
    [InlineData("id time state\na 0 up\na 2 down\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("id,time,state,note\na,0,up,\"two\nlines, \"\"quoted\"\"\"\na,2,down,\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("id,time,state,note\na,0,up,\"open\na,2,down,x\na,3,up,5\"\na,4,up,y\n", "", "a,up,2,down|a,down,1,up|a,up,1,")]
    [InlineData("id,time,state,note\na,0,up,\"never closed\na,2,down,x\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("id,time,state,note\na,0,up,\"a \"loose\" quote, inside\"\na,2,down,x\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("id,time,state\n007,0,10\n7,0,9\n7,1,10\n", "", "007,10,0,|7,9,1,10|7,10,0,")]
    [InlineData("id,time,state\na,0,caf\u00e9\na,1,cafe\u0301\na,2,x\n", "", "a,caf\u00e9,2,x|a,x,0,")]
    [InlineData("id,time,state\na,0,NA\na,1,?\na,2,NA\n", "--missing ?", "a,NA,0,|a,NA,,")]
    [InlineData("id,time,state\na,0,up\na,4,down\na,9,up\nb,8,up\n", "--until 6", "a,up,4,down|a,down,2,")]
    [InlineData("id,time,state\na,0,up\na,0.25,down\na,1,up\na,1.5,up\n", "", "a,up,1,down|a,down,3,up|a,up,2,")]
    [InlineData("id,time,state\na,0,up\na,86400,down\na,90000,down\n", "", "a,up,8640,down|a,down,360,")]
    [InlineData("id,date,time,state\na,2024-01-01,23:00,up\na,2024-01-02,01:00,down\n", "", "a,up,1,down|a,down,0,")]
    [InlineData("id,month,state\na,2023-11,up\na,2024-02,down\n", "", "a,up,3,down|a,down,0,")]
    [InlineData("id,period,state\na,202311,up\na,202402,down\n", "", "a,up,3,down|a,down,0,")]
    [InlineData("id,date,state\na,20240228,up\na,20240301,down\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("id,date,state\na,2019-03-01,up\na,2024-03-01,down\n", "--step 1y", "a,up,5,down|a,down,0,")]
    [InlineData(
        "id,date,state\na,45350,up\na,45352.5,down\n",
        "--date-format excel --step 12h --until 2024-03-02",
        "a,up,5,down|a,down,1,"
    )]
    [InlineData("id,date,state\na,01/02/2024,up\na,03/02/2024,down\n", "--date-format %d/%m/%Y", "a,up,2,down|a,down,0,")]
    [InlineData("id,date,state\na,01/02/2024,up\na,03/02/2024,down\n", "--date-format MM/dd/yyyy", "a,up,2,down|a,down,0,")]
    [InlineData("id,from,to,date\na,new,open,2024-01-03\na,open,shut,2024-01-07\n", "", "a,new,,open|a,open,4,shut|a,shut,0,")]
    [InlineData("id,from,to,entry,exit\na,1,2,0,3\na,2,cens,3,8\n", "", "a,1,3,2|a,2,5,")]
    [InlineData(
        "id,status,valid_from,valid_to\na,up,2024-01-01,2024-01-04\na,down,2024-01-04,9999-12-31\n",
        "--until 2024-01-09",
        "a,up,3,down|a,down,5,"
    )]
    [InlineData("id,state,start,end\na,up,0,3\na,down,5,8\n", "--until 20", "a,up,3,|a,down,,")]
    [InlineData("id,state,start,end\na,up,0,3\na,down,4,8\n", "--max-gap 1", "a,up,4,down|a,down,4,")]
    [InlineData("id,state,start,duration\na,up,2024-01-30,3\na,down,2024-02-02,1\n", "", "a,up,3,down|a,down,1,")]
    [InlineData("id,state,duration,next\na,up,3,up\na,up,4,down\n", "", "a,up,3,|a,up,4,down|a,down,0,")]
    [InlineData("state,duration,next\nup,3,down\nup,4,\n", "", ",up,3,down|,up,4,")]
    [InlineData("id,a,b,c,d\nx,,up,up,down\n", "--columns a:d", "x,up,,down|x,down,0,")]
    [InlineData("id,new,done,seen\nx,1,,6\n", "--layout milestones --columns new:done --end seen --until 9", "x,new,5,")]
    [InlineData("id,from,to,time\na,1,2.0,3\na,2,,5\n", "", "a,1,3,2.0|a,2.0,2,")]
    [InlineData("sep=,\n# Exported\nA title\n\nweather\ndry\nwet\ndry\n", "", ",dry,1,wet|,wet,1,dry|,dry,0,")]
    [InlineData("dry\nwet\ndry\ndry\n", "", ",dry,1,wet|,wet,1,dry|,dry,1,")]
    public void A_file_of_a_usual_kind_reads_rightly(string text, string flags, string stays)
    {
        Tool run = Show(text, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.True(run.Exit == 0, run.Error);
        Assert.Equal(stays.Split('|'), run.Lines.Skip(1));
    }

    [Theory]
    [InlineData("id;time;state\na;950;up\na;1.250;down\n", "", "line 3", "--decimal")]
    [InlineData("id,time,state\na,0,up\na,\"1,250\",down\n", "", "line 3", "--decimal")]
    [InlineData("id,date,state\na,13/01/2024,up\na,01/14/2024,down\n", "", "line 3", "01/14/2024")]
    [InlineData("id,date,state\na,2024-02-28,up\na,2024-02-30,down\n", "", "line 3", "2024-02-30")]
    [InlineData("id,date,state\na,24-01-15,up\na,24-01-17,down\n", "", "--date-format")]
    [InlineData("id,date,state\na,2024-02-28,up\n", "--step 2", "needs a unit")]
    [InlineData("rig,time,state\nx,0,up\ny,0,up\nx,2,down\ny,1,down\n", "", "'rig'", "--id")]
    [InlineData("id,time,time,state\na,0,1,up\n", "", "Rename")]
    [InlineData("id,time,state,ok\na,0,up,1\n", "--status ok", "--status")]
    [InlineData("id,state,start,end,next\na,up,0,3,down\na,idle,3,5,up\n", "", "line 3", "'idle'", "'down'")]
    [InlineData("id,state,start,end\na,up,5,3\n", "", "line 2", "before its start")]
    [InlineData("id,state,duration,entry\na,up,3,5\n", "", "line 2", "--entry")]
    [InlineData("id,from,to,Tstart,Tstop,status\na,1,2,0,3,1\na,1,3,0,3,1\n", "", "line 3", "two moves")]
    [InlineData("state,steps,count\nup,3,12\n", "", "--next")]
    [InlineData("state,steps,next,count\nup,3,down,12\nTotal,3,,12\n", "", "line 3", "totals")]
    [InlineData("id,a,b\nx,1,2\n", "--columns a:b", "--layout wide")]
    [InlineData("id,a,b\nx,up,up\nx,up,down\n", "--columns a:b", "line 3", "one row")]
    [InlineData("id,time,state,w\na,0,up,1\na,1,down,2\n", "--weight w", "line 3", "--weight")]
    [InlineData("id,time,state\na,0,dead\na,1,NA\na,2,ill\n", "--absorbing dead", "line 4", "absorbing")]
    [InlineData("id,time,state\na,0,up\na,5000000,down\n", "--step 1", "line 3", "--step")]
    public void A_faulty_or_ambiguous_file_is_refused_with_its_cause(string text, string flags, params string[] words) =>
        Show(text, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Fails(1, words);

    [Fact]
    public void Past_a_limit_the_likely_cause_is_named()
    {
        Show("id,time,state\n" + string.Concat(Enumerable.Range(0, 5000).Select(i => $"a,{i},s{i}\n")), [])
            .Fails(1, "1,000 states", "--state");
        Show("id,time,state\na,0,up\n" + new string('x', 20 << 20), []).Fails(1, "16 MiB");
        Tool.Run("forecast", Files.Case("tiny.csv"), "--horizon", "1000000", "--draws", "10000000").Fails(1, "--draws");
    }

    [Fact]
    public void Names_stay_text_and_read_back_as_they_were()
    {
        string[] names = ["=1+1", "@x", "-2", "+SUM(A1)", "'=y", "a,\"b\"\nc", "\u001b[31mred", "semi;colon"];
        Histories data = Histories.FromEvents(names.Select((name, time) => new StateEvent("=id", time, name)));
        IO.ModelFile.Save(SemiMarkovModel.Fit(data), scratch["m.json"]);
        Tool.Succeeds("show", scratch["m.json"], "--table", "counts", "-o", scratch["counts.csv"]);
        Assert.DoesNotContain(Files.Read(scratch["counts.csv"]), row => row["state"][0] is '=' or '@' or '+');
        Assert.Equal(data.Counts, IO.HistoryReader.FromFile(scratch["counts.csv"]).Counts);
        foreach (
            Tool run in new[]
            {
                Tool.Succeeds("fit", scratch["m.json"]),
                Tool.Succeeds("forecast", scratch["m.json"]),
                Tool.Run("forecast", scratch["m.json"], "--from", "\u001b"),
            }
        )
        {
            Assert.Contains("\\u001b", run.Output + run.Error);
            Assert.DoesNotContain('\u001b', run.Output + run.Error);
        }
    }

    public void Dispose() => scratch.Dispose();

    private Tool Show(string text, string[] flags) =>
        Tool.Run(["show", scratch.Write("case.csv", text), "--table", "stays", "--format", "csv", .. flags]);
}
