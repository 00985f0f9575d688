using System.Buffers;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Tells the encoding of text.</summary>
internal static class TextEncodings
{
    private const int WesternCodePage = 1252;

    /// <summary>The Latin blocks of Unicode end before this code point.</summary>
    private const int EndOfLatin = 0x250;

    /// <summary>Western words seldom have more accented letters in a row than this.</summary>
    private const int MaxAccentsInRow = 2;
    private const int MaxAccentsPerPlainLetter = 2;

    /// <summary>The encoding of a file with these first bytes. A byte-order mark outranks a name that the user gave.</summary>
    public static TextEncoding Detect(ReadOnlySpan<byte> head, string? named) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new TextEncoding(Source: null, MarkLength: 3),
            [0xFF, 0xFE, 0, 0, ..] => new TextEncoding(Encoding.UTF32, MarkLength: 4),
            [0xFF, 0xFE, ..] => new TextEncoding(Encoding.Unicode, MarkLength: 2),
            [0xFE, 0xFF, ..] => new TextEncoding(Encoding.BigEndianUnicode, MarkLength: 2),
            _ when named is not null => new TextEncoding(Named(named)),

            // Without a mark, UTF-16 shows in the zero that each Latin letter has as its other byte.
            [> 0, 0, > 0, 0, ..] => new TextEncoding(Encoding.Unicode),
            [0, > 0, 0, > 0, ..] => new TextEncoding(Encoding.BigEndianUnicode),
            _ => default,
        };

    /// <summary>
    /// Reads bytes that are not UTF-8 as Windows-1252, or gives null where they do not look Western. In Western text accented
    /// letters stand among plain ones, while the code pages of other scripts fill whole words with high bytes.
    /// </summary>
    public static string? AsWestern(ReadOnlySpan<byte> bytes)
    {
        if (ShiftJis.Fits(bytes))
        {
            return null;
        }

        var text = new StringBuilder();
        int plainLetters = 0;
        int accents = 0;
        int accentsInRow = 0;
        while (!bytes.IsEmpty)
        {
            // A file edited in two programs may hold both encodings, even within one name.
            OperationStatus status = Rune.DecodeFromUtf8(bytes, out Rune rune, out int length);
            if (status == OperationStatus.Done && rune.Value < EndOfLatin)
            {
                if (char.IsAsciiLetterOrDigit((char)rune.Value))
                {
                    plainLetters++;
                }

                accentsInRow = 0;
                text.Append((char)rune.Value);
                bytes = bytes[length..];
                continue;
            }

            accents++;
            accentsInRow++;
            if (accentsInRow > MaxAccentsInRow || IsUnassignedInWestern(bytes[0]))
            {
                return null;
            }

            text.Append(CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!.GetString(bytes[..1]));
            bytes = bytes[1..];
        }

        return accents <= MaxAccentsPerPlainLetter * plainLetters ? text.ToString() : null;
    }

    private static bool IsUnassignedInWestern(byte code) => code is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D;

    /// <summary>The encoding that a user named, or null for UTF-8.</summary>
    private static Encoding? Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            Encoding encoding = LookUp(name);
            return encoding.CodePage == Encoding.UTF8.CodePage ? null : encoding;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Encoding} {Words.Quote(name)} is not known. Try windows-1252, windows-1251, gbk, shift_jis or utf-16.",
                error
            );
        }
    }

    /// <summary>Finds an encoding by its name or its code page, as in "1251" or "cp1251". It throws on bytes that it cannot read.</summary>
    private static Encoding LookUp(string name)
    {
        const string Prefix = "cp";
        string number = name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? name[Prefix.Length..] : name;
        if (int.TryParse(number, out int codePage))
        {
            return Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }

        string standardName = name == "utf8" ? "utf-8" : name;
        return Encoding.GetEncoding(standardName, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
    }
}
