namespace Sojourn.IO.Tables;

/// <summary>Tells when two paths name the same file.</summary>
internal static class FilePaths
{
    /// <summary>The full path of the file itself, through any links to it.</summary>
    public static string Resolve(string path)
    {
        string fullPath = Path.GetFullPath(path);
        if (!File.Exists(path))
        {
            return fullPath;
        }

        return File.ResolveLinkTarget(fullPath, returnFinalTarget: true)?.FullName ?? fullPath;
    }
}
