namespace Sojourn.Tests;

/// <summary>Each mistake gets one message, which names the place and the cure, and the exit code of its kind.</summary>
public sealed class BadInputTests : IDisposable
{
    private static readonly string Tiny = Files.Case("tiny.csv");

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("id,time,colour\na,0,up\n", "'colour'", "--state")]
    [InlineData("id,wann,state\na,0,up\n", "'wann'", "--time")]
    [InlineData("id,time,state\na,0,up\na,soon,down\n", "line 3", "'a'", "'soon'", "--time")]
    [InlineData("id,time,state\na,0,up\na,NaN,down\n", "line 3", "'NaN'")]
    [InlineData("id,time,state\na,0,up\na,1,5,down\n", "line 3", "4 cells")]
    [InlineData("id,time,state\na,0,up\n,1,down\n", "line 3", "--id")]
    [InlineData("id,time,state\n", "no rows")]
    [InlineData("", "empty")]
    public void Bad_data_get_one_message(string text, params string[] words) =>
        Tool.Run("fit", scratch.Write("bad.csv", text)).Fails(Tool.BadInput, ["bad.csv", .. words]);

    [Fact]
    public void A_wide_table_without_rows_gets_one_message() =>
        Tool.Run("fit", scratch.Write("empty.csv", "id,jan,feb\n"), "--columns", "jan:feb").Fails(Tool.BadInput, "no rows");

    [Theory]
    [InlineData("t,x\n1,1\n2,oops\n3,2", "--observe x --hidden 2", Tool.BadInput, "line 3")]
    [InlineData("t,x\n1,1\n2,3\n2,2", "--observe x --hidden 2", Tool.BadInput, "two rows at time 2")]
    [InlineData("t,x\n1,1\n2,1\n3,1", "--observe x --hidden 2", Tool.BadInput, "the same on every row")]
    [InlineData("t,x\n1,NA\n2,\n", "--observe x --hidden 2", Tool.BadInput, "no row has a value")]
    [InlineData("t,flow\n1,1\n2,3", "--observe flwo --hidden 2", Tool.BadInput, "Did you mean 'flow'")]
    [InlineData("t,x\n1,1\n2,3", "--observe x", Tool.BadInput, "--hidden K")]
    [InlineData("t,x\n1,1\n2,3", "--hidden 2", Tool.BadUsage, "--observe")]
    [InlineData("t,x\n1,1\n2,3.5", "--observe x --hidden 2 --emission poisson", Tool.BadInput, "3.5")]
    [InlineData("id,t,x\na,1,1\nb,2,3", "--observe x --changepoints", Tool.BadInput, "one series")]
    [InlineData("id,time,state\np,0,a\np,5,b\np,9,a", "--panel --allow a:b", Tool.BadInput, "'p' is in 'b' at time 5")]
    [InlineData("id,time,state\np,0,a\np,5,b", "--panel --exact c", Tool.BadInput, "no state 'c'")]
    public void A_bad_series_gets_one_message(string table, string flags, int exit, string words) =>
        Tool.Run(["decode", scratch.Write("data.csv", table), .. flags.Split(' ')]).Fails(exit, words);

    [Theory]
    [InlineData("{\n\"states\": {", "line 2", "not valid JSON")]
    [InlineData("""{"states": {"up": {"precison": 1}}}""", "states.up", "Did you mean 'precision'")]
    [InlineData("""{"states": {"up": {"precision": -1}}}""", "states.up.precision", "above 0")]
    [InlineData("""{"states": {"up": {"holding": {"family": "geometric", "p": 3}}}}""", "states.up.holding", "not 3")]
    [InlineData("""{"states": {"up": {"holding": {"family": "gamma"}}}}""", "'gamma'", "weibull")]
    [InlineData("""{"states": {"up": {"next": {"up": 1}}}}""", "itself")]
    [InlineData("""{"states": {"up": {}, "up": {}}}""", "up")]
    [InlineData("""{"states": {"Up": {}}}""", "'Up'", "'up'")]
    [InlineData("""{"states": {"up": {"next": {"down": 1}}}}""", "tiny.csv, line 3", "'a'", "forbids")]
    [InlineData("""{"states": {"down": {"absorbing": true}}}""", "tiny.csv, line 7", "absorbing")]
    public void A_broken_prior_gets_one_message(string json, params string[] words) =>
        Tool.Run("fit", Tiny, "--prior", scratch.Write("p.json", json)).Fails(Tool.BadInput, words);

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 99", "newer Sojourn")]
    [InlineData("[\"up\", 0, 1, \"degraded\"", "[\"up\", 0, -1, \"degraded\"", "counts[")]
    [InlineData("\"state\": \"up\", \"start\"", "\"state\": \"odd\", \"start\"", "'odd'")]
    [InlineData("\"points\": [[", "\"points\": [[1,", "points")]
    [InlineData("\"learned\"", "\"learned", "not valid JSON")]
    public void A_broken_model_gets_one_message(string text, string replacement, string word)
    {
        Tool.Succeeds("fit", Tiny, "-o", scratch["m.json"]);
        string broken = File.ReadAllText(scratch["m.json"]).Replace(text, replacement);

        Tool.Run("forecast", scratch.Write("m.json", broken)).Fails(Tool.BadInput, "m.json", word);
    }

    [Theory]
    [InlineData(Tool.BadInput, "--from degarded", "Did you mean 'degraded'")]
    [InlineData(Tool.BadInput, "--subject z", "no subject 'z'")]
    [InlineData(Tool.BadInput, "--state stat", "Did you mean 'state'")]
    [InlineData(Tool.BadInput, "--absorbing gone", "no state 'gone'")]
    [InlineData(Tool.BadInput, "--horizon 1e9", "limit")]
    [InlineData(Tool.BadInput, "--horizon 3d", "plain numbers")]
    [InlineData(Tool.BadUsage, "--horizn 3", "Did you mean '--horizon'")]
    [InlineData(Tool.BadUsage, "--up up", "--up does not apply to 'sojourn forecast'")]
    [InlineData(Tool.BadUsage, "--horizon -3", "negative")]
    [InlineData(Tool.BadUsage, "--horizon", "--horizon")]
    [InlineData(Tool.BadUsage, "--level 95", "between 0 and 1")]
    [InlineData(Tool.BadUsage, "--elapsed 3", "--from")]
    [InlineData(Tool.BadUsage, "--from up --subject a", "Give one")]
    [InlineData(Tool.BadUsage, "--format xml", "table, csv, json")]
    public void A_bad_question_gets_one_message(int exit, string flags, string word) =>
        Tool.Run(["forecast", Tiny, .. flags.Split(' ')]).Fails(exit, word);

    public void Dispose() => scratch.Dispose();
}
