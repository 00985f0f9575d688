using System.IO.Compression;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

internal enum InputKind
{
    Text,
    Json,
    Excel,
    Parquet,
}

/// <summary>The bytes of a file or a pipe, which can be read any number of times. What a file is goes by its content, not its name.</summary>
internal sealed class Input : IDisposable
{
    private const int SniffedBytes = 4096;

    private readonly FileStream file;
    private readonly byte[] head;
    private Encoding? encoding;
    private int markLength;

    private Input(string name, FileStream file)
    {
        (Name, this.file) = (Words.Printable(name), file);
        head = Head(OpenBytes());
        Kind =
            head.AsSpan().StartsWith("PK\x03\x04"u8) || head is [0xD0, 0xCF, 0x11, 0xE0, ..] ? InputKind.Excel
            : head.AsSpan().StartsWith("PAR1"u8) && head.AsSpan().IndexOfAnyInRange((byte)0, (byte)8) >= 0 ? InputKind.Parquet
            : InputKind.Text;
        if (Kind == InputKind.Text)
        {
            (encoding, markLength) = TextEncodings.Detect(head, null);
            Kind = LooksLikeJson(Encoding.UTF8.GetString(Head(OpenText()))) ? InputKind.Json : InputKind.Text;
        }
    }

    /// <summary>The input as messages name it.</summary>
    public string Name { get; }

    public InputKind Kind { get; }

    /// <summary>Opens a file, or standard input for "-".</summary>
    public static Input Open(string path)
    {
        if (path == "-")
        {
            return Of(Console.OpenStandardInput(), "standard input");
        }

        return Guard(path, () =>
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (file.CanSeek)
            {
                return Own(path, file);
            }

            using (file)
            {
                return Of(file, path);
            }
        });
    }

    public static Input Of(Stream stream, string name) => Spool(name, stream.CopyTo);

    /// <summary>Keeps what can be had only once in a temporary file, which no crash leaves behind.</summary>
    public static Input Spool(string name, Action<Stream> write) => Guard(name, () =>
        {
            string path = Path.GetTempFileName();
            var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.Delete,
                1 << 16,
                OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : 0
            );
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }

            write(file);
            file.Flush();
            return Own(name, file);
        });

    /// <summary>Turns the failures of reading into messages that name the input.</summary>
    public static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or DecoderFallbackException
                || name.Length == 0
            )
        {
            string problem = error switch
            {
                _ when name.Length == 0 => "a file name is empty.",
                _ when Directory.Exists(name) => "this is a folder. Name the files in it.",
                FileNotFoundException or DirectoryNotFoundException => "there is no such file. Check its name and folder.",
                UnauthorizedAccessException => "you are not allowed to read this file.",
                InvalidDataException => "the compressed file is damaged or cut short. Fetch or save it again.",
                DecoderFallbackException =>
                    "the text is not in the encoding assumed. Name the right one with --encoding, or save it as UTF-8.",
                _ => $"it could not be read: {error.Message}",
            };
            throw new SojournException(problem, error).At(Words.Printable(name));
        }
    }

    /// <summary>Takes the text to be in a named encoding, unless it has a byte-order mark.</summary>
    public Input With(string? encodingName)
    {
        (encoding, markLength) = TextEncodings.Detect(head, encodingName);
        return this;
    }

    /// <summary>The bytes, unzipped if they were gzipped.</summary>
    public Stream OpenBytes(IProgress<double>? progress = null)
    {
        var window = new Window(file.SafeFileHandle, file.Length, progress);
        Span<byte> magic = stackalloc byte[2];
        bool zipped = RandomAccess.Read(file.SafeFileHandle, magic, 0) == 2 && magic is [0x1F, 0x8B];
        return zipped ? new GZipStream(window, CompressionMode.Decompress) : window;
    }

    /// <summary>The text as UTF-8 without a byte-order mark. A file that names no encoding is passed on as it is.</summary>
    public Stream OpenText(IProgress<double>? progress = null)
    {
        Stream bytes = OpenBytes(progress);
        bytes.ReadExactly(new byte[markLength]);
        return encoding is null ? bytes : Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8);
    }

    public void Dispose() => file.Dispose();

    private static Input Own(string name, FileStream file)
    {
        try
        {
            return new Input(name, file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static byte[] Head(Stream stream)
    {
        using (stream)
        {
            byte[] bytes = new byte[SniffedBytes];
            return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }
    }

    private static bool LooksLikeJson(ReadOnlySpan<char> text)
    {
        for (text = text.TrimStart(); text.StartsWith("//") || text.StartsWith("/*") || text.StartsWith("```"); text = text.TrimStart())
        {
            int end = text[1] == '*' ? text[2..].IndexOf("*/") + 4 : text.IndexOfAny('\n', '\r') + 1;
            if (end <= (text[1] == '*' ? 3 : 0))
            {
                return text[0] == '/';
            }

            text = text[end..];
        }

        return text.StartsWith('{');
    }

    /// <summary>A reader with a position of its own, so that a column can be scanned ahead in the middle of a pass.</summary>
    private sealed class Window(SafeFileHandle handle, long length, IProgress<double>? progress) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            int read = RandomAccess.Read(handle, buffer[..(int)Math.Clamp(length - Position, 0, buffer.Length)], Position);
            Position += read;
            progress?.Report((double)Position / Math.Max(1, length));
            return read;
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override long Seek(long offset, SeekOrigin origin) =>
            Position =
                offset
                + (
                    origin == SeekOrigin.Begin ? 0
                    : origin == SeekOrigin.Current ? Position
                    : length
                );

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
