namespace FactoryStudy;

/// <summary>A picture, and the numbers behind it as lines of CSV.</summary>
internal sealed record Figure(string Svg, List<string> Csv)
{
    public void Save(string folder, string name)
    {
        File.WriteAllText(Path.Combine(folder, name + ".svg"), Svg);
        File.WriteAllLines(Path.Combine(folder, name + ".csv"), Csv);
    }
}
