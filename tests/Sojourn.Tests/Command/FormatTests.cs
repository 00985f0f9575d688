using System.Text.Json;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>
/// Files of format 1, which every release must open. Expected values: the forecast that Sojourn 1.0.0 gave for each, in the CSV
/// beside it. None of those files may change.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Files.Root, "tests", "Sojourn.Tests", "Formats", "1");

    private readonly Scratch scratch = new();

    public static TheoryData<string> SavedModels =>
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

    [Theory]
    [MemberData(nameof(SavedModels))]
    [InlineData("prior")]
    [InlineData("known")]
    public void A_stored_file_gives_the_answers_that_it_gave(string name)
    {
        bool isSeries = name.StartsWith("hidden", StringComparison.Ordinal) || name == "regimes";
        string[] start = isSeries ? [] : ["--from", "a"];
        List<Row> expected = Files.Read(Path.Combine(Folder, name + ".csv"));

        List<Row> actual = Tool.Csv(["forecast", Stored(name), .. start, "--horizon", "8", "--draws", "8000"]);

        Assert.Equal(expected.Select(row => (row["time"], row["state"])), actual.Select(row => (row["time"], row["state"])));
        Assert.All(expected.Zip(actual), rows => AssertAgree(rows.First, rows.Second));
    }

    [Theory]
    [MemberData(nameof(SavedModels))]
    public void A_stored_model_loses_nothing_when_it_is_opened_and_saved_again(string name)
    {
        ModelFile.Save(ModelFile.Load(Stored(name)), scratch["again.json"]);

        var stored = JsonElement.Parse(File.ReadAllText(Stored(name)));
        var savedAgain = JsonElement.Parse(File.ReadAllText(scratch["again.json"]));
        Assert.True(JsonElement.DeepEquals(stored, savedAgain));
    }

    /// <summary>Expected: in the file, m0 has been in b since 20 February, which is 30 days before the new row.</summary>
    [Fact]
    public void A_stored_model_can_be_continued()
    {
        string newRows = scratch.Write("new.csv", "id,date,state\nm0,2025-03-22,a\n");

        SemiMarkovModel model = ModelFile.Fit([Stored("by-duration"), newRows]);

        Assert.Contains(new StayCount("b", Entry: 0, Steps: 30, Next: "a", Count: 1), model.Data.Counts);
    }

    public void Dispose() => scratch.Dispose();

    private static string Stored(string name) => Path.Combine(Folder, name + ".json");

    /// <summary>The tolerances allow for other random numbers, which a later release may use.</summary>
    private static void AssertAgree(Row expected, Row actual)
    {
        const double RoundOff = 1e-9;
        double meanTolerance = (6 * expected.Number("mcse")) + RoundOff;
        double bandTolerance = (0.1 * (expected.Number("upper") - expected.Number("lower"))) + RoundOff;
        Models.Near(expected.Number("mean"), actual.Number("mean"), meanTolerance);
        Models.Near(expected.Number("lower"), actual.Number("lower"), bandTolerance);
        Models.Near(expected.Number("upper"), actual.Number("upper"), bandTolerance);
    }
}
