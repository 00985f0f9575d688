using System.Text;
using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>Tells apart delimited text, Sojourn's own JSON files, and JSON that holds data.</summary>
internal static class JsonSniffer
{
    /// <summary>An object that has a key of Sojourn's own and goes on beyond this is not the first line of a log.</summary>
    private const int MaxFirstLineBytes = 1 << 16;

    /// <summary>What a text holds.</summary>
    /// <param name="head">Its start.</param>
    /// <param name="open">Opens all of it as UTF-8.</param>
    public static InputKind KindOf(ReadOnlySpan<char> head, Func<Stream> open)
    {
        ReadOnlySpan<char> text = head.TrimStart().TrimStart((char)JsonScanner.RecordSeparator);
        while (StartsWithComment(text) || text.StartsWith("```"))
        {
            if (LengthOfFirstItem(text) is not int length)
            {
                // A comment that outlasts the sample is taken as a sign of JSON, and a fence that does so is not.
                return StartsWithComment(text) ? InputKind.Json : InputKind.Text;
            }

            text = text[length..].TrimStart();
        }

        if (text.StartsWith('{'))
        {
            using var scanner = new JsonScanner(open());
            return KindOfObject(scanner);
        }

        return text.StartsWith('[') && IsArray(text, open) ? InputKind.JsonRecords : InputKind.Text;
    }

    /// <summary>Whether a bracket opens an array, and not a name such as [id] or [0,5) in the first cell of a table.</summary>
    private static bool IsArray(ReadOnlySpan<char> text, Func<Stream> open)
    {
        ReadOnlySpan<char> inside = text.TrimStart("[ \t\r\n");
        if (inside.StartsWith('{') || StartsWithComment(inside))
        {
            return true;
        }

        using var scanner = new JsonScanner(open());
        try
        {
            scanner.SkipValue(depth: 0);

            // Lines such as [1,2] may be the names of states, but a list of quoted names is not.
            return scanner.Peek() == JsonScanner.End || (inside.StartsWith('"') && scanner.Peek() == '[');
        }
        catch (SojournException)
        {
            return text.StartsWith("[[[") || (inside.StartsWith('"') && text.StartsWith("[["));
        }
    }

    private static InputKind KindOfObject(JsonScanner scanner)
    {
        bool isOwn = false;
        bool hasOnlyStates = true;
        int keys = 0;
        try
        {
            scanner.Expect('{');
            while (scanner.HasItem('}', isFirst: keys == 0))
            {
                string key = Encoding.UTF8.GetString(scanner.ReadKey());
                keys++;
                hasOnlyStates &= key.Equals("states", StringComparison.OrdinalIgnoreCase);
                isOwn |= IsOwnKey(key, scanner.Peek());
                if (isOwn && scanner.BytesRead > MaxFirstLineBytes)
                {
                    return InputKind.Json;
                }

                scanner.SkipValue(depth: 1);
            }

            scanner.TryTake(',');
            bool isAlone = scanner.Peek() != '{';
            return isAlone && (isOwn || hasOnlyStates) ? InputKind.Json : InputKind.JsonRecords;
        }
        catch (SojournException error)
        {
            // The reader of models and priors explains a fault of syntax, whatever the file was meant to be.
            return isOwn || error.Kind == ErrorCode.InvalidJson ? InputKind.Json : InputKind.JsonRecords;
        }
    }

    /// <summary>Whether a key, with a value that begins so, marks a model, a prior or a known process.</summary>
    private static bool IsOwnKey(string key, int valueStart) =>
        key.ToLowerInvariant() switch
        {
            "format" => valueStart is >= '0' and <= '9',
            "known" => valueStart is 't' or 'f',
            "states" => valueStart is '{' or '[',
            _ => false,
        };

    private static bool StartsWithComment(ReadOnlySpan<char> text) => text.StartsWith("//") || text.StartsWith("/*");

    /// <summary>The length of the block comment or the line with which the text starts, or null if its end is not in the text.</summary>
    private static int? LengthOfFirstItem(ReadOnlySpan<char> text)
    {
        const string Opener = "/*";
        const string Closer = "*/";
        if (text.StartsWith(Opener))
        {
            int inside = text[Opener.Length..].IndexOf(Closer);
            return inside < 0 ? null : Opener.Length + inside + Closer.Length;
        }

        int lineEnd = text.IndexOfAny('\n', '\r');
        return lineEnd < 0 ? null : lineEnd + 1;
    }
}
