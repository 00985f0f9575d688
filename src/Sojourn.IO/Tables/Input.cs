using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The bytes of a file or a pipe, which can be read any number of times. Its content says what it is, not its name.</summary>
internal sealed class Input : IDisposable
{
    /// <summary>What messages call a caller's stream.</summary>
    public const string StreamName = "the stream";

    /// <summary>How many bytes are looked at to tell the format and the encoding.</summary>
    public const int HeadBytes = 4096;

    /// <summary>How much of a text is looked at to tell JSON and XML, either of which may begin with a long comment.</summary>
    private const int TextHeadBytes = 1 << 14;

    /// <summary>The size of the file before anything in it was unpacked.</summary>
    private readonly long storedBytes;
    private readonly List<Note> notes = [];

    /// <summary>The file itself, or a copy of a stream or of what was unpacked.</summary>
    private ByteStore file;
    private bool isGzipped;
    private byte[] head = [];
    private TextEncoding textEncoding;
    private string? declaredEncoding;
    private SojournException? refusal;

    private Input(string name, ByteStore file)
    {
        this.file = file;
        storedBytes = file.Length;
        GivenName = name;
        Place = PlaceOf(name);
    }

    /// <summary>The path as it was given, or a name such as "the stream".</summary>
    public string GivenName { get; }

    /// <summary>The input as a whole, for an error or a note.</summary>
    public InputPlace Place { get; }

    /// <summary>The input as messages name it, which is safe to print.</summary>
    public string Name => Place.ToString();

    public InputKind Kind { get; private set; }

    /// <summary>The format, where the input is <see cref="InputKind.Formatted"/>.</summary>
    public ITableFormat? Format { get; private set; }

    /// <summary>What was assumed in unpacking the file.</summary>
    public IReadOnlyList<Note> Notes => notes;

    /// <summary>The files, where the input stands for a folder and has no bytes of its own.</summary>
    public ParquetFolder? Folder { get; set; }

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

    /// <summary>Takes what is left of a stream, and leaves it open.</summary>
    public static Input Of(
        Stream stream,
        string name,
        long memoryLimit = ByteStore.UsualMemoryLimit,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Guard(name, () => TakeOver(name, ByteStore.CopyOf(stream, memoryLimit, cancellation)));
    }

    /// <summary>Takes what is left of a caller's stream by asynchronous reads alone, and then works on it in the thread pool.</summary>
    public static async Task<T> ReadAsync<T>(Stream stream, long memoryLimit, Func<Input, T> work, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Task<ByteStore> copying = ByteStore.CopyOfAsync(stream, memoryLimit, cancellation);

        // A failure is thrown where the result is taken, inside the guard that explains it.
        await ((Task)copying).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        using Input input = Guard(StreamName, () => TakeOver(StreamName, copying.GetAwaiter().GetResult()));
        return work(input);
    }

    /// <summary>Keeps a copy of delimited text in UTF-8, which can be had only once.</summary>
    public static Input Spool(string name, Action<Stream> write, long memoryLimit = ByteStore.UsualMemoryLimit) =>
        Guard(name, () => new Input(name, ByteStore.Holding(write, memoryLimit)));

    /// <summary>Reads the first bytes of a stream, and closes it.</summary>
    public static byte[] ReadHead(Stream stream, int count = HeadBytes)
    {
        using (stream)
        {
            byte[] bytes = new byte[count];
            int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return bytes[..length];
        }
    }

    /// <summary>Does some reading, and turns a failure to read into an error that names the input.</summary>
    public static T Guard<T>(string name, Func<T> read) => ReadErrors.Explained(PlaceOf(name), read);

    /// <summary>Takes the text to be in a named encoding, unless it has a byte-order mark.</summary>
    public void UseEncoding(string? encodingName) => textEncoding = TextEncodings.Detect(head, encodingName ?? declaredEncoding);

    /// <summary>Takes the text to be in code page 932, with a note, if it looks so and declares no encoding.</summary>
    public void DetectJapanese()
    {
        if (textEncoding == default && declaredEncoding is null && ShiftJis.IsEncodingOf(head))
        {
            declaredEncoding = ShiftJis.Name;
            UseEncoding(encodingName: null);
            Message finding = $"{Place} is not UTF-8, and was read as Japanese, in code page 932.";
            notes.Add(new Note(NoteCode.Encoding, $"{finding} If names look wrong, give {Option.Encoding}."));
        }
    }

    /// <summary>The place of a line of the text.</summary>
    public InputPlace PlaceOfLine(long line) => new($"{Place}, line {Words.Number(line)}") { File = Place.File, Line = line };

    /// <summary>The bytes, unzipped if they were gzipped.</summary>
    public Stream OpenBytes(IProgress<double>? progress = null)
    {
        if (refusal is not null)
        {
            throw refusal.At(Place);
        }

        var window = new FileWindow(file, progress);
        return isGzipped ? new GzipContent(window, earlierExpansion: (double)file.Length / storedBytes) : window;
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
            return TakeOver(path, ByteStore.Of(file));
        }

        // A pipe can be read only once.
        using (file)
        {
            return Of(file, path);
        }
    }

    /// <summary>Makes an input that owns the file, or closes the file if that fails.</summary>
    private static Input TakeOver(string name, ByteStore file)
    {
        var input = new Input(name, file);
        try
        {
            input.Unpack(isFromArchive: false);
            input.Kind = input.Identify();
        }
        catch (SojournException error)
        {
            // A caller may only want to know whether this is a saved model, so the error waits until the input is read.
            input.refusal = error;
            input.Kind = InputKind.Refused;
        }
        catch
        {
            input.Dispose();
            throw;
        }

        return input;
    }

    private static SojournException PackedTwice(string what) =>
        new(ErrorCode.LimitExceeded, $"this is {what}, and only one of each is unpacked. Unpack it once, and give the result.");

    /// <summary>Gets at the content of a gzip file or a zip archive, or of one inside the other.</summary>
    private void Unpack(bool isFromArchive)
    {
        head = ReadHead(OpenBytes());
        if (head.AsSpan().StartsWith(GzipContent.Signature))
        {
            isGzipped = true;
            head = ReadHead(OpenBytes());
            if (head.AsSpan().StartsWith(GzipContent.Signature))
            {
                throw PackedTwice("a gzip file inside a gzip file");
            }

            // These formats are read from their end, which gzip does not allow.
            if (ZipContent.Recognises(head) || TableFormats.Recognise(head) is not null)
            {
                using Stream content = OpenBytes();
                Replace(ByteStore.Holding(content.CopyTo));
            }
        }

        if (!ZipContent.Recognises(head))
        {
            return;
        }

        using var archive = new ZipContent(OpenBytes(), storedBytes);
        if (archive.IsWorkbook)
        {
            return;
        }

        if (isFromArchive)
        {
            throw PackedTwice("a zip archive inside a zip archive");
        }

        Replace(archive.ExtractTable(notes));
        Unpack(isFromArchive: true);
    }

    private void Replace(ByteStore unpacked)
    {
        file.Dispose();
        file = unpacked;
        isGzipped = false;
    }

    private InputKind Identify()
    {
        Format = TableFormats.Recognise(head);
        if (Format is not null)
        {
            return InputKind.Formatted;
        }

        UseEncoding(encodingName: null);
        string text = Encoding.UTF8.GetString(ReadHead(OpenText(), TextHeadBytes));
        if (Signatures.Recognise(head, text) is ForeignFormat foreign)
        {
            throw foreign.Refusal();
        }

        if (MarkupSniffer.RootOf(text) is not string root)
        {
            return JsonSniffer.KindOf(text, () => OpenText());
        }

        if (root != XesRecords.Root)
        {
            throw MarkupSniffer.FormatOf(root).Refusal();
        }

        declaredEncoding = XmlElements.DeclaredEncoding(text);
        return InputKind.Xes;
    }
}
