namespace Sojourn.Validation;

/// <summary>Prints a study's table a row at a time, so that a long study shows its progress.</summary>
internal static class MarkdownTable
{
    public static void WriteHeader(params string[] columns)
    {
        WriteRow(columns);
        Console.WriteLine("|" + string.Concat(Enumerable.Repeat("---|", columns.Length)));
    }

    public static void WriteRow(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Percent(double share) => $"{100 * share:F1}%";
}
