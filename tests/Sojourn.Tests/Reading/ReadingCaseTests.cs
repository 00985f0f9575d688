using System.Text.Json;

namespace Sojourn.Tests;

/// <summary>Cases/reading.json gives each file's text and flags, and either its stays and notes or the words of its error.</summary>
public sealed class ReadingCaseTests : IDisposable
{
    private static readonly JsonElement[] Cases = [.. JsonElement.Parse(File.ReadAllText(Files.Case("reading.json"))).EnumerateArray()];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => [.. Cases.Select(NameOf)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_shared_case_reads_as_it_says(string name)
    {
        JsonElement stored = Cases.Single(candidate => NameOf(candidate) == name);
        Tool run = ShowStays.Of(scratch, stored.GetProperty("text").GetString(), ListIn(stored, "args"));

        string[] errorWords = ListIn(stored, "error");
        if (errorWords.Length > 0)
        {
            // The folder's random name must not supply an expected word.
            Tool withoutFolder = run with { Error = run.Error.Replace(scratch.Folder, "") };
            withoutFolder.Fails(1, errorWords);
            return;
        }

        Assert.True(run.Exit == 0, run.Error);
        Assert.Equal(ListIn(stored, "stays"), run.Lines.Skip(1));
        Assert.All(ListIn(stored, "says"), word => Assert.Contains(word, run.Error));
    }

    public void Dispose() => scratch.Dispose();

    private static string NameOf(JsonElement stored) => stored.GetProperty("name").GetString();

    private static string[] ListIn(JsonElement stored, string key) =>
        stored.TryGetProperty(key, out JsonElement list) ? [.. list.EnumerateArray().Select(item => item.GetString())] : [];
}
