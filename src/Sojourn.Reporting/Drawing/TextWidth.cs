using Sojourn.Wording;

namespace Sojourn.Reporting.Drawing;

/// <summary>Estimates the width of text in a sans-serif font. The reader's font is not known, so it errs on the wide side.</summary>
internal static class TextWidth
{
    /// <summary>No picture has room for more characters than this, so longer text is cut before it is measured.</summary>
    private const int MaxCharacters = 300;

    private const char FirstEastAsianCharacter = '\u2E80';

    public static double Of(string text, double fontSize) => fontSize * text.Sum(InEms);

    /// <summary>The text if it fits in a width, and otherwise its start with an ellipsis.</summary>
    public static string Fit(string text, double fontSize, double width)
    {
        string printable = Words.Printable(text);
        int length = Math.Min(printable.Length, MaxCharacters);
        while (length > 1 && !CanEndAt(length))
        {
            length--;
        }

        return length < printable.Length ? printable[..length].TrimEnd() + "…" : printable;

        bool CanEndAt(int end)
        {
            double ellipsisWidth = end < printable.Length ? fontSize : 0;
            bool splitsCharacter = char.IsHighSurrogate(printable[end - 1]);
            return !splitsCharacter && Of(printable[..end], fontSize) <= width - ellipsisWidth;
        }
    }

    /// <summary>A character's width as a share of the font's size.</summary>
    private static double InEms(char character) =>
        character switch
        {
            >= FirstEastAsianCharacter => 1,
            'm' or 'w' or 'M' or 'W' or '%' => 0.95,
            'i' or 'l' or 'j' or 't' or '.' or ',' or ':' or '\'' or ' ' => 0.36,
            _ when char.IsUpper(character) => 0.72,
            _ => 0.62,
        };
}
