namespace Sojourn.IO.Tables;

/// <summary>Tells a JSON object from a table by the start of its text.</summary>
internal static class JsonSniffer
{
    /// <summary>Whether a brace comes first, after any comments and Markdown code fences.</summary>
    public static bool LooksLikeJson(ReadOnlySpan<char> head)
    {
        ReadOnlySpan<char> text = head.TrimStart();
        while (StartsWithComment(text) || text.StartsWith("```"))
        {
            if (LengthOfFirstItem(text) is not int length)
            {
                // A comment that outlasts the sample is taken as a sign of JSON, and a fence that does so is not.
                return StartsWithComment(text);
            }

            text = text[length..].TrimStart();
        }

        return text.StartsWith('{');
    }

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
