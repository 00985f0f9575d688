using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>A saved model whose states have names that a spreadsheet would run, a CSV file must quote, or a terminal would obey.</summary>
public sealed class AwkwardNameTests : IDisposable
{
    private const char Escape = '\u001b';

    private static readonly string[] Names = ["=1+1", "@x", "-2", "+SUM(A1)", "'=y", "a,\"b\"\nc", $"{Escape}[31mred", "semi;colon"];
    private static readonly Histories Data = Histories.FromEvents(Names.Select((name, time) => new StateEvent("=id", time, name)));
    private static readonly SemiMarkovModel Model = SemiMarkovModel.Fit(Data);

    private readonly Scratch scratch = new();

    public AwkwardNameTests() => ModelFile.Save(Model, scratch["m.json"]);

    [Fact]
    public void Names_are_written_so_that_no_spreadsheet_runs_them_and_read_back_as_they_were()
    {
        Tool.Succeeds("show", scratch["m.json"], "--table", "counts", "-o", scratch["counts.csv"]);

        Assert.DoesNotContain(Files.Read(scratch["counts.csv"]), row => row["state"][0] is '=' or '@' or '+');
        Assert.Equal(Data.Counts, HistoryReader.FromFile(scratch["counts.csv"]).Counts);
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("forecast")]
    public void An_answer_spells_out_control_characters(string command) => AssertSpelledOut(Tool.Succeeds(command, scratch["m.json"]));

    [Fact]
    public void An_error_spells_out_control_characters() =>
        AssertSpelledOut(Tool.Run("forecast", scratch["m.json"], "--from", Escape.ToString()));

    public void Dispose() => scratch.Dispose();

    private static void AssertSpelledOut(Tool run)
    {
        Assert.Contains("\\u001b", run.Output + run.Error);
        Assert.DoesNotContain(Escape, run.Output + run.Error);
    }
}
