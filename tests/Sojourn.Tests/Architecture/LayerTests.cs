using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Sojourn.Tests;

/// <summary>Holds the source to docs/architecture.md. Each rule is also shown a planted fault, to prove that it can fail.</summary>
[Collection(nameof(SourceTree))]
public partial class LayerTests
{
    [Fact]
    public void Every_folder_is_a_layer() =>
        Assert.Equal(Layers.InOrder.Order(), SourceTree.All.Select(file => Layers.Of(file.SyntaxTree.FilePath)).Distinct().Order());

    /// <summary>A name that did not resolve would hide its use from the rules below.</summary>
    [Fact]
    public void The_source_compiles_as_these_tests_see_it() => AssertNone(SourceTree.All.SelectMany(SourceTree.ErrorsIn));

    [Fact]
    public void No_layer_uses_a_later_one() => AssertNone(SourceTree.Uses.Where(Layers.IsUpward));

    [Theory]
    [InlineData("Sojourn/Data", "object Use() => typeof(SemiMarkovModel);")]
    [InlineData("Sojourn/Data", "int Use() => Models.Model.MaxRepresentatives;")]
    [InlineData("Sojourn/Data", "object Use() => Histories.FromSequence([]);")]
    [InlineData("Sojourn/Models", "object Use() => typeof(Models.Urns.UrnModel);")]
    [InlineData("Sojourn.IO/Tables", "object Use() => IO.ModelFile.Load(\"\");")]
    [InlineData("Sojourn.Reporting/Drawing", "object Use() => Reporting.Report.Html(null);")]
    [InlineData("Sojourn.Cli/Output", "object Use() => typeof(Cli.App);")]
    public void A_planted_upward_use_is_caught(string layer, string member) => Assert.Contains(Plant(layer, member), Layers.IsUpward);

    [Fact]
    public void A_planted_downward_use_is_allowed() =>
        Assert.All(Plant("Sojourn/Questions", "object Use() => Histories.FromSequence([]);"), use => Assert.False(Layers.IsUpward(use)));

    [Fact]
    public void Solvers_know_no_model()
    {
        AssertNone(SourceTree.Uses.Where(Layers.TiesSolverToModel));
        Assert.Contains(Plant("Sojourn/Solvers", "object Use(Models.Model model) => model;"), Layers.TiesSolverToModel);
    }

    [Fact]
    public void Only_the_facade_knows_the_kinds_of_model()
    {
        const string AsksKind = "bool Use(object model) => model is Models.Regression.RegressionModel;";
        AssertNone(SourceTree.Uses.Where(Layers.RevealsKindOfModel));
        Assert.Contains(Plant("Sojourn/Questions", AsksKind), Layers.RevealsKindOfModel);
        Assert.Contains(Plant("Sojourn.Cli", AsksKind), Layers.RevealsKindOfModel);
    }

    [Fact]
    public void An_internal_type_has_the_namespace_of_its_folder()
    {
        AssertNone(SourceTree.All.SelectMany(MisplacedTypes));
        Assert.NotEmpty(MisplacedTypes(SourceTree.Plant("Sojourn/Data/Planted.cs", "namespace Sojourn; internal class Planted;")));
    }

    /// <summary>A row of the page's table of steps names a folder, and then types that must be declared in it.</summary>
    [Fact]
    public void Each_step_of_the_architecture_page_is_where_it_says()
    {
        ILookup<string, string> typesByLayer = SourceTree
            .All.SelectMany(SourceTree.Nodes<BaseTypeDeclarationSyntax>)
            .ToLookup(type => Layers.Of(type.SyntaxTree.FilePath), type => type.Identifier.Text);
        MatchCollection steps = Step().Matches(File.ReadAllText(Path.Combine(Files.Root, "docs", "architecture.md")));

        Assert.NotEmpty(steps);
        foreach (Match step in steps)
        {
            IEnumerable<string> declared = typesByLayer[step.Groups["folder"].Value];
            Assert.All(step.Groups["type"].Captures, type => Assert.Contains(type.Value, declared));
        }
    }

    internal static void AssertNone<T>(IEnumerable<T> faults)
    {
        T[] all = [.. faults];
        Assert.True(all.Length == 0, string.Join('\n', all));
    }

    private static Use[] Plant(string layer, string member) =>
        [.. SourceTree.UsesIn(SourceTree.Plant($"{layer}/Planted.cs", $"namespace Sojourn; class Planted {{ {member} }}"))];

    private static IEnumerable<string> MisplacedTypes(SemanticModel file)
    {
        string expected = Layers.Of(file.SyntaxTree.FilePath).Replace('/', '.');
        return SourceTree
            .Nodes<BaseNamespaceDeclarationSyntax>(file)
            .Where(space => space.Name.ToString() != expected)
            .SelectMany(space => space.Members)
            .Where(type => !type.Modifiers.Any(SyntaxKind.PublicKeyword))
            .Select(SourceTree.PlaceOf);
    }

    [GeneratedRegex(@"^\| \d+\. [^|]*\| `(?<folder>[\w./]+)` \|(?:[^`|\n]*`(?<type>\w+)`)+[^`|\n]*\|$", RegexOptions.Multiline)]
    private static partial Regex Step();
}
