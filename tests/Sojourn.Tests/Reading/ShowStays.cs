namespace Sojourn.Tests;

/// <summary>Runs the command that shows how a file was read, and checks what it gave.</summary>
internal static class ShowStays
{
    /// <summary>Reads a small table, in which a blank stands for a line break.</summary>
    public static Tool Of(string table, string flags = "")
    {
        using var scratch = new Scratch();
        return Of(scratch, Text(table), flags);
    }

    public static Tool Of(Scratch scratch, string text, string flags = "") => Of(scratch, text, Split(flags));

    public static Tool Of(Scratch scratch, string text, string[] flags) =>
        Tool.Run(["show", scratch.Write("case.csv", text), "--table", "stays", "--format", "csv", .. flags]);

    /// <summary>Flags as on a command line: blanks lie between them, and '' is an empty value.</summary>
    public static string[] Split(string flags) =>
        [.. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(flag => flag == "''" ? "" : flag)];

    /// <summary>The file for a table in which a blank stands for a line break.</summary>
    public static string Text(string table) => table.Replace(' ', '\n') + "\n";

    /// <summary>Asserts the stays, in the order of their ids and with blanks between them.</summary>
    public static void Are(this Tool run, string stays)
    {
        Assert.True(run.Exit == 0, run.Error);
        Assert.Equal(stays, string.Join(' ', run.Lines[1..].OrderBy(stay => stay.Split(',')[0], StringComparer.Ordinal)));
    }

    public static void Warns(this Tool run, string words)
    {
        Assert.True(run.Exit == 0, run.Error);
        Assert.Contains(run.Error.Split('\n'), line => line.StartsWith("warning", StringComparison.Ordinal) && line.Contains(words));
    }
}
