using System.Text;
using System.Text.RegularExpressions;

namespace Sojourn.Tests;

/// <summary>As much of a shell as the manual uses.</summary>
internal static partial class Shell
{
    /// <summary>This much of a file that a command wrote counts as printed, which shows that the file is there.</summary>
    private const int CharactersOfOutputFile = 10;

    /// <summary>These build, install or take minutes.</summary>
    private static readonly string[] NotRun = ["dotnet ", "scripts/", "validation/", "Rscript ", "export "];

    /// <summary>Runs a script, and returns all that it printed.</summary>
    public static string Run(string script)
    {
        string joined = script.Replace("\\\n", "");
        string asInstalled = joined.Replace("dotnet run --project src/Sojourn.Cli --", "sojourn");
        var lines = new Queue<string>(asInstalled.Trim().Split('\n'));
        var printed = new StringBuilder();
        while (lines.TryDequeue(out string line))
        {
            string[] words = [.. Word().Matches(line).Select(word => word.Value.Trim('"'))];
            switch (words)
            {
                case ["sojourn", .. string[] args]:
                    printed.Append(RunSojourn(args));
                    break;
                case ["cat", ">", string file, "<<'EOF'"]:
                    File.WriteAllLines(file, TakeHereDocument(lines));
                    break;
                default:
                    bool isKnown = NotRun.Any(start => line.StartsWith(start, StringComparison.Ordinal));
                    Assert.True(isKnown, $"Nothing checks this line: {line}");
                    break;
            }
        }

        return printed.ToString();
    }

    private static string RunSojourn(string[] args)
    {
        Tool run = Tool.Succeeds(args);
        string printed = run.Error + run.Output;
        if (!args.Contains("-o"))
        {
            return printed;
        }

        string outputFile = args[Array.IndexOf(args, "-o") + 1];
        return printed + File.ReadAllText(outputFile)[..CharactersOfOutputFile] + "\n";
    }

    private static List<string> TakeHereDocument(Queue<string> lines)
    {
        var document = new List<string>();
        while (lines.TryDequeue(out string line) && line != "EOF")
        {
            document.Add(line);
        }

        return document;
    }

    /// <summary>Text in double quotes, or a run without blanks.</summary>
    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
