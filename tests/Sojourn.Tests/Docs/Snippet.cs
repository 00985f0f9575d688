using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Sojourn.Tests;

/// <summary>Compiles C# as a user's program, which sees only the public API, and runs it.</summary>
internal static class Snippet
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;"
        + "global using System.Threading; global using System.Threading.Tasks;";

    private static readonly MetadataReference[] References = FindReferences();

    public static void Run(string code)
    {
        MethodInfo main = Compile(code).EntryPoint;
        TextWriter console = Console.Out;
        Console.SetOut(TextWriter.Null);
        try
        {
            main.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }
    }

    private static Assembly Compile(string code)
    {
        SyntaxTree[] sources = [CSharpSyntaxTree.ParseText(ImplicitUsings), CSharpSyntaxTree.ParseText(code)];
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation.Create("UsersProgram", sources, References).Emit(image);
        IEnumerable<Diagnostic> errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.True(result.Success, $"{string.Join('\n', errors)}\n{code}");
        return Assembly.Load(image.ToArray());
    }

    /// <summary>Of the assemblies that this process can load, those of the runtime and of Sojourn's three libraries.</summary>
    private static MetadataReference[] FindReferences()
    {
        static bool IsVisibleToUser(string name) =>
            name is "Sojourn.dll" or "Sojourn.IO.dll" or "Sojourn.Reporting.dll" || name.StartsWith("System.", StringComparison.Ordinal);

        string[] paths = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator);
        return [.. paths.Where(path => IsVisibleToUser(Path.GetFileName(path))).Select(path => MetadataReference.CreateFromFile(path))];
    }
}
