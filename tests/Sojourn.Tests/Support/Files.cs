using nietras.SeparatedValues;

namespace Sojourn.Tests;

/// <summary>Finds the files that tests read, and parses CSV.</summary>
internal static class Files
{
    /// <summary>The top folder of the repository.</summary>
    public static string Root { get; } = FindRoot();

    public static string Case(string name) => Path.Combine(Root, "tests", "Sojourn.Tests", "Cases", name);

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    /// <summary>A file of outside data or reference values. The test is skipped where that folder is not at hand.</summary>
    public static string Shared(string name)
    {
        string folder = Environment.GetEnvironmentVariable("SOJOURN_SHARED");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "SOJOURN_SHARED does not name the folder of outside data.");
        return Path.Combine(folder, name);
    }

    /// <summary>Parses CSV with another library, so that a fault in Sojourn's writer cannot be matched by one in its reader.</summary>
    public static List<Row> Parse(string csv)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(csv);
        var rows = new List<Row>();
        foreach (SepReader.Row row in reader)
        {
            var cells = new Dictionary<string, string>();
            foreach (string column in reader.Header.ColNames)
            {
                cells[column] = row[column].ToString();
            }

            rows.Add(new Row(cells));
        }

        return rows;
    }

    public static List<Row> Read(string path) => Parse(File.ReadAllText(path));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Sojourn.slnx")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
