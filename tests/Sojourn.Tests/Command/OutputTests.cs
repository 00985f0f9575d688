using System.Globalization;
using System.Text.Json;
using Sojourn.IO.Files;

namespace Sojourn.Tests;

/// <summary>What the command writes, and what it leaves alone.</summary>
public sealed class OutputTests : IDisposable
{
    private static readonly string Pumps = Files.Example("pumps.csv");
    private static readonly string Tiny = Files.Case("tiny.csv");

    private readonly Scratch scratch = new();

    [Fact]
    public void The_same_seed_gives_the_same_bytes_on_one_thread_and_on_two() =>
        Assert.Equal(ForecastPumps("--threads", "1"), ForecastPumps("--threads", "2"));

    [Fact]
    public void Another_seed_gives_other_bytes() => Assert.NotEqual(ForecastPumps(), ForecastPumps("--seed", "2"));

    /// <summary>Expected: counted by hand. Twenty subjects are ill for 4 steps and then die, and one is still ill.</summary>
    [Fact]
    public void Fit_says_what_it_read_in_plain_words()
    {
        string deaths = string.Concat(Enumerable.Range(0, 20).Select(id => $"{id},0,ill\n{id},4,dead\n"));

        Tool run = Tool.Succeeds("fit", scratch.Write("a.csv", "id,time,state\nr,0,ill\nr,2,ill\n" + deaths));

        Assert.StartsWith("21 subjects, 41 stays (1 open stay), 2 states. One step is 1.", run.Output);
        Assert.Matches(@"dead +20 +0 +for ever +absorbing", run.Output);
        Assert.Matches(@"ill +21 +1 +4 +dead \(100%", run.Output);
        Assert.Contains("Took 'dead' as absorbing", run.Error);
    }

    [Fact]
    public void Csv_and_Json_carry_the_same_digits_in_any_culture()
    {
        string[] question = ["forecast", Tiny, "--step", "0.1", "--horizon", "0.3", "--from", "up"];

        SucceedsWithDecimalComma([.. question, "-o", scratch["out.json"]]);
        SucceedsWithDecimalComma([.. question, "-o", scratch["out.csv"]]);

        List<Row> csv = Files.Read(scratch["out.csv"]);
        JsonElement[] json = [.. JsonElement.Parse(File.ReadAllText(scratch["out.json"])).EnumerateArray()];
        Assert.Equal("time,state,mean,lower,upper,mcse", File.ReadLines(scratch["out.csv"]).First());
        Assert.Equal(["0", "0.1", "0.2", "0.3"], csv.Select(row => row["time"]).Distinct());
        Assert.Equal(
            csv.Select(row => (row["state"], row.Number("upper"))),
            json.Select(row => (row.GetProperty("state").GetString(), row.GetProperty("upper").GetDouble()))
        );
    }

    [Fact]
    public void A_failed_run_leaves_an_existing_file_as_it_was()
    {
        string kept = scratch.Write("kept.csv", "precious");

        Tool.Run("forecast", Tiny, "--from", "nowhere", "-o", kept).Fails(Tool.BadInput);
        Tool.Run("fit", scratch["absent.csv"], "-o", kept).Fails(Tool.BadInput, "no such file");

        AssertOnlyFile(kept, "precious");
    }

    [Fact]
    public void An_input_is_never_overwritten()
    {
        string data = scratch.Write("data.csv", File.ReadAllText(Tiny));

        Tool.Run("fit", data, "-o", data).Fails(Tool.BadUsage, "overwrite");

        AssertOnlyFile(data, File.ReadAllText(Tiny));
    }

    [Fact]
    public void A_write_that_is_cancelled_halfway_leaves_an_existing_file_as_it_was()
    {
        static void WriteMoreThanTheBufferAndStop(TextWriter writer)
        {
            writer.Write(new string('x', 1 << 20));
            throw new OperationCanceledException();
        }

        string kept = scratch.Write("kept.csv", "precious");

        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(kept, WriteMoreThanTheBufferAndStop));

        AssertOnlyFile(kept, "precious");
    }

    public void Dispose() => scratch.Dispose();

    private static string ForecastPumps(params string[] flags) =>
        Tool.Succeeds(["forecast", Pumps, "--from", "degraded", "--elapsed", "9", "--horizon", "60", "--format", "csv", .. flags]).Output;

    private static void SucceedsWithDecimalComma(string[] args)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            Tool.Succeeds(args);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    /// <summary>Asserts a file's text, and that no temporary file was left beside it.</summary>
    private void AssertOnlyFile(string path, string text)
    {
        Assert.Equal(text, File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(scratch.Folder));
    }
}
