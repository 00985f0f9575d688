using System.Text.Json;
using System.Text.RegularExpressions;

namespace Sojourn.Tests;

/// <summary>Cases/exports.json gives files as people export them, with their flags and the stays, notes or error that they must give.</summary>
public sealed class ExportCaseTests : IDisposable
{
    private static readonly JsonElement[] Cases = [.. JsonElement.Parse(File.ReadAllText(Files.Case("exports.json"))).EnumerateArray()];

    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => [.. Cases.Select(stored => TextIn(stored, "name"))];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_export_reads_as_its_case_says(string name)
    {
        JsonElement stored = Cases.Single(candidate => TextIn(candidate, "name") == name);
        string path = TextIn(stored, "file") is string file
            ? Files.Case(Path.Combine("files", file))
            : scratch.Write("case." + (TextIn(stored, "extension") ?? "csv"), TextIn(stored, "text"));
        Tool run = Tool.Run(["show", path, "--table", "stays", "--format", "csv", .. ListIn(stored, "args")]);

        // The file's own name must not supply an expected word.
        run = run with { Error = run.Error.Replace(path, "") };
        Assert.All(ListIn(stored, "says"), word => Assert.Contains(word, run.Error));
        if (ListIn(stored, "error") is { Length: > 0 } words)
        {
            run.Fails(1, words);
        }
        else if (ListIn(stored, "stays") is { Length: > 0 } stays)
        {
            Assert.True(run.Exit == 0, run.Error);
            AssertSameStays(stays, run.Lines[1..]);
        }
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Subjects may come in any order, and * stands for any length.</summary>
    private static void AssertSameStays(string[] expected, string[] actual)
    {
        static string BySubject(string[] stays) => string.Join('|', stays.OrderBy(stay => stay.Split(',')[0], StringComparer.Ordinal));

        Assert.Matches($"^{Regex.Escape(BySubject(expected)).Replace(@"\*", @"\d+")}$", BySubject(actual));
    }

    private static string TextIn(JsonElement stored, string key) => stored.TryGetProperty(key, out JsonElement text) ? text.GetString() : null;

    private static string[] ListIn(JsonElement stored, string key) =>
        stored.TryGetProperty(key, out JsonElement list) ? [.. list.EnumerateArray().Select(item => item.GetString())] : [];
}
