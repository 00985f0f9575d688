using System.IO.Compression;

namespace Sojourn.IO.Tables;

/// <summary>The content of a gzip file with any number of members. Reading fails unless the file ends with a correct trailer.</summary>
/// <remarks>
/// <see cref="GZipStream"/> checks the checksum and the length in each trailer that it reaches. But it ends quietly where the file is
/// cut short, and where a member is followed by anything other than another. Both show in how much input it asks for.
/// </remarks>
internal sealed class GzipContent : ForwardStream
{
    private readonly Feed feed;
    private readonly double earlierExpansion;
    private long expandedBytes;

    /// <param name="file">The gzip file, which must be able to seek.</param>
    /// <param name="earlierExpansion">The factor by which the file has already grown in being taken from an archive.</param>
    public GzipContent(Stream file, double earlierExpansion)
        : this(new Feed(file), earlierExpansion) { }

    private GzipContent(Feed feed, double earlierExpansion)
        : base(new GZipStream(feed, CompressionMode.Decompress))
    {
        this.feed = feed;
        this.earlierExpansion = earlierExpansion;
    }

    /// <summary>The two bytes that identify gzip, of which text has neither.</summary>
    public static ReadOnlySpan<byte> Signature => [0x1F, 0x8B];

    public override int Read(Span<byte> buffer)
    {
        int read = Source.Read(buffer);
        if (read == 0 && !buffer.IsEmpty && !feed.HasPassedContent)
        {
            throw new InvalidDataException("The last whole gzip member is followed by other data.");
        }

        expandedBytes += read;
        if (FormatLimits.ExpandsTooFar(feed.BytesGiven / earlierExpansion, expandedBytes))
        {
            throw FormatLimits.TooExpanded();
        }

        return read;
    }

    /// <summary>
    /// Gives the file's content, then any padding at its end, and then one byte more. A decoder that has finished a member stops at the
    /// first byte that does not begin another. So it asks for more than the content only if it has used all of that, and for more than
    /// the extra byte only if it is in the middle of a member.
    /// </summary>
    private sealed class Feed(Stream file) : ForwardStream(file)
    {
        private const byte ExtraByte = 0xFF;

        /// <summary>Tapes and some servers pad a file to a block, which is smaller than this.</summary>
        private const int MaxPaddingBytes = 1 << 16;

        private long? contentEnd;
        private bool hasGivenExtraByte;

        public long BytesGiven { get; private set; }

        public bool HasPassedContent { get; private set; }

        private static ReadOnlySpan<byte> Padding => "\0\r\n "u8;

        public override int Read(Span<byte> buffer)
        {
            if (buffer.IsEmpty)
            {
                return 0;
            }

            long contentLeft = Source.Length - BytesGiven > MaxPaddingBytes + buffer.Length ? buffer.Length : ContentEnd() - BytesGiven;
            HasPassedContent = contentLeft <= 0;
            int read = Source.Read(HasPassedContent ? buffer : buffer[..(int)Math.Min(buffer.Length, contentLeft)]);
            BytesGiven += read;
            if (read > 0)
            {
                return read;
            }

            if (hasGivenExtraByte)
            {
                throw new InvalidDataException("The gzip file ends in the middle of a member.");
            }

            hasGivenExtraByte = true;
            buffer[0] = ExtraByte;
            return 1;
        }

        private long ContentEnd()
        {
            if (contentEnd is null)
            {
                byte[] tail = new byte[Math.Min(MaxPaddingBytes, Source.Length - BytesGiven)];
                long tailStart = Source.Seek(-tail.Length, SeekOrigin.End);
                Source.ReadExactly(tail);
                Source.Position = BytesGiven;
                contentEnd = tailStart + tail.AsSpan().TrimEnd(Padding).Length;
            }

            return contentEnd.Value;
        }
    }
}
