using Sojourn.Cli;

namespace Sojourn.Tests;

/// <summary>
/// Follows each page from top to bottom, in a folder that holds only the examples. That changes the process's current folder, so
/// these tests run alone.
/// </summary>
[Collection(nameof(DocsTests))]
[CollectionDefinition(nameof(DocsTests), DisableParallelization = true)]
public sealed class DocsTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string folderBefore = Environment.CurrentDirectory;

    public DocsTests()
    {
        Directory.CreateDirectory(scratch["examples"]);
        foreach (string file in Directory.GetFiles(Files.Example("")))
        {
            File.Copy(file, Path.Combine(scratch["examples"], Path.GetFileName(file)));
        }

        Environment.CurrentDirectory = scratch.Folder;
    }

    public static TheoryData<string> Pages => [.. ManualPage.AllPaths()];

    public static TheoryData<string> Commands => [.. CommandEntry.All.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_page_runs_as_written(string path)
    {
        // A block of text shows what the last script printed, and a block of usings holds for the snippets after it.
        string printed = "";
        string usings = "";
        foreach (CodeBlock block in new ManualPage(path).CodeBlocks)
        {
            switch (block.Language)
            {
                case "sh":
                    printed = Shell.Run(block.Body);
                    break;
                case "text":
                    ShownOutput.AssertWasPrinted(block.Body, printed);
                    break;
                case "csharp" when HoldsOnlyUsings(block):
                    usings = block.Body;
                    break;
                case "csharp":
                    Snippet.Run(usings + block.Body);
                    break;
                case "python" or "r" when Path.GetFileName(path) == RecipeTests.PageName:
                    // These need interpreters that may be absent, so they have tests of their own.
                    break;
                case "json" when Path.GetFileName(path) == ScoringServiceTests.PageName:
                    // The service's tests send this request.
                    break;
                default:
                    Assert.Fail($"Nothing checks this block in the language '{block.Language}':\n{block.Body}");
                    break;
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_links_of_a_page_lead_somewhere(string path) =>
        Assert.All(new ManualPage(path).Links, link =>
        {
            Assert.True(Path.Exists(Path.Combine(Files.Root, link.Target)), $"There is no {link.Target}.");
            if (link.Anchor is not null)
            {
                Assert.Contains(link.Anchor, new ManualPage(link.Target).Anchors);
            }
        });

    [Theory]
    [MemberData(nameof(Commands))]
    public void The_example_in_a_commands_help_runs(string command)
    {
        string[] help = Tool.Succeeds(command, "--help").Lines;
        string example = help[Array.IndexOf(help, "Example:") + 1];

        Assert.NotEmpty(Shell.Run(example));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void The_flags_in_a_commands_help_are_in_the_manual(string command)
    {
        // The manual gives --output by its short form.
        IEnumerable<string> inManual = ManualPage.AllPaths().SelectMany(path => ManualPage.FlagsIn(new ManualPage(path).Text));
        HashSet<string> documented = [.. inManual, "--output"];

        string help = Tool.Succeeds(command, "--help").Output;

        Assert.All(ManualPage.FlagsIn(help), flag => Assert.Contains(flag, documented));
    }

    /// <summary>Expected: the factory leaves state 1 for state 2 at its first step with probability 0.8.</summary>
    [Fact]
    public void A_wrong_figure_is_caught()
    {
        string printed = Shell.Run("sojourn forecast examples/factory.json --from 1 --horizon 1");

        ShownOutput.AssertWasPrinted("1  2  0.8000  0.8000  0.8000  0", printed);
        Assert.ThrowsAny<Exception>(() => ShownOutput.AssertWasPrinted("1  2  0.7000  0.8000  0.8000  0", printed));
    }

    [Fact]
    public void A_command_that_fails_is_caught() => Assert.ThrowsAny<Exception>(() => Shell.Run("sojourn forecast examples/absent.csv"));

    [Fact]
    public void A_snippet_that_uses_an_internal_member_is_caught() =>
        Assert.ThrowsAny<Exception>(() => Snippet.Run("Console.WriteLine(Sojourn.Diagnostics.Limits.MaxStates);"));

    public void Dispose()
    {
        Environment.CurrentDirectory = folderBefore;
        scratch.Dispose();
    }

    private static bool HoldsOnlyUsings(CodeBlock block) =>
        block.Body.Trim().Split('\n').All(line => line.StartsWith("using ", StringComparison.Ordinal));
}
