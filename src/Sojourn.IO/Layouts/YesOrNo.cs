namespace Sojourn.IO.Layouts;

/// <summary>The ways in which a cell says whether something happened.</summary>
internal static class YesOrNo
{
    /// <summary>What a cell says, or null if it says neither.</summary>
    public static bool? Parse(string text) =>
        PlainCode(text).ToUpperInvariant() switch
        {
            "1" or "TRUE" or "T" or "YES" or "Y" => true,
            "0" or "FALSE" or "F" or "NO" or "N" => false,
            _ => null,
        };

    /// <summary>Whether a cell says in a word that observation ended with no event.</summary>
    public static bool SaysCensored(string text) => text.Trim('(', ')').ToUpperInvariant() is "CENS" or "CENSOR" or "CENSORED";

    /// <summary>A whole number without the decimals with which it may have been written, as 2 for 2.0. Other text stays as it is.</summary>
    public static string PlainCode(string text)
    {
        string trimmed = text.TrimEnd('0');
        bool hasZeroFraction = trimmed is [_, .., '.' or ','] && trimmed.Length < text.Length && trimmed[..^1].All(char.IsAsciiDigit);
        return hasZeroFraction ? trimmed[..^1] : text;
    }
}
