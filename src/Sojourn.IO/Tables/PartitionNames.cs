namespace Sojourn.IO.Tables;

/// <summary>Reads the columns that Hive, Spark, DuckDB and pandas put in the names of folders, as key=value.</summary>
internal static class PartitionNames
{
    private const string MissingValue = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>What DuckDB writes in place of <see cref="MissingValue"/>.</summary>
    private const string Null = "NULL";

    public static bool IsPartition(string folder) => folder.IndexOf('=', StringComparison.Ordinal) > 0;

    /// <summary>The columns that the folders directly above a file give, as far as its path names them.</summary>
    public static KeyValuePair<string, string>[] Above(string path)
    {
        IEnumerable<string> upward = FoldersOf(path).AsEnumerable().Reverse();
        return [.. upward.TakeWhile(IsPartition).Reverse().Select(Parse)];
    }

    /// <summary>The columns that all the folders in a relative path give.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Within(string path) => FoldersOf(path).Where(IsPartition).Select(Parse);

    /// <summary>The value of a column, from the innermost folder that gives it. It is empty if none does.</summary>
    public static string ValueOf(string column, IEnumerable<KeyValuePair<string, string>> partitions) =>
        partitions.LastOrDefault(partition => partition.Key.Equals(column, StringComparison.OrdinalIgnoreCase)).Value ?? "";

    private static string[] FoldersOf(string path) =>
        (Path.GetDirectoryName(path) ?? "").Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);

    private static KeyValuePair<string, string> Parse(string folder)
    {
        string[] pieces = folder.Split('=', 2);
        string value = pieces[1] is MissingValue or Null ? "" : Uri.UnescapeDataString(pieces[1]);
        return KeyValuePair.Create(Uri.UnescapeDataString(pieces[0]), value);
    }
}
