namespace Sojourn.Tests;

/// <summary>Runs the command that shows how a file was read.</summary>
internal static class ShowStays
{
    /// <summary>The flags are given as on a command line, with blanks between them.</summary>
    public static Tool Of(Scratch scratch, string text, string flags = "") => Of(scratch, text, Split(flags));

    public static Tool Of(Scratch scratch, string text, string[] flags) =>
        Tool.Run(["show", scratch.Write("case.csv", text), "--table", "stays", "--format", "csv", .. flags]);

    public static string[] Split(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
