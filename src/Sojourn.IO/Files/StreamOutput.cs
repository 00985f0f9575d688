using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>Writes text to a caller's stream, as UTF-8 without a byte-order mark. The stream is flushed and left open.</summary>
internal static class StreamOutput
{
    private const int BufferSize = 1 << 16;

    public static void Write(Stream stream, Action<TextWriter> write)
    {
        try
        {
            using var writer = new StreamWriter(stream, bufferSize: BufferSize, leaveOpen: true);
            write(writer);
        }
        catch (IOException error)
        {
            throw Unwritable(error);
        }
    }

    /// <summary>The text is made in memory first, so that the stream is used by asynchronous calls alone.</summary>
    public static async Task WriteAsync(Stream stream, Action<TextWriter> write, CancellationToken cancellation)
    {
        ByteStore MakeText() => ByteStore.Holding(copy => Write(copy, write), ByteStore.NoMemoryLimit);

        using ByteStore text = await Task.Run(MakeText, cancellation).ConfigureAwait(false);
        using var reader = new FileWindow(text, progress: null);
        byte[] buffer = new byte[BufferSize];
        try
        {
            for (int read = reader.Read(buffer); read > 0; read = reader.Read(buffer))
            {
                await stream.WriteAsync(buffer.AsMemory(0, read), cancellation).ConfigureAwait(false);
            }

            await stream.FlushAsync(cancellation).ConfigureAwait(false);
        }
        catch (IOException error)
        {
            throw Unwritable(error);
        }
    }

    private static SojournException Unwritable(IOException cause) =>
        new(ErrorCode.UnwritableFile, $"The stream could not be written, and may hold a part: {Words.Printable(cause.Message)}", cause);
}
