namespace Sojourn.Tests;

/// <summary>Files that break a rule of docs/data.md or a limit of docs/limits.md, each with words that its error must have.</summary>
public sealed class FaultyFileTests : IDisposable
{
    private readonly Scratch scratch = new();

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
        ShowStays.Of(scratch, text, flags).Fails(1, words);

    [Fact]
    public void Too_many_states_suggest_the_wrong_column()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 5000).Select(row => $"a,{row},s{row}\n");
        ShowStays.Of(scratch, "id,time,state\n" + string.Concat(rows)).Fails(1, "1,000 states", "--state");
    }

    [Fact]
    public void A_line_beyond_the_limit_is_refused()
    {
        string lineOf20MiB = new('x', 20 << 20);
        ShowStays.Of(scratch, "id,time,state\na,0,up\n" + lineOf20MiB).Fails(1, "16 MiB");
    }

    [Fact]
    public void A_question_too_large_for_the_memory_suggests_fewer_draws() =>
        Tool.Run("forecast", Files.Case("tiny.csv"), "--horizon", "1000000", "--draws", "10000000").Fails(1, "--draws");

    public void Dispose() => scratch.Dispose();
}
