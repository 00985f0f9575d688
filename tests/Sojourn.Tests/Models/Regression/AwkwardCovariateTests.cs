using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>What the command says of covariates that are faulty or hard to use. Each column of the file has one such fault.</summary>
public class AwkwardCovariateTests
{
    [Theory]
    [InlineData("gappy", "", "'gappy' is missing for 20 stays")]
    [InlineData("x,same", "", "'same' is the same for every stay")]
    [InlineData("x,twice", "", "'twice' can be worked out")]
    [InlineData("x", "x=1e6", "lies outside the data")]
    [InlineData("wild", "", "more than ten standard deviations")]
    [InlineData("kind", "kind=quiet", "kind=quiet")]
    public void An_awkward_covariate_gives_a_finite_answer_and_a_warning(string covariates, string given, string warning)
    {
        using var scratch = new Scratch();
        string[] question = ["forecast", WriteStays(scratch), "--covariates", covariates, "--from", "a", "--horizon", "5"];
        string[] givenFlag = given == "" ? [] : ["--given", given];

        Tool run = Tool.Succeeds([.. question, "--format", "csv", .. givenFlag]);

        Assert.Contains(run.Error.Split('\n'), line => line.StartsWith("warning: ", StringComparison.Ordinal) && line.Contains(warning));
        Assert.All(Files.Parse(run.Output).GroupBy(row => row["time"]), time => Near(1, time.Sum(row => row.Number("mean")), 1e-9));
    }

    [Theory]
    [InlineData("kind", "kind=loud2", "Did you mean 'loud'")]
    [InlineData("x", "x=big", "takes a number")]
    [InlineData("x", "y=1", "is not in the model")]
    [InlineData("knid", "kind=loud", "'kind'")]
    public void A_value_or_column_that_the_model_lacks_is_an_error(string covariates, string given, string words)
    {
        using var scratch = new Scratch();

        Tool run = Tool.Run("forecast", WriteStays(scratch), "--covariates", covariates, "--given", given);

        Assert.Equal(1, run.Exit);
        Assert.Equal("", run.Output);
        Assert.Contains(words, run.Error);
    }

    private static string WriteStays(Scratch scratch)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 200).Select(RowOf);
        return scratch.Write("awkward.csv", string.Join('\n', rows.Prepend("id,state,duration,next,x,twice,same,gappy,wild,kind")));
    }

    private static string RowOf(int id)
    {
        // Stays of the kind "quiet" never end.
        bool isQuiet = id % 20 == 0;
        string next = isQuiet ? "" : "b";
        string kind = isQuiet ? "quiet" : "loud";
        int duration = 1 + (id * 7 % 11);
        int x = id % 13;
        string gappy = id % 10 == 3 ? "NA" : $"{id % 5}";
        int wild = id == 7 ? 99999 : id % 9;
        return $"{id},a,{duration},{next},{x},{2 * x},5,{gappy},{wild},{kind}";
    }
}
