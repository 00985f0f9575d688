using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Sojourn.Wording;

/// <summary>Numbers and users' names as they appear in messages, the same in every locale.</summary>
internal static class Words
{
    /// <summary>Longer text is cut short where it is quoted, and gets no suggestion.</summary>
    private const int MaxQuotedLength = 80;

    /// <summary>A number with up to twelve significant digits, which shows what a user typed and hides round-off.</summary>
    public static string Number(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>Three significant digits; or from 100 up to 1e12, a whole number with its thousands grouped.</summary>
    public static string Rounded(double value)
    {
        string format = Math.Abs(value) switch
        {
            >= 1e12 or (> 0 and < 1e-4) => "0.##e0",
            >= 100 => "N0",
            _ => "G3",
        };
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A whole percentage. A share that would merely round to 0% or 100% is "&lt;1%" or "&gt;99%".</summary>
    public static string Percent(double share)
    {
        const double RoundOff = 1e-9;
        return share switch
        {
            > 0 and < 0.005 => "<1%",
            >= 0.995 and < 1 - RoundOff => ">99%",
            _ => (100 * share).ToString("F0", CultureInfo.InvariantCulture) + "%",
        };
    }

    /// <summary>A count with its noun, such as "1 stay" or "2,526 stays".</summary>
    public static string Count(double count, string noun)
    {
        string number = count.ToString("#,0.##", CultureInfo.InvariantCulture);
        string ending = count == 1 ? "" : "s";
        return $"{number} {noun}{ending}";
    }

    /// <summary>A user's text in single quotes, made safe to print and cut short if it is long.</summary>
    public static string Quote(string text)
    {
        if (text.Length <= MaxQuotedLength)
        {
            return $"'{Printable(text)}'";
        }

        // Half of a surrogate pair is no character, and cannot be written as UTF-8.
        int length = char.IsHighSurrogate(text[MaxQuotedLength - 1]) ? MaxQuotedLength - 1 : MaxQuotedLength;
        return $"'{Printable(text[..length])}…'";
    }

    /// <summary>The first few names, quoted, and how many more there are.</summary>
    public static string List(IEnumerable<string> names, int most = 12)
    {
        List<string> all = [.. names];
        string shown = string.Join(", ", all.Take(most).Select(Quote));
        return all.Count > most ? $"{shown} and {Rounded(all.Count - most)} more" : shown;
    }

    /// <summary>Spells out the characters that a terminal would obey or that reorder the text around them.</summary>
    public static string Printable(string text)
    {
        // Nearly all text is safe as it is, so no copy is made before the first character that needs an escape.
        StringBuilder? escaped = null;
        for (int i = 0; i < text.Length; i++)
        {
            char character = text[i];
            if (char.IsControl(character) || IsLayoutControl(character))
            {
                escaped ??= new StringBuilder().Append(text, 0, i);
                escaped.Append(Escape(character));
            }
            else
            {
                escaped?.Append(character);
            }
        }

        return escaped?.ToString() ?? text;
    }

    /// <summary>" Did you mean 'x'?" with the first of the nearest names, or an empty string if none is close to the text.</summary>
    public static string Suggest(string text, IEnumerable<string> names)
    {
        if (text.Length > MaxQuotedLength)
        {
            return "";
        }

        string? nearest = null;
        int distanceToBeat = MaxTypos(text) + 1;
        foreach (string name in names)
        {
            // The difference in length is a lower bound on the distance, and costs far less.
            if (Math.Abs(name.Length - text.Length) >= distanceToBeat)
            {
                continue;
            }

            int distance = EditDistance.Between(text, name);
            if (distance < distanceToBeat)
            {
                nearest = name;
                distanceToBeat = distance;
            }
        }

        return nearest is null ? "" : $" Did you mean {Quote(nearest)}?";
    }

    /// <summary>How many edits a misspelling may have: one for every three characters, and at most three.</summary>
    private static int MaxTypos(string text) => Math.Min(3, text.Length / 3);

    /// <summary>Unicode's line and paragraph separators, and its bidirectional embeddings, overrides and isolates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLayoutControl(char character) => character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Escape(char character) =>
        character switch
        {
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            _ => $"\\u{(int)character:x4}",
        };
}
