namespace Sojourn.Tests;

/// <summary>Checks how a small table was read. In its text and in the expected stays, a blank stands for a line break.</summary>
internal static class ShownStays
{
    public static Tool Run(string table, string flags = "")
    {
        using var scratch = new Scratch();
        return ShowStays.Of(scratch, Text(table), [.. ShowStays.Split(flags).Select(flag => flag == "''" ? "" : flag)]);
    }

    public static string Text(string table) => table.Replace(' ', '\n') + "\n";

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
