using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>
/// Steps through JSON of any length in constant memory. It accepts what exports have and .NET's parser refuses: Python's NaN and
/// Infinity, bytes that are not UTF-8, and the marks left where files were joined. Its errors have no place; <see cref="Line"/> gives it.
/// </summary>
internal sealed class JsonScanner(Stream text) : IDisposable
{
    public const int End = -1;

    /// <summary>Begins each value in a JSON text sequence (RFC 7464).</summary>
    public const byte RecordSeparator = 0x1E;

    /// <summary>Ends a text file from DOS.</summary>
    private const byte ControlZ = 0x1A;

    private const int BufferBytes = 1 << 14;

    private static readonly SearchValues<byte> EndsOfText = SearchValues.Create("\"\\\n"u8);
    private static readonly SearchValues<byte> EndsOfWord = SearchValues.Create(" \t\r\n,:]}[{\"/"u8);
    private static readonly SearchValues<byte> PartsOfNumber = SearchValues.Create("0123456789+-.eE"u8);

    private readonly byte[] buffer = new byte[BufferBytes];
    private readonly ArrayBufferWriter<byte> token = new();
    private int position;
    private int end;
    private long lineFeeds;
    private long returns;

    /// <summary>The line that has been reached, from 1.</summary>
    public long Line => Math.Max(lineFeeds, returns) + 1;

    public long BytesRead { get; private set; }

    private static ReadOnlySpan<byte> ByteOrderMark => [0xEF, 0xBB, 0xBF];

    /// <summary>The next byte that is not blank or in a comment, or <see cref="End"/>.</summary>
    public int Peek()
    {
        while (true)
        {
            int next = PeekByte();
            if (next is '/' or '`')
            {
                SkipComment();
            }
            else if (next is ' ' or '\t' or '\r' or '\n' or RecordSeparator or ControlZ || (next > sbyte.MaxValue && IsInMark(next)))
            {
                TakeByte();
            }
            else
            {
                return next;
            }
        }
    }

    public bool TryTake(char mark)
    {
        if (Peek() != mark)
        {
            return false;
        }

        position++;
        return true;
    }

    public void Expect(char mark)
    {
        if (!TryTake(mark))
        {
            throw Unexpected($"'{mark}'");
        }
    }

    /// <summary>Moves to the next item of an open array or object, or else past its closing mark. A last comma is allowed.</summary>
    public bool HasItem(char closer, bool isFirst)
    {
        if (!isFirst && !TryTake(',') && Peek() != closer)
        {
            throw Unexpected($"',' or '{closer}'");
        }

        return !TryTake(closer);
    }

    /// <summary>Reads a key and its colon. Like all the bytes that are read, they hold until the next are.</summary>
    public ReadOnlySpan<byte> ReadKey()
    {
        ReadOnlySpan<byte> key = ReadString();
        Expect(':');
        return key;
    }

    /// <summary>Reads a string, a number or a truth value. Null and NaN are empty.</summary>
    public ReadOnlySpan<byte> ReadScalar() => Peek() == '"' ? ReadString() : ReadWord();

    /// <param name="depth">How many arrays and objects are open around the value.</param>
    public void SkipValue(int depth)
    {
        int opener = Peek();
        if (opener is not ('{' or '['))
        {
            ReadScalar();
            return;
        }

        position++;
        SkipItems(opener == '{' ? '}' : ']', depth + 1);
    }

    /// <summary>Passes over all that is in an array or an object that has just been opened, and its closing mark.</summary>
    public void SkipItems(char closer, int depth)
    {
        if (depth > FormatLimits.MaxDepth)
        {
            throw FormatLimits.TooDeep("JSON");
        }

        for (bool isFirst = true; HasItem(closer, isFirst); isFirst = false)
        {
            if (closer == '}')
            {
                ReadKey();
            }

            SkipValue(depth);
        }
    }

    public SojournException Unexpected(string wanted)
    {
        int next = Peek();
        return next == End ? CutShort() : Invalid($"It has {Words.Quote(((char)next).ToString())} where {wanted} must be.");
    }

    public void Dispose() => text.Dispose();

    private static bool IsInMark(int next) => ByteOrderMark.Contains((byte)next);

    private static SojournException Invalid(string reason) =>
        new(ErrorCode.InvalidJson, $"this is not valid JSON. {reason} Mend it, or export the file again.");

    private static SojournException CutShort() =>
        new(ErrorCode.InvalidJson, $"the JSON is cut short: it ends in the middle of a value. Fetch or export it again.");

    private static ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> escaped)
    {
        if (!Utf8.IsValid(escaped))
        {
            escaped = Encoding.UTF8.GetBytes(JsonRecords.FromWestern(escaped));
        }

        try
        {
            byte[] quoted = [(byte)'"', .. escaped, (byte)'"'];
            var reader = new Utf8JsonReader(quoted);
            reader.Read();
            byte[] plain = new byte[escaped.Length];
            return plain.AsSpan(0, reader.CopyString(plain));
        }
        catch (JsonException)
        {
            throw Invalid($"The text {Words.Quote(Encoding.UTF8.GetString(escaped))} has a faulty escape.");
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair, as where a comment was cut within an emoji, is no character and stays as it was written.
            return escaped;
        }
    }

    private ReadOnlySpan<byte> ReadString()
    {
        Expect('"');
        token.ResetWrittenCount();
        bool hasEscapes = false;
        for (int stop = ReadUntil(EndsOfText); stop != '"'; stop = ReadUntil(EndsOfText))
        {
            if (stop == '\n')
            {
                throw Invalid("A text has no closing quote.");
            }

            TakeByte();
            int escaped = TakeByte();
            if (escaped == End)
            {
                throw CutShort();
            }

            token.Write([(byte)'\\', (byte)escaped]);
            hasEscapes = true;
        }

        position++;
        return hasEscapes ? Unescape(token.WrittenSpan) : token.WrittenSpan;
    }

    private ReadOnlySpan<byte> ReadWord()
    {
        token.ResetWrittenCount();
        int stop = ReadUntil(EndsOfWord);
        ReadOnlySpan<byte> word = token.WrittenSpan;
        if (word.IsEmpty)
        {
            throw Unexpected("a value");
        }

        bool isNumber = !word.ContainsAnyExcept(PartsOfNumber) && word.ContainsAnyInRange((byte)'0', (byte)'9');
        bool isInfinite = word.TrimStart((byte)'-').SequenceEqual("Infinity"u8);
        if (isNumber || isInfinite || word.SequenceEqual("true"u8) || word.SequenceEqual("false"u8))
        {
            return word;
        }

        if (word.SequenceEqual("null"u8) || word.SequenceEqual("NaN"u8))
        {
            return [];
        }

        throw stop == End ? CutShort() : Invalid($"{Words.Quote(Encoding.UTF8.GetString(word))} is not a number, nor in double quotes.");
    }

    /// <summary>Adds bytes to the token, up to one of the stops.</summary>
    /// <returns>That stop, which is not taken, or <see cref="End"/>.</returns>
    private int ReadUntil(SearchValues<byte> stops)
    {
        while (PeekByte() != End)
        {
            ReadOnlySpan<byte> rest = buffer.AsSpan(position..end);
            int stop = rest.IndexOfAny(stops);
            ReadOnlySpan<byte> taken = stop < 0 ? rest : rest[..stop];
            token.Write(taken);
            position += taken.Length;
            if (token.WrittenCount > FormatLimits.MaxValueBytes)
            {
                throw FormatLimits.TooLong("a JSON value");
            }

            if (stop >= 0)
            {
                return rest[stop];
            }
        }

        return End;
    }

    /// <summary>Passes over a comment, or over a line with a Markdown code fence.</summary>
    private void SkipComment()
    {
        int first = TakeByte();
        int second = TakeByte();
        if (first == '/' && second == '*')
        {
            while (TakeByte() != '*' || PeekByte() != '/')
            {
                if (PeekByte() == End)
                {
                    throw CutShort();
                }
            }

            TakeByte();
            return;
        }

        if (second != first)
        {
            throw Invalid($"It has a stray '{(char)first}'.");
        }

        while (PeekByte() is not ('\n' or '\r' or End))
        {
            position++;
        }
    }

    private int PeekByte()
    {
        if (position == end)
        {
            position = 0;
            end = text.Read(buffer);
            BytesRead += end;
        }

        return position < end ? buffer[position] : End;
    }

    private int TakeByte()
    {
        int next = PeekByte();
        if (next == '\n')
        {
            lineFeeds++;
        }
        else if (next == '\r')
        {
            returns++;
        }

        position = Math.Min(position + 1, end);
        return next;
    }
}
