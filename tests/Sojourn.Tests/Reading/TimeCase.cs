namespace Sojourn.Tests;

/// <summary>Reads small tables through the command. In tables and in expected stays, a bar divides the rows.</summary>
internal static class TimeCase
{
    /// <summary>Reads one subject whose state alternates at the given times.</summary>
    public static Tool OfTimes(string times, params string[] flags) => OfColumn("time", times, flags);

    public static Tool OfColumn(string name, string times, params string[] flags)
    {
        IEnumerable<string> rows = times.Split('|').Select((time, index) => $"a,\"{time}\",{(index % 2 == 0 ? "up" : "down")}");
        return Of($"id,{name},state|{string.Join('|', rows)}", flags);
    }

    public static Tool Of(string table, params string[] flags)
    {
        using var scratch = new Scratch();
        Tool run = ShowStays.Of(scratch, table.Replace('|', '\n') + "\n", flags);
        return run with { Error = run.Error.Replace(scratch.Folder, "") };
    }

    /// <summary>The steps of every stay, with blanks between them.</summary>
    public static string Steps(this Tool run)
    {
        Assert.True(run.Exit == 0, run.Error);
        return string.Join(' ', run.Lines.Skip(1).Select(line => line.Split(',')[2]));
    }
}
