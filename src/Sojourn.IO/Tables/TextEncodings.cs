using System.Text;

namespace Sojourn.IO;

internal static class TextEncodings
{
    /// <summary>The encoding to convert from, or null for UTF-8, and the length of the byte-order mark. A mark outranks the option.</summary>
    public static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head, string? named) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ when named is not null => (Named(named), 0),
        [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
        [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };

    /// <summary>
    /// Bytes that are not UTF-8 as Windows-1252, or null where they do not look Western: there, accented letters stand among
    /// plain ones, while other scripts' code pages fill whole words with high bytes.
    /// </summary>
    public static string? AsWestern(ReadOnlySpan<byte> bytes)
    {
        int run = 0, plainLetters = 0, high = 0;
        foreach (byte b in bytes)
        {
            run = b >= 0x80 ? run + 1 : 0;
            high += b >= 0x80 ? 1 : 0;
            plainLetters += char.IsAsciiLetterOrDigit((char)b) ? 1 : 0;
            if (run > 2 || b is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D)
            {
                return null;
            }
        }

        return 2 * plainLetters >= high ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes) : null;
    }

    private static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            Encoding encoding = int.TryParse(name.AsSpan(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? 2 : 0), out int page)
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(name == "utf8" ? "utf-8" : name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
            return encoding.CodePage == Encoding.UTF8.CodePage ? null : encoding;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new SojournException($"--encoding {Words.Quote(name)} is not known. Try windows-1252, windows-1251, gbk, shift_jis or utf-16.", error);
        }
    }
}
