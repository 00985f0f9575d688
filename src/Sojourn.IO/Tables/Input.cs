using System.IO.Compression;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The bytes of a file or a pipe, which can be read any number of times. Its content says what it is, not its name.</summary>
internal sealed class Input : IDisposable
{
    /// <summary>How many bytes are looked at to tell the format and the encoding.</summary>
    private const int HeadBytes = 4096;
    private const int SpoolBufferBytes = 1 << 16;

    private readonly FileStream file;
    private readonly byte[] head;
    private TextEncoding textEncoding;

    private Input(string name, FileStream file)
    {
        this.file = file;
        GivenName = name;
        Place = PlaceOf(name);
        head = ReadHead(OpenBytes());
        Format = TableFormats.Recognise(head);
        if (Format is not null)
        {
            Kind = InputKind.Formatted;
            return;
        }

        UseEncoding(encodingName: null);
        string firstText = Encoding.UTF8.GetString(ReadHead(OpenText()));
        Kind = JsonSniffer.LooksLikeJson(firstText) ? InputKind.Json : InputKind.Text;
    }

    /// <summary>The path as it was given, or a name such as "the stream".</summary>
    public string GivenName { get; }

    /// <summary>The input as a whole, for an error or a note.</summary>
    public InputPlace Place { get; }

    /// <summary>The input as messages name it, which is safe to print.</summary>
    public string Name => Place.ToString();

    public InputKind Kind { get; }

    /// <summary>The format, where the input is <see cref="InputKind.Formatted"/>.</summary>
    public ITableFormat? Format { get; }

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <summary>Opens a file, or standard input for "-".</summary>
    public static Input Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path == "-" && StandardInput.IsClosed())
        {
            throw new SojournException(ErrorCode.UnreadableFile, $"standard input is closed. Pipe the data in, or name a file.");
        }

        if (path == "-")
        {
            return Of(Console.OpenStandardInput(), "standard input");
        }

        if (path.Length == 0)
        {
            throw new SojournException(ErrorCode.UnreadableFile, $"a file name is empty.").At(PlaceOf(path));
        }

        return Guard(path, () => OpenFile(path));
    }

    /// <summary>Takes what is left of a stream.</summary>
    public static Input Of(Stream stream, string name) => Spool(name, stream.CopyTo);

    /// <summary>Keeps what can be had only once in a temporary file.</summary>
    public static Input Spool(string name, Action<Stream> write) =>
        Guard(name, () =>
        {
            FileStream file = CreateTemporaryFile();
            write(file);
            file.Flush();
            return TakeOver(name, file);
        });

    /// <summary>Does some reading, and turns a failure to read into an error that names the input.</summary>
    public static T Guard<T>(string name, Func<T> read) => ReadErrors.Explained(PlaceOf(name), read);

    /// <summary>Takes the text to be in a named encoding, unless it has a byte-order mark.</summary>
    public void UseEncoding(string? encodingName) => textEncoding = TextEncodings.Detect(head, encodingName);

    /// <summary>The bytes, unzipped if they were gzipped.</summary>
    public Stream OpenBytes(IProgress<double>? progress = null)
    {
        var window = new FileWindow(file.SafeFileHandle, file.Length, progress);
        return IsGzipped() ? new GZipStream(window, CompressionMode.Decompress) : window;
    }

    /// <summary>The text as UTF-8 without a byte-order mark. Bytes in no known encoding are passed on as they are.</summary>
    public Stream OpenText(IProgress<double>? progress = null)
    {
        Stream bytes = OpenBytes(progress);
        bytes.ReadExactly(new byte[textEncoding.MarkLength]);
        return textEncoding.Source is Encoding source ? Encoding.CreateTranscodingStream(bytes, source, Encoding.UTF8) : bytes;
    }

    public void Dispose() => file.Dispose();

    private static InputPlace PlaceOf(string name) => new(Words.Printable(name)) { File = name };

    private static Input OpenFile(string path)
    {
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        if (file.CanSeek)
        {
            return TakeOver(path, file);
        }

        // A pipe can be read only once.
        using (file)
        {
            return Of(file, path);
        }
    }

    /// <summary>A file that no crash leaves behind. Windows deletes it with its last handle; elsewhere it loses its name at once.</summary>
    private static FileStream CreateTemporaryFile()
    {
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, SpoolBufferBytes, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }

    /// <summary>Makes an input that owns the file, or closes the file if that fails.</summary>
    private static Input TakeOver(string name, FileStream file)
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

    /// <summary>Reads the first bytes of a stream, and closes it.</summary>
    private static byte[] ReadHead(Stream stream)
    {
        using (stream)
        {
            byte[] bytes = new byte[HeadBytes];
            int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return bytes[..length];
        }
    }

    private bool IsGzipped()
    {
        Span<byte> first = stackalloc byte[GzipSignature.Length];
        int length = RandomAccess.Read(file.SafeFileHandle, first, fileOffset: 0);
        return first[..length].SequenceEqual(GzipSignature);
    }
}
