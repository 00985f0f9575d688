using System.Text.RegularExpressions;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The Parquet files in a folder and in those below it, which together are one table.</summary>
internal sealed partial class ParquetFolder
{
    /// <summary>No partitioning is this deep, but a link back to a folder above is deeper still.</summary>
    private const int MaxDepth = 32;

    /// <summary>Numbers in names are padded to so many digits, so that month=2 comes before month=10.</summary>
    private const int SortedDigits = 20;

    private const int MaxListedFiles = 3;

    private readonly string root;
    private readonly HashSet<string> visited = [];
    private readonly List<string> passedOver = [];

    public ParquetFolder(string root)
    {
        this.root = root;
        try
        {
            RefuseEnclosingTable();
            Visit(root, depth: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(root, error);
        }

        if (Parts.Count == 0)
        {
            throw new SojournException(ErrorCode.UnreadableFile, $"this is a folder with no Parquet files. Name the files in it.")
                .At(PlaceOf(root));
        }
    }

    /// <summary>The files, in the order of their names.</summary>
    public List<ParquetPart> Parts { get; } = [];

    public IEnumerable<Note> Notes()
    {
        yield return new Note(NoteCode.FileFormat, $"Read {Words.Count(Parts.Count, "Parquet file")} in {PlaceOf(root)} as one table.");
        if (passedOver.Count > 0)
        {
            Message text = $"Passed over what is not Parquet in {PlaceOf(root)}: {Words.List(passedOver, MaxListedFiles)}.";
            yield return new Note(NoteCode.FileFormat, text, isWarning: true);
        }
    }

    private static InputPlace PlaceOf(string path) => new(Words.Printable(path)) { File = path };

    private static SojournException Unreadable(string path, Exception error) =>
        new SojournException(ErrorCode.UnreadableFile, $"it could not be read: {Words.Printable(error.Message)}", error).At(PlaceOf(path));

    /// <summary>Writers keep their own affairs, such as _SUCCESS, _temporary and .crc files, under names that begin so.</summary>
    private static bool IsHidden(string name) => name.StartsWith('.') || (name.StartsWith('_') && !PartitionNames.IsPartition(name));

    /// <summary>Hive gives its files no extension. One that has the extension is taken even if damaged, and is refused later.</summary>
    private static bool IsParquet(string path)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".PARQUET" or ".PARQ" or ".PQ")
        {
            return true;
        }

        // A pipe or a device has no length, and opening one might wait for ever.
        Span<byte> first = stackalloc byte[ParquetFormat.Signature.Length];
        if (new FileInfo(path).Length < first.Length)
        {
            return false;
        }

        using FileStream file = OpenFile(path);
        file.ReadAtLeast(first, first.Length, throwOnEndOfStream: false);
        return first.SequenceEqual(ParquetFormat.Signature);
    }

    private static FileStream OpenFile(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>The kind of table whose log is in this folder, if any is.</summary>
    private static string? LoggedTableIn(string folder)
    {
        if (Directory.Exists(Path.Combine(folder, "_delta_log")))
        {
            return "a Delta Lake";
        }

        if (Directory.Exists(Path.Combine(folder, ".hoodie")))
        {
            return "a Hudi";
        }

        string metadata = Path.Combine(folder, "metadata");
        return Directory.Exists(metadata) && Directory.EnumerateFiles(metadata, "*.metadata.json*").Any() ? "an Iceberg" : null;
    }

    private static void RefuseLoggedTable(string folder, string named)
    {
        if (LoggedTableIn(folder) is string kind)
        {
            throw new SojournException(
                ErrorCode.NotATable,
                $"this folder belongs to {kind} table, which keeps the files of its old versions, so rows would count twice. "
                    + $"Export the current version as plain Parquet or CSV, with Spark or DuckDB."
            ).At(PlaceOf(named));
        }
    }

    private static string SortKeyOf(string path) => Numbers().Replace(Path.GetFileName(path), run => run.Value.PadLeft(SortedDigits, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Numbers();

    /// <summary>The folder may be a partition of such a table, or the one called data in which Iceberg keeps its files.</summary>
    private void RefuseEnclosingTable()
    {
        var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(root)));
        while (folder.Parent is DirectoryInfo parent && (folder.Name == "data" || PartitionNames.IsPartition(folder.Name)))
        {
            RefuseLoggedTable(parent.FullName, root);
            folder = parent;
        }
    }

    private void Visit(string folder, int depth)
    {
        string fullPath = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        string target = Directory.ResolveLinkTarget(fullPath, returnFinalTarget: true)?.FullName ?? fullPath;
        if (!visited.Add(Path.TrimEndingDirectorySeparator(target)) || depth > MaxDepth)
        {
            throw new SojournException(
                ErrorCode.DuplicateInput,
                $"a link leads to this folder a second time, which would count its stays twice. Remove the link, or name the files."
            ).At(PlaceOf(folder));
        }

        RefuseLoggedTable(folder, folder);
        string[] entries = Directory.GetFileSystemEntries(folder);
        foreach (string path in entries.Order(StringComparer.Ordinal).OrderBy(SortKeyOf, StringComparer.Ordinal))
        {
            if (IsHidden(Path.GetFileName(path)))
            {
                continue;
            }

            try
            {
                VisitEntry(path, depth);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw Unreadable(path, error);
            }
        }
    }

    private void VisitEntry(string path, int depth)
    {
        if (Directory.Exists(path))
        {
            Visit(path, depth + 1);
            return;
        }

        string relative = Path.GetRelativePath(root, path);
        if (!IsParquet(path))
        {
            passedOver.Add(relative);
            return;
        }

        KeyValuePair<string, string>[] outer = PartitionNames.Above(Path.Combine(root, Path.GetFileName(path)));
        Parts.Add(new ParquetPart(PlaceOf(path), () => OpenFile(path), [.. outer, .. PartitionNames.Within(relative)]));
    }
}
