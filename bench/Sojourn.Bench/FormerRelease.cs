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

    /// <summary>Builds a program in the folder of benchmarks against the present assemblies, and against the release's.</summary>
    public static (string Present, string Former) BuildBoth(string program, string release) =>
        (Build(program, "present", AppContext.BaseDirectory, constants: ""), Build(program, "former", release, constants: "RELEASE_1_0"));

    private static string Build(string program, string name, string assemblies, string constants)
    {
        string output = Path.GetFullPath(Path.Combine(Measure.Folder, $"{program}-{name}"));
        string[] properties = [$"-p:Assemblies={Path.GetFullPath(assemblies)}", $"-p:DefineConstants={constants}"];
        Measure.Run("dotnet", ["build", Path.Combine("bench", program), "-c", "Release", "--no-incremental", "-o", output, .. properties]);
        return Path.Combine(output, program);
    }
}
