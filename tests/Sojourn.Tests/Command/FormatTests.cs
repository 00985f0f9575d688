using System.Text.Json;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>
/// Files of format 1, which every release must open. Expected values: the forecast that Sojourn 1.0.0 gave for each, in the CSV
/// beside it. None of those files may change.
/// </summary>
public class FormatTests
{
    private static readonly string Folder = Path.Combine(Files.Root, "tests", "Sojourn.Tests", "Formats", "1");

    public static TheoryData<string> Saved =>
        [
            "fixed-prior",
            "learned",
            "bent",
            "spikes",
            "by-duration",
            "covariates",
            "groups",
            "hidden-normal",
            "hidden-poisson",
            "hidden-categorical",
            "regimes",
            "panel",
        ];

    /// <summary>The tolerances allow for other random numbers, which a later release may use.</summary>
    [Theory]
    [MemberData(nameof(Saved))]
    [InlineData("prior")]
    [InlineData("known")]
    public void A_stored_file_gives_the_answers_that_it_gave(string name)
    {
        string[] start = name.StartsWith("hidden", StringComparison.Ordinal) || name == "regimes" ? [] : ["--from", "a"];
        List<Row> expected = Files.Read(Path.Combine(Folder, name + ".csv"));
        List<Row> actual = Tool.Csv(["forecast", Path.Combine(Folder, name + ".json"), .. start, "--horizon", "8", "--draws", "8000"]);
        Assert.Equal(expected.Select(row => (row["time"], row["state"])), actual.Select(row => (row["time"], row["state"])));
        foreach ((Row then, Row now) in expected.Zip(actual))
        {
            Models.Near(then.Number("mean"), now.Number("mean"), (6 * then.Number("mcse")) + 1e-9);
            double slack = (0.1 * (then.Number("upper") - then.Number("lower"))) + 1e-9;
            Assert.All(["lower", "upper"], end => Models.Near(then.Number(end), now.Number(end), slack));
        }
    }

    [Theory]
    [MemberData(nameof(Saved))]
    public void A_stored_model_opens_whole(string name)
    {
        using var scratch = new Scratch();
        string stored = Path.Combine(Folder, name + ".json");
        ModelFile.Save(ModelFile.Load(stored), scratch["again.json"]);
        Assert.True(
            JsonElement.DeepEquals(JsonElement.Parse(File.ReadAllText(stored)), JsonElement.Parse(File.ReadAllText(scratch["again.json"])))
        );
    }

    /// <summary>Expected: in the file, m0 has been in b since 20 February.</summary>
    [Fact]
    public void A_stored_model_can_be_continued()
    {
        using var scratch = new Scratch();
        SemiMarkovModel model = ModelFile.Fit([
            Path.Combine(Folder, "by-duration.json"),
            scratch.Write("new.csv", "id,date,state\nm0,2025-03-22,a\n"),
        ]);
        Assert.Contains(new StayCount("b", 0, 30, "a", 1), model.Data.Counts);
    }
}
