using System.Globalization;
using System.Text.RegularExpressions;

namespace Sojourn.Tests;

/// <summary>As much of a shell as the manual uses.</summary>
internal static partial class Shell
{
    /// <summary>These build, install or take minutes.</summary>
    private static readonly string[] NotRun = ["dotnet ", "scripts/", "validation/", "Rscript ", "export "];

    /// <summary>Runs a script, and gives all that it printed.</summary>
    public static string Run(string script)
    {
        var lines = new Queue<string>(
            script.Replace("\\\n", "").Replace("dotnet run --project src/Sojourn.Cli --", "sojourn").Trim().Split('\n')
        );
        string printed = "";
        while (lines.TryDequeue(out string line))
        {
            switch (Word().Matches(line).Select(word => word.Value.Trim('"')).ToArray())
            {
                case ["sojourn", .. string[] args]:
                    Tool run = Tool.Succeeds(args);
                    printed +=
                        run.Error
                        + run.Output
                        + (args.Contains("-o") ? File.ReadAllText(args[Array.IndexOf(args, "-o") + 1])[..10] + "\n" : "");
                    break;
                case ["cat", ">", string file, "<<'EOF'"]:
                    File.WriteAllLines(
                        file,
                        Enumerable.Range(0, lines.Count).Select(_ => lines.Dequeue()).TakeWhile(text => text != "EOF")
                    );
                    break;
                default:
                    Assert.True(NotRun.Any(start => line.StartsWith(start, StringComparison.Ordinal)), $"Nothing checks this line: {line}");
                    break;
            }
        }

        return printed;
    }

    /// <summary>Asserts that the shown lines were printed, in order. Figures may differ by 2%, as on another processor.</summary>
    public static void AssertShows(string shown, string printed)
    {
        static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        static double Number(string word) => double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
        static bool Alike(string a, string b) => a == b || Math.Abs(Number(a) - Number(b)) <= (0.02 * Math.Abs(Number(a))) + 0.001;
        IEnumerable<string[]> rest = printed.Split('\n').Select(Words);
        foreach (string[] line in shown.Split('\n').Select(Words).Where(words => words is not ([] or ["…"])))
        {
            rest = [.. rest.SkipWhile(words => words.Length != line.Length || !line.Zip(words, Alike).All(alike => alike))];
            Assert.True(rest.Any(), $"'{string.Join(' ', line)}' is not in:\n{printed}");
        }
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
