using System.Text;
using System.Xml;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Steps through the elements of an XML document within the <see cref="FormatLimits"/>. No DTD or entity is expanded.</summary>
internal sealed class XmlElements : IDisposable
{
    private const int BufferBytes = 1 << 15;

    private readonly Input input;
    private readonly Meter meter;
    private readonly XmlReader reader;

    public XmlElements(Input input, IProgress<double>? progress)
    {
        this.input = input;
        meter = new Meter(input.OpenText(progress));
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            CheckCharacters = false,
            CloseInput = true,
        };
        var strictUtf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);
        var text = new StreamReader(meter, strictUtf8, detectEncodingFromByteOrderMarks: false, BufferBytes);

        // XML allows nothing before its declaration, but a pasted file often has a blank line there.
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            text.Read();
        }

        reader = XmlReader.Create(text, settings);
    }

    /// <summary>How many elements are open around this one.</summary>
    public int Depth => reader.Depth;

    /// <summary>The element's name without its prefix.</summary>
    public string Name => reader.LocalName;

    public long BytesRead => meter.BytesRead;

    /// <summary>The encoding that a document declares, unless it is a kind of Unicode, which shows in the bytes themselves.</summary>
    public static string? DeclaredEncoding(string head)
    {
        string start = head.TrimStart();
        string[] parts = start[..Math.Max(0, start.IndexOf("?>", StringComparison.Ordinal))].Split('"', '\'');
        int label = Array.FindIndex(parts, part => part.Contains("encoding", StringComparison.Ordinal));
        if (!start.StartsWith("<?xml", StringComparison.Ordinal) || label < 0 || label + 1 == parts.Length)
        {
            return null;
        }

        string name = parts[label + 1];
        return name.StartsWith("utf", StringComparison.OrdinalIgnoreCase) ? null : name;
    }

    /// <summary>An attribute's value, or null. Half of a surrogate pair, which a character reference can name, is replaced.</summary>
    public string? Attribute(string name)
    {
        string? value = reader.GetAttribute(name);
        return value.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF') ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(value!)) : value;
    }

    /// <summary>Moves to the start of the next element.</summary>
    /// <returns>False at the end of the document.</returns>
    public bool Next()
    {
        try
        {
            do
            {
                meter.BeginNode();
                if (!reader.Read())
                {
                    return false;
                }
            } while (reader.NodeType != XmlNodeType.Element);

            if (reader.Depth >= FormatLimits.MaxDepth)
            {
                throw FormatLimits.TooDeep("XML");
            }

            return true;
        }
        catch (XmlException error)
        {
            throw Invalid(error).At(error.LineNumber > 0 ? input.PlaceOfLine(error.LineNumber) : input.Place);
        }
        catch (SojournException error) when (!error.IsPlaced)
        {
            throw error.At(input.PlaceOfLine(Math.Max(1, ((IXmlLineInfo)reader).LineNumber)));
        }
    }

    public void Dispose()
    {
        reader.Dispose();
        meter.Dispose();
    }

    private static SojournException Invalid(XmlException error)
    {
        // The parser's message ends with the position, and may quote a name of any length.
        const int MaxReasonLength = 200;
        string reason = error.Message.Split(" Line ")[0];
        return new SojournException(
            ErrorCode.UnreadableFile,
            $"the XML is damaged or cut short, or uses an entity of its own, which is never expanded. "
                + $"{Words.Printable(reason[..Math.Min(reason.Length, MaxReasonLength)])} Fetch or export it again.",
            error
        );
    }

    /// <summary>Counts the bytes that are read. The parser holds a whole tag in memory, so only here can a long one be stopped.</summary>
    private sealed class Meter(Stream text) : ForwardStream(text)
    {
        private long nodeStart;

        public long BytesRead { get; private set; }

        public void BeginNode() => nodeStart = BytesRead;

        public override int Read(Span<byte> buffer)
        {
            if (BytesRead - nodeStart > FormatLimits.MaxValueBytes + BufferBytes)
            {
                throw FormatLimits.TooLong("an XML tag or text");
            }

            // A read that falls short of the buffer keeps the decoder from reading further ahead.
            int read = Source.Read(buffer[..Math.Min(buffer.Length, BufferBytes - 1)]);
            BytesRead += read;
            return read;
        }
    }
}
