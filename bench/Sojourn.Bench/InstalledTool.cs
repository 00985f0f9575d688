namespace Sojourn.Bench;

/// <summary>The command as a user gets it: packed and installed. That is done when a benchmark first asks for its path.</summary>
internal static class InstalledTool
{
    public static string Path { get; } = Install();

    private static string Install()
    {
        string folder = System.IO.Path.GetFullPath(System.IO.Path.Combine(Measure.Folder, "tool"));
        Measure.Run("bash", ["scripts/install-tool.sh", folder]);
        return System.IO.Path.Combine(folder, "sojourn");
    }
}
