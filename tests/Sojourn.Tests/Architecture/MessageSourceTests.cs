using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Sojourn.Tests;

/// <summary>Messages must keep their options as data, or the library would name flags and the command C# properties.</summary>
[Collection(nameof(SourceTree))]
public partial class MessageSourceTests
{
    private static IEnumerable<SemanticModel> Libraries =>
        SourceTree.All.Where(file => !file.SyntaxTree.FilePath.StartsWith("Sojourn.Cli/", StringComparison.Ordinal));

    [Fact]
    public void No_library_names_a_flag()
    {
        LayerTests.AssertNone(Libraries.SelectMany(FlagsIn));
        Assert.NotEmpty(FlagsIn(Plant("string Text() => \"Use a larger --step.\";")));
    }

    [Fact]
    public void No_option_is_flattened_into_a_string()
    {
        LayerTests.AssertNone(SourceTree.All.SelectMany(FlattenedOptions));
        Assert.NotEmpty(FlattenedOptions(Plant("string Text() => $\"Use a larger {Option.Step}.\";")));
        Assert.NotEmpty(FlattenedOptions(Plant("string Text(Message cure) => \"Too long. \" + cure;")));
        Assert.Empty(FlattenedOptions(Plant("Message Text() => $\"Use a larger \" + $\"{Option.Step}.\";")));
    }

    /// <summary>The public constructor makes a note without a code, which is for a caller's own.</summary>
    [Fact]
    public void Every_note_has_a_code()
    {
        LayerTests.AssertNone(SourceTree.All.SelectMany(UncodedNotes));
        Assert.NotEmpty(UncodedNotes(Plant("Note Make() => new(\"Took a guess.\");")));
    }

    private static SemanticModel Plant(string member) =>
        SourceTree.Plant("Sojourn/Planted.cs", $"using Sojourn.Diagnostics; namespace Sojourn; class Planted {{ {member} }}");

    private static IEnumerable<string> FlagsIn(SemanticModel file) =>
        SourceTree
            .Nodes<SyntaxNode>(file)
            .Where(node => node is LiteralExpressionSyntax or InterpolatedStringTextSyntax && Flag().IsMatch(node.ToString()))
            .Select(SourceTree.PlaceOf);

    private static IEnumerable<string> FlattenedOptions(SemanticModel file)
    {
        bool HoldsOption(ExpressionSyntax part) => file.GetTypeInfo(part).Type?.Name is "Option" or "OptionMention" or "Message";

        IEnumerable<ExpressionSyntax> interpolated = SourceTree
            .Nodes<InterpolationSyntax>(file)
            .Where(hole => HoldsOption(hole.Expression) && !BecomesMessage(file, (ExpressionSyntax)hole.Parent))
            .Select(hole => hole.Expression);
        IEnumerable<ExpressionSyntax> concatenated = SourceTree
            .Nodes<BinaryExpressionSyntax>(file)
            .Where(sum => sum.IsKind(SyntaxKind.AddExpression) && (HoldsOption(sum.Left) || HoldsOption(sum.Right)));
        return interpolated.Concat(concatenated).Select(SourceTree.PlaceOf);
    }

    /// <summary>Interpolated strings that are added together are converted as one.</summary>
    private static bool BecomesMessage(SemanticModel file, ExpressionSyntax text)
    {
        while (text.Parent is BinaryExpressionSyntax or ParenthesizedExpressionSyntax && !text.Parent.IsKind(SyntaxKind.CoalesceExpression))
        {
            text = (ExpressionSyntax)text.Parent;
        }

        return file.GetTypeInfo(text).ConvertedType?.Name == "Message";
    }

    private static IEnumerable<string> UncodedNotes(SemanticModel file) =>
        SourceTree
            .Nodes<BaseObjectCreationExpressionSyntax>(file)
            .Where(creation =>
                file.GetSymbolInfo(creation).Symbol is { ContainingType.Name: "Note", DeclaredAccessibility: Accessibility.Public }
            )
            .Select(SourceTree.PlaceOf);

    [GeneratedRegex(@"(^|[ ""(])--([a-z]|$)")]
    private static partial Regex Flag();
}
