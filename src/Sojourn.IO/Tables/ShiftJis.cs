using System.Text.Unicode;

namespace Sojourn.IO.Tables;

/// <summary>
/// Recognises Japanese text in code page 932. A character's second byte is often an ASCII letter there, so such text can pass for
/// Western words with accents.
/// </summary>
internal static class ShiftJis
{
    public const string Name = "shift_jis";

    /// <summary>Cyrillic and Chinese text makes pairs too, but nearly all with the leads of rare kanji.</summary>
    private const int CommonPairsPerRare = 4;

    /// <summary>Whether the first bytes of a file that is not UTF-8 are surely in this code page.</summary>
    public static bool IsEncodingOf(ReadOnlySpan<byte> head)
    {
        // The last line may be cut within a character.
        int lastLineEnd = head.LastIndexOfAny("\r\n"u8);
        ReadOnlySpan<byte> lines = head.Length < Input.HeadBytes ? head : head[..(lastLineEnd + 1)];
        if (Utf8.IsValid(lines) || !Fits(lines))
        {
            return false;
        }

        int common = 0;
        int rare = 0;
        for (int position = 0; position < lines.Length; position++)
        {
            if (IsSingle(lines[position]))
            {
                continue;
            }

            if (IsCommonLead(lines[position]))
            {
                common++;
            }
            else
            {
                rare++;
            }

            // The trail of the pair.
            position++;
        }

        // One character alone may as well be a stray byte of another code page.
        return common > 1 && common >= CommonPairsPerRare * rare;
    }

    /// <summary>
    /// Whether bytes are valid in that code page and look meant for it. Kana and the common kanji begin with bytes that Windows-1252
    /// keeps for quotes, dashes and a few letters. Those stand within words of plain letters, as in "patient’s" and "Škoda".
    /// </summary>
    public static bool Fits(ReadOnlySpan<byte> bytes)
    {
        bool hasJapaneseWord = false;
        int position = 0;
        while (position < bytes.Length)
        {
            if (IsSingle(bytes[position]))
            {
                position++;
                continue;
            }

            int end = EndOfPairs(bytes, position);
            if (end == position)
            {
                return false;
            }

            char before = position > 0 ? (char)bytes[position - 1] : ' ';
            char after = end < bytes.Length ? (char)bytes[end] : ' ';
            bool isOnePair = end - position == 2;
            bool isWithinWord = isOnePair ? char.IsAsciiLetter(before) || char.IsAsciiLetter(after) : char.IsAsciiLetterLower(after);
            hasJapaneseWord |= !isWithinWord && HasCommonLead(bytes[position..end]);
            position = end;
        }

        return hasJapaneseWord;
    }

    /// <summary>ASCII, or half-width katakana.</summary>
    private static bool IsSingle(byte code) => code is < 0x80 or (>= 0xA1 and <= 0xDF);

    private static bool IsCommonLead(byte code) => code is >= 0x81 and <= 0x9F;

    private static bool IsLead(byte code) => IsCommonLead(code) || code is >= 0xE0 and <= 0xFC;

    private static bool IsTrail(byte code) => code is >= 0x40 and <= 0xFC and not 0x7F;

    /// <summary>The end of the run of two-byte characters that starts at a position.</summary>
    private static int EndOfPairs(ReadOnlySpan<byte> bytes, int position)
    {
        while (position + 1 < bytes.Length && IsLead(bytes[position]) && IsTrail(bytes[position + 1]))
        {
            position += 2;
        }

        return position;
    }

    private static bool HasCommonLead(ReadOnlySpan<byte> pairs)
    {
        for (int lead = 0; lead < pairs.Length; lead += 2)
        {
            if (IsCommonLead(pairs[lead]))
            {
                return true;
            }
        }

        return false;
    }
}
