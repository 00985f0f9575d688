using System.Text;

namespace Sojourn.Cli.Flags;

/// <summary>A flag's value, in which a backslash makes a comma, colon, equals sign or backslash part of a name.</summary>
internal static class EscapedText
{
    /// <summary>Splits at each separator that is not escaped. The parts keep their escapes, so that they can be split again.</summary>
    public static List<string> Split(string text, char separator)
    {
        var parts = new List<string>();
        int start = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (IsEscape(text, i))
            {
                i++;
            }
            else if (text[i] == separator)
            {
                parts.Add(text[start..i]);
                start = i + 1;
            }
        }

        parts.Add(text[start..]);
        return parts;
    }

    /// <summary>The name itself, without its escapes or the blanks around it.</summary>
    public static string Unescape(string text)
    {
        var plain = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            if (IsEscape(text, i))
            {
                i++;
            }

            plain.Append(text[i]);
        }

        return plain.ToString().Trim();
    }

    private static bool IsEscape(string text, int i) => text[i] == '\\' && i + 1 < text.Length && text[i + 1] is ',' or ':' or '=' or '\\';
}
