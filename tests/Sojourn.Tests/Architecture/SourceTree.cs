using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Sojourn.Tests;

/// <summary>One mention of a type or a member, from one layer to another.</summary>
internal sealed record Use(string Place, string Symbol, string From, string To, bool IsPublic)
{
    public override string ToString() => $"{Place} uses {Symbol} of {To}";
}

/// <summary>
/// The packages as the compiler sees them. A public type keeps its namespace whatever its folder, and constants leave no trace in an
/// assembly, so layers can be told only from the source.
/// </summary>
internal static class SourceTree
{
    private static readonly string[] Packages = ["Sojourn", "Sojourn.IO", "Sojourn.Reporting", "Sojourn.Cli"];
    private static readonly string[] ImplicitUsings = ["", ".Collections.Generic", ".IO", ".Linq", ".Threading", ".Threading.Tasks"];
    private static readonly Dictionary<string, CSharpCompilation> Compilations = Compile();

    /// <summary>Every file under src, with its path relative to there.</summary>
    public static SemanticModel[] All { get; } =
    [
        .. Compilations.Values.SelectMany(package =>
            package.SyntaxTrees.Where(tree => tree.FilePath.Length > 0).Select(tree => package.GetSemanticModel(tree))
        ),
    ];

    public static Use[] Uses { get; } = [.. All.SelectMany(UsesIn)];

    /// <summary>A file that is not there, compiled as if it were.</summary>
    public static SemanticModel Plant(string path, string code)
    {
        SyntaxTree tree = CSharpSyntaxTree.ParseText(code, path: path);
        SemanticModel planted = Compilations[path.Split('/')[0]].AddSyntaxTrees(tree).GetSemanticModel(tree);
        Assert.Empty(ErrorsIn(planted));
        return planted;
    }

    /// <summary>Source generators are not run here, so a partial method with no body (CS8795) is no error.</summary>
    public static IEnumerable<Diagnostic> ErrorsIn(SemanticModel file) =>
        file.GetDiagnostics().Where(diagnostic => diagnostic is { Severity: DiagnosticSeverity.Error, Id: not "CS8795" });

    public static IEnumerable<T> Nodes<T>(SemanticModel file) => file.SyntaxTree.GetRoot().DescendantNodes().OfType<T>();

    public static string PlaceOf(SyntaxNode node) =>
        $"{node.SyntaxTree.FilePath}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";

    public static IEnumerable<Use> UsesIn(SemanticModel file)
    {
        string from = Layers.Of(file.SyntaxTree.FilePath);
        foreach (ExpressionSyntax node in Nodes<ExpressionSyntax>(file))
        {
            // Besides a name, "new(…)" can use a type without naming it.
            if (node is not (SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax))
            {
                continue;
            }

            ISymbol symbol = file.GetSymbolInfo(node).Symbol;
            if (symbol is null or INamespaceSymbol or ILocalSymbol or IParameterSymbol || symbol.DeclaringSyntaxReferences.IsEmpty)
            {
                continue;
            }

            // A partial type belongs to its lowest part, and each of its members to the part that declares it.
            string to = symbol.DeclaringSyntaxReferences.Select(part => Layers.Of(part.SyntaxTree.FilePath)).MinBy(Layers.Rank);
            if (to != from)
            {
                yield return new Use(PlaceOf(node), symbol.Name, from, to, IsPublic(symbol));
            }
        }
    }

    private static bool IsPublic(ISymbol symbol) =>
        symbol is null || (symbol.DeclaredAccessibility == Accessibility.Public && IsPublic(symbol.ContainingType));

    private static Dictionary<string, CSharpCompilation> Compile()
    {
        List<MetadataReference> references =
        [
            .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
                .Split(Path.PathSeparator)
                .Where(path => !Path.GetFileName(path).StartsWith("Sojourn", StringComparison.Ordinal))
                .Select(path => MetadataReference.CreateFromFile(path)),
        ];

        // What the project files generate.
        string usings = string.Concat(ImplicitUsings.Select(name => $"global using System{name};"));
        const string Attribute = "System.Runtime.CompilerServices.InternalsVisibleTo";
        string friends = string.Concat(Packages.Select(name => $"[assembly: {Attribute}(\"{name}\")]"));

        var compilations = new Dictionary<string, CSharpCompilation>();
        foreach (string package in Packages)
        {
            OutputKind kind = package == "Sojourn.Cli" ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary;
            SyntaxTree[] trees = [.. Parse(package), CSharpSyntaxTree.ParseText(usings + friends)];
            compilations[package] = CSharpCompilation.Create(package, trees, references, new CSharpCompilationOptions(kind));
            references.Add(compilations[package].ToMetadataReference());
        }

        return compilations;
    }

    private static IEnumerable<SyntaxTree> Parse(string package)
    {
        string source = Path.Combine(Files.Root, "src");
        foreach (string file in Directory.GetFiles(Path.Combine(source, package), "*.cs", SearchOption.AllDirectories))
        {
            yield return CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: Path.GetRelativePath(source, file).Replace('\\', '/'));
        }
    }
}
