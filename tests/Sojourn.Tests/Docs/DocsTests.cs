using System.Text.RegularExpressions;
using Sojourn.Cli;

namespace Sojourn.Tests;

/// <summary>Follows each page from top to bottom, in a folder that holds only the examples. That changes the process's folder, so it runs alone.</summary>
[Collection(nameof(DocsTests))]
[CollectionDefinition(nameof(DocsTests), DisableParallelization = true)]
public sealed partial class DocsTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string before = Environment.CurrentDirectory;

    public DocsTests()
    {
        Directory.CreateDirectory(scratch["examples"]);
        foreach (string file in Directory.GetFiles(Files.Example("")))
        {
            File.Copy(file, Path.Combine(scratch["examples"], Path.GetFileName(file)));
        }

        Environment.CurrentDirectory = scratch.Folder;
    }

    public static TheoryData<string> Pages => [.. AllPages()];

    public static TheoryData<string> Commands => [.. App.Commands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_page_runs_as_written_and_its_links_lead_somewhere(string page)
    {
        (string text, string output, string usings) = (TextOf(page), "", "");
        foreach (Match block in Block().Matches(text))
        {
            string body = block.Groups["body"].Value;
            switch (block.Groups["language"].Value)
            {
                case "sh":
                    output = Shell.Run(body);
                    break;
                case "text":
                    Shell.AssertShows(body, output);
                    break;
                case "csharp" when body.Trim().Split('\n').All(line => line.StartsWith("using ", StringComparison.Ordinal)):
                    usings = body;
                    break;
                case "csharp":
                    Snippet.Run(usings + body);
                    break;
                default:
                    Assert.Fail($"Nothing checks this block:\n{block.Value}");
                    break;
            }
        }

        Assert.All(Link().Matches(text), link =>
        {
            string target = link.Groups["path"].Value is { Length: > 0 } path ? Path.Combine(Path.GetDirectoryName(page), path) : page;
            Assert.True(Path.Exists(Path.Combine(Files.Root, target)), link.Value);
            Assert.True(!link.Groups["anchor"].Success || Anchors(target).Contains(link.Groups["anchor"].Value), link.Value);
        });
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void The_example_in_a_commands_help_runs_and_its_flags_are_in_the_manual(string command)
    {
        string[] help = Tool.Succeeds(command, "--help").Lines;
        Assert.NotEmpty(Shell.Run(help[Array.IndexOf(help, "Example:") + 1]));
        HashSet<string> documented =
        [
            .. AllPages().SelectMany(page => FlagName().Matches(TextOf(page))).Select(flag => flag.Value),
            "--output",
        ];
        Assert.All(FlagName().Matches(string.Join('\n', help)), flag => Assert.Contains(flag.Value, documented));
    }

    [Fact]
    public void A_page_that_is_wrong_is_caught()
    {
        string output = Shell.Run("sojourn forecast examples/factory.json --from 1 --horizon 1");
        Shell.AssertShows("1  2  0.8000  0.8000  0.8000  0", output);
        Assert.ThrowsAny<Exception>(() => Shell.AssertShows("1  2  0.7000  0.8000  0.8000  0", output));
        Assert.ThrowsAny<Exception>(() => Shell.Run("sojourn forecast examples/absent.csv"));
        Assert.ThrowsAny<Exception>(() => Snippet.Run("Console.WriteLine(Sojourn.Limits.States);"));
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = before;
        scratch.Dispose();
    }

    private static IEnumerable<string> AllPages() =>
        ((string[])["docs", "src"])
            .SelectMany(folder => Directory.GetFiles(Path.Combine(Files.Root, folder), "*.md", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Files.Root, path))
            .Append("README.md");

    private static string TextOf(string page) => File.ReadAllText(Path.Combine(Files.Root, page));

    private static IEnumerable<string> Anchors(string page) =>
        TextOf(page)
            .Split('\n')
            .Where(line => line.StartsWith('#'))
            .Select(line =>
                string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'))
            );

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<body>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?<path>[\w./-]*)(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("--[a-z][a-z-]*")]
    private static partial Regex FlagName();
}
