namespace Sojourn.IO.Tables;

/// <summary>
/// Bytes that can be read from any position, any number of times: a file, or a copy of what can be had only once. A copy stays in
/// memory up to a limit, and moves to a temporary file if it grows beyond that.
/// </summary>
internal sealed class ByteStore : IDisposable
{
    /// <summary>A service's usual inputs are smaller than this, and so need no folder that it can write to.</summary>
    public const long UsualMemoryLimit = 1 << 23;

    /// <summary>For a copy that must never use a file.</summary>
    public const long NoMemoryLimit = long.MaxValue;

    /// <summary>Below the size from which the runtime puts an array on the large object heap.</summary>
    private const int BlockBytes = 1 << 16;

    private readonly long memoryLimit;

    /// <summary>The bytes while there is no file. Every block but the last is full.</summary>
    private readonly List<byte[]> blocks = [];
    private long bytesInBlocks;
    private FileStream? file;

    private ByteStore(FileStream? file, long memoryLimit)
    {
        this.file = file;
        this.memoryLimit = memoryLimit;
    }

    public long Length => file?.Length ?? bytesInBlocks;

    /// <summary>The bytes of a file that can seek, which the store then owns.</summary>
    public static ByteStore Of(FileStream file) => new(file, memoryLimit: 0);

    /// <summary>A copy of whatever is written.</summary>
    public static ByteStore Holding(Action<Stream> write, long memoryLimit = UsualMemoryLimit)
    {
        var store = new ByteStore(file: null, memoryLimit);
        try
        {
            var buffered = new BufferedStream(new Appender(store), BlockBytes);
            write(buffered);
            buffered.Flush();
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>A copy of what is left of a stream.</summary>
    public static ByteStore CopyOf(Stream source, long memoryLimit, CancellationToken cancellation)
    {
        return Holding(CopyTo, memoryLimit);

        void CopyTo(Stream copy)
        {
            byte[] buffer = new byte[BlockBytes];
            int read;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                read = source.Read(buffer);
                copy.Write(buffer, 0, read);
            }
            while (read > 0);
        }
    }

    /// <summary>The same, by asynchronous reads alone.</summary>
    public static async Task<ByteStore> CopyOfAsync(Stream source, long memoryLimit, CancellationToken cancellation)
    {
        var store = new ByteStore(file: null, memoryLimit);
        try
        {
            byte[] buffer = new byte[BlockBytes];
            int read;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                read = await source.ReadAsync(buffer, cancellation).ConfigureAwait(false);
                store.Append(buffer.AsSpan(0, read));
            }
            while (read > 0);
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Fills the buffer, which must not reach beyond <see cref="Length"/>.</summary>
    /// <returns>How many bytes were read. From a file they may be fewer than were asked for.</returns>
    public int Read(Span<byte> buffer, long position)
    {
        if (file is not null)
        {
            return RandomAccess.Read(file.SafeFileHandle, buffer, position);
        }

        int filled = 0;
        while (filled < buffer.Length)
        {
            (long block, long offset) = Math.DivRem(position + filled, BlockBytes);
            int count = Math.Min(buffer.Length - filled, BlockBytes - (int)offset);
            blocks[(int)block].AsSpan((int)offset, count).CopyTo(buffer[filled..]);
            filled += count;
        }

        return filled;
    }

    public void Dispose() => file?.Dispose();

    private void Append(ReadOnlySpan<byte> bytes)
    {
        if (file is null && bytes.Length > memoryLimit - bytesInBlocks)
        {
            MoveToFile();
        }

        if (file is not null)
        {
            TemporaryFile.Append(file, bytes);
            return;
        }

        while (!bytes.IsEmpty)
        {
            int offset = (int)(bytesInBlocks % BlockBytes);
            if (offset == 0)
            {
                blocks.Add(new byte[BlockBytes]);
            }

            int count = Math.Min(bytes.Length, BlockBytes - offset);
            bytes[..count].CopyTo(blocks[^1].AsSpan(offset));
            bytes = bytes[count..];
            bytesInBlocks += count;
        }
    }

    private void MoveToFile()
    {
        file = TemporaryFile.Create();
        foreach (byte[] block in blocks)
        {
            int count = (int)Math.Min(BlockBytes, bytesInBlocks);
            TemporaryFile.Append(file, block.AsSpan(0, count));
            bytesInBlocks -= count;
        }

        blocks.Clear();
    }

    /// <summary>The end of the store, for writers that need a stream.</summary>
    private sealed class Appender(ByteStore store) : Stream
    {
        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override void Write(byte[] buffer, int offset, int count) => store.Append(buffer.AsSpan(offset, count));

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
