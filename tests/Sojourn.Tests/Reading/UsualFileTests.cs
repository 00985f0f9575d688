namespace Sojourn.Tests;

/// <summary>
/// Files as people hold them. Each case gives a file's text, its flags, and its stays as subject,state,steps,next with bars between
/// them. The stays follow from the text by the rules of docs/data.md.
/// </summary>
public sealed class UsualFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("Export of 3 May\nby,me\n\n ID , Time , STATE ,\na,0,up,\n\n,,,\na,2,down,\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("sep=;\nid;time;state\ra;0;up\ra;1.234,5;down\r", "--step 0.5", "a,up,2469,down|a,down,0,")]
    [InlineData("id,time,state\na,0,up\nid,time,state\na,\"1,200.0\",down", "", "a,up,1200,down|a,down,0,")]
    [InlineData("id time state\na 0 up\na 2 down\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("sep=,\n# Exported\nA title\n\nweather\ndry\nwet\ndry\n", "", ",dry,1,wet|,wet,1,dry|,dry,0,")]
    [InlineData("dry\nwet\ndry\ndry\n", "", ",dry,1,wet|,wet,1,dry|,dry,1,")]
    public void Titles_blank_rows_and_delimiters_need_no_flag(string text, string flags, string stays) =>
        AssertStays(text, flags, stays);

    [Theory]
    [InlineData("id,time,state,note\na,0,up,\"two\nlines, \"\"quoted\"\"\"\na,2,down,\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("id,time,state,note\na,0,up,\"never closed\na,2,down,x\n", "", "a,up,2,down|a,down,0,")]
    [InlineData("id,time,state,note\na,0,up,\"a \"loose\" quote, inside\"\na,2,down,x\n", "", "a,up,2,down|a,down,0,")]
    public void Quotes_hold_cells_together_and_a_stray_one_swallows_no_rows(string text, string flags, string stays) =>
        AssertStays(text, flags, stays);

    [Theory]
    [InlineData("id,time,state\n007,0,10\n7,0,9\n7,1,10\n", "", "007,10,0,|7,9,1,10|7,10,0,")]
    [InlineData("id,time,state\na,0,caf\u00e9\na,1,cafe\u0301\na,2,x\n", "", "a,caf\u00e9,2,x|a,x,0,")]
    [InlineData("id,time,state\na,0,NA\na,1,?\na,2,NA\n", "--missing ?", "a,NA,0,|a,NA,,")]
    [InlineData("id,from,to,time\na,1,2.0,3\na,2,,5\n", "", "a,1,3,2.0|a,2.0,2,")]
    public void Ids_and_states_are_text(string text, string flags, string stays) =>
        AssertStays(text, flags, stays);

    [Theory]
    [InlineData("id,time,state\na,0,up\na,4,down\na,9,up\nb,8,up\n", "--until 6", "a,up,4,down|a,down,2,")]
    [InlineData("id,state,duration,next\na,up,10,down\na,down,2,up\n", "--until 5", "a,up,5,")]
    [InlineData("id,state,duration\na,up,10\na,down,2\n", "--until 5", "a,up,5,")]
    [InlineData("id,time,state\na,0,up\na,0.25,down\na,1,up\na,1.5,up\n", "", "a,up,1,down|a,down,3,up|a,up,2,")]
    [InlineData("id,time,state\na,0,up\na,86400,down\na,90000,down\n", "", "a,up,8640,down|a,down,360,")]
    public void Numeric_times_give_the_step_and_the_end_of_observation(string text, string flags, string stays) =>
        AssertStays(text, flags, stays);

    [Theory]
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
    public void Dates_are_read_in_their_usual_forms(string text, string flags, string stays) =>
        AssertStays(text, flags, stays);

    [Theory]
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
    public void Each_layout_gives_its_stays(string text, string flags, string stays) =>
        AssertStays(text, flags, stays);

    public void Dispose() => scratch.Dispose();

    private void AssertStays(string text, string flags, string stays)
    {
        Tool run = ShowStays.Of(scratch, text, flags);
        Assert.True(run.Exit == 0, run.Error);
        Assert.Equal(stays.Split('|'), run.Lines.Skip(1));
    }
}
