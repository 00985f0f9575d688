using System.Text.RegularExpressions;

namespace Sojourn.Tests;

/// <summary>A page of Markdown, given by its path from the top of the repository.</summary>
internal sealed partial class ManualPage(string path)
{
    public string Text { get; } = File.ReadAllText(Path.Combine(Files.Root, path));

    public IEnumerable<CodeBlock> CodeBlocks =>
        FencedBlock().Matches(Text).Select(block => new CodeBlock(block.Groups["language"].Value, block.Groups["body"].Value));

    /// <summary>The links within the repository.</summary>
    public IEnumerable<PageLink> Links => RelativeLink().Matches(Text).Select(ToLink);

    /// <summary>The anchors of the headings.</summary>
    public IEnumerable<string> Anchors => Text.Split('\n').Where(line => line.StartsWith('#')).Select(AnchorOf);

    /// <summary>The manual, the packages' own pages and the README.</summary>
    public static string[] AllPaths() => [.. PagesUnder("docs"), .. PagesUnder("src"), "README.md"];

    public static IEnumerable<string> FlagsIn(string text) => LongFlag().Matches(text).Select(flag => flag.Value);

    private static IEnumerable<string> PagesUnder(string folder)
    {
        string[] pages = Directory.GetFiles(Path.Combine(Files.Root, folder), "*.md", SearchOption.AllDirectories);
        return pages.Select(page => Path.GetRelativePath(Files.Root, page));
    }

    /// <summary>A heading in lower case, with hyphens for its blanks and without its punctuation.</summary>
    private static string AnchorOf(string heading)
    {
        string hyphenated = heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-');
        return string.Concat(hyphenated.Where(character => char.IsLetterOrDigit(character) || character == '-'));
    }

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<body>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    [GeneratedRegex(@"\]\((?<path>[\w./-]*)(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex("--[a-z][a-z-]*")]
    private static partial Regex LongFlag();

    private PageLink ToLink(Match link)
    {
        string relativePath = link.Groups["path"].Value;
        string target = relativePath.Length > 0 ? Path.Combine(Path.GetDirectoryName(path), relativePath) : path;
        Group anchor = link.Groups["anchor"];
        return new PageLink(target, anchor.Success ? anchor.Value : null);
    }
}

internal sealed record CodeBlock(string Language, string Body);

/// <param name="Target">The file or folder, from the top of the repository.</param>
/// <param name="Anchor">The heading within it, or null.</param>
internal sealed record PageLink(string Target, string Anchor);
