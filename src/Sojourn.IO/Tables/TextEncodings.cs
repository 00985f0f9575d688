using System.Buffers;
using System.Text;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

internal static class TextEncodings
{
    /// <summary>The encoding to convert from, or null for UTF-8, and the length of the byte-order mark. A mark outranks the option.</summary>
    public static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> head, string? named) =>
        head switch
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
        var text = new StringBuilder();
        int run = 0,
            plainLetters = 0,
            high = 0;
        for (int length; !bytes.IsEmpty; bytes = bytes[length..])
        {
            // A file edited in two programs may hold both encodings, even within one name.
            if (Rune.DecodeFromUtf8(bytes, out Rune rune, out length) == OperationStatus.Done && rune.Value < 0x250)
            {
                (run, plainLetters) = (0, plainLetters + (rune.IsAscii && Rune.IsLetterOrDigit(rune) ? 1 : 0));
                text.Append((char)rune.Value);
            }
            else if (++run > 2 || bytes[0] is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D)
            {
                return null;
            }
            else
            {
                (length, high) = (1, high + 1);
                text.Append(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes[..1]));
            }
        }

        return 2 * plainLetters >= high ? text.ToString() : null;
    }

    private static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            Encoding encoding = int.TryParse(name.AsSpan(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? 2 : 0), out int page)
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(
                    name == "utf8" ? "utf-8" : name,
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback
                );
            return encoding.CodePage == Encoding.UTF8.CodePage ? null : encoding;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new SojournException(
                $"--encoding {Words.Quote(name)} is not known. Try windows-1252, windows-1251, gbk, shift_jis or utf-16.",
                error
            );
        }
    }
}
