namespace Sojourn.IO.Tables;

/// <summary>A view of stored bytes with a position of its own, so that a column can be scanned ahead in the middle of a pass.</summary>
internal sealed class FileWindow(ByteStore bytes, IProgress<double>? progress) : Stream
{
    private readonly long length = bytes.Length;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        int wanted = (int)Math.Clamp(length - Position, 0, buffer.Length);
        int read = bytes.Read(buffer[..wanted], Position);
        Position += read;
        progress?.Report((double)Position / Math.Max(1, length));
        return read;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin)
    {
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => length + offset,
        };
        return Position;
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
