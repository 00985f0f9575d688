namespace Sojourn.Tests;

/// <summary>--where and --rejects. Expected: worked by eye from the few rows of each file.</summary>
public sealed class RowFlagTests : IDisposable
{
    private const string DirtyLog = "id,time,state,line\na,0,up,1\na,3,down,1\nb,0,up,=1+1\nb,soon,down,2\n";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("--where site=x,y", "a,b")]
    [InlineData("--where site!=x", "b,c")]
    [InlineData("--where site!=x --where id!=b", "c")]
    [InlineData(@"--where site=p\,q", "c")]
    public void Where_chooses_rows(string flags, string ids)
    {
        string log = scratch.Write("log.csv", "id,time,state,site\na,0,up,x\na,1,up,x\nb,0,up,y\nb,1,up,y\nc,0,up,\"p,q\"\nc,1,up,\"p,q\"\n");

        List<Row> stays = Tool.Csv(["show", log, "--table", "stays", .. flags.Split(' ')]);

        Assert.Equal(ids.Split(','), stays.Select(stay => stay["id"]));
    }

    [Fact]
    public void Where_needs_a_column_and_values() =>
        Tool.Run("fit", scratch.Write("log.csv", DirtyLog), "--where", "site").Fails(Tool.BadUsage, "COLUMN=A,B");

    [Fact]
    public void Rejects_hold_each_row_with_its_line_and_reason()
    {
        Tool.Succeeds("fit", scratch.Write("log.csv", DirtyLog), "--bad-rows", "skip", "--rejects", scratch["rejects.csv"]);

        List<Row> rejects = Files.Parse(File.ReadAllText(scratch["rejects.csv"]));
        Assert.Equal(["4", "5"], rejects.Select(row => row["line"]));
        Assert.Equal(["0", "soon"], rejects.Select(row => row["time"]));
        Assert.Equal(["'=1+1", "2"], rejects.Select(row => row["input_line"]));
        Assert.All(rejects, row => Assert.Equal("left out", row["action"]));
        Assert.Contains("'soon'", rejects[1]["reason"]);
    }

    [Fact]
    public void Rejects_overwrite_neither_an_input_nor_the_result()
    {
        string log = scratch.Write("log.csv", DirtyLog);
        string other = scratch["other.csv"];

        Tool.Run("fit", log, "--bad-rows", "skip", "--rejects", log).Fails(Tool.BadUsage, "would overwrite an input");
        Tool.Run("fit", log, "--bad-rows", "skip", "--rejects", other, "-o", other).Fails(Tool.BadUsage, "same file");
        Tool.Run("fit", log, "--rejects", other).Fails(Tool.BadUsage, "--bad-rows");
    }

    public void Dispose() => scratch.Dispose();
}
