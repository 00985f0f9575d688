namespace Sojourn.IO.Tables;

/// <summary>Tells when two paths name the same file.</summary>
internal static class FilePaths
{
    /// <summary>Linux's own limit, which ends a loop of links.</summary>
    private const int MaxLinks = 40;

    /// <summary>The usual file systems of Windows and macOS ignore case.</summary>
    private static readonly StringComparison Comparison =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    /// <summary>The full path of the file itself, through any links to it or to the folders above it.</summary>
    public static string Resolve(string path)
    {
        var names = new Stack<string>();
        string resolved = PushNames(Path.GetFullPath(path), names);
        int links = 0;
        while (names.TryPop(out string? name))
        {
            string next = Path.GetFullPath(Path.Join(resolved, name));
            if (links == MaxLinks || new FileInfo(next).LinkTarget is not string target)
            {
                resolved = next;
                continue;
            }

            links++;
            resolved = Path.Combine(resolved, PushNames(target, names));
        }

        return resolved;
    }

    /// <summary>An empty path has no file, and gets its own error when it is opened.</summary>
    public static bool AreSame(string path, string other) =>
        path.Length > 0 && other.Length > 0 && Resolve(path).Equals(Resolve(other), Comparison);

    /// <summary>Whether a file is what an input reads: the input itself, the file behind standard input, or a part of a folder.</summary>
    public static bool Holds(string input, string file)
    {
        if (input == "-")
        {
            // A device, which has no length, may be both read and written.
            return File.Exists(file) && new FileInfo(Resolve(file)) is { Exists: true, Length: > 0 } && AreSame("/dev/stdin", file);
        }

        if (Directory.Exists(input) && File.Exists(file))
        {
            string folder = Path.TrimEndingDirectorySeparator(Resolve(input)) + Path.DirectorySeparatorChar;
            return Resolve(file).StartsWith(folder, Comparison);
        }

        return AreSame(input, file);
    }

    /// <summary>Puts a path's names on a stack, with the first on top, and returns its root, which is empty for a relative path.</summary>
    private static string PushNames(string path, Stack<string> names)
    {
        string root = Path.GetPathRoot(path) ?? "";
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        foreach (string name in path[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries).Reverse())
        {
            names.Push(name);
        }

        return root;
    }
}
