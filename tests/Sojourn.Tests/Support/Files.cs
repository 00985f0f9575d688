using System.Globalization;
using nietras.SeparatedValues;

namespace Sojourn.Tests;

internal static class Files
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Case(string name) => Path.Combine(Root, "tests", "Sojourn.Tests", "Cases", name);

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    /// <summary>A file of outside data or reference values. The test is skipped where that folder is not at hand.</summary>
    public static string Shared(string name)
    {
        string folder = Environment.GetEnvironmentVariable("SOJOURN_SHARED");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "SOJOURN_SHARED does not name the folder of outside data.");
        return Path.Combine(folder, name);
    }

    /// <summary>CSV as another parser reads it.</summary>
    public static List<Row> Parse(string csv)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(csv);
        var rows = new List<Row>();
        foreach (var row in reader)
        {
            var cells = new Dictionary<string, string>();
            foreach (string name in reader.Header.ColNames)
            {
                cells[name] = row[name].ToString();
            }

            rows.Add(new Row(cells));
        }

        return rows;
    }

    public static List<Row> Read(string path) => Parse(File.ReadAllText(path));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Sojourn.slnx")) ? folder.FullName : FindRoot(folder.Parent);
}

internal sealed class Row(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
}

/// <summary>A folder that lasts as long as one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("sojourn-test").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
