using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Sojourn.Tests;

/// <summary>Compiles C# as a user's program, which sees only the public API, and runs it.</summary>
internal static class Snippet
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;";

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path) is "Sojourn.dll" or "Sojourn.IO.dll" or "Sojourn.Reporting.dll"
                || Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal)
            )
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static void Run(string code)
    {
        using var image = new MemoryStream();
        var result = CSharpCompilation
            .Create("UsersProgram", [CSharpSyntaxTree.ParseText(ImplicitUsings), CSharpSyntaxTree.ParseText(code)], References)
            .Emit(image);
        Assert.True(
            result.Success,
            $"{string.Join('\n', result.Diagnostics.Where(fault => fault.Severity == DiagnosticSeverity.Error))}\n{code}"
        );
        TextWriter console = Console.Out;
        Console.SetOut(TextWriter.Null);
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }
    }
}
