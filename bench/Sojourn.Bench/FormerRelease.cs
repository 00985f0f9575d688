namespace Sojourn.Bench;

/// <summary>Release 1.0, with which some benchmarks compare.</summary>
internal static class FormerRelease
{
    /// <summary>The folder of its built command and assemblies; or null, with a message, where none is given.</summary>
    public static string? Folder()
    {
        string? folder = Environment.GetEnvironmentVariable("SOJOURN_1_0");
        if (folder is null)
        {
            Console.Error.WriteLine("Skipped a benchmark: SOJOURN_1_0 does not name a folder with the assemblies of release 1.0.");
        }

        return folder;
    }
}
