using System.Globalization;

namespace Sojourn.Cli.Output;

/// <summary>How many columns of a terminal some text takes.</summary>
internal static class ScreenWidth
{
    /// <summary>Every character before this one takes one column.</summary>
    private const char FirstCombiningMark = '\u0300';

    /// <summary>East Asian letters take two columns, and combining marks none. An emoji's two halves take one each.</summary>
    public static int Of(string text)
    {
        int width = 0;
        foreach (char character in text)
        {
            width += character < FirstCombiningMark ? 1 : OfUnusual(character);
        }

        return width;
    }

    private static int OfUnusual(char character)
    {
        if (char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format)
        {
            return 0;
        }

        return character switch
        {
            >= '\u1100' and <= '\u115F' => 2, // Hangul's leading consonants
            >= '\u2E80' and <= '\uD7A3' => 2, // From the CJK radicals to the Hangul syllables
            >= '\uF900' and <= '\uFAFF' => 2, // CJK compatibility ideographs
            >= '\uFF01' and <= '\uFF60' => 2, // Full-width forms
            _ => 1,
        };
    }
}
