using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Files that no crash leaves behind. Windows deletes one with its last handle; elsewhere it loses its name at once.</summary>
internal static class TemporaryFile
{
    private const int BufferBytes = 1 << 16;

    /// <summary>An open file with whatever was written. A fault of the temporary folder is told apart from one of the source.</summary>
    public static FileStream Holding(Action<Stream> write)
    {
        FileStream file = Create();
        try
        {
            var buffered = new BufferedStream(new Writer(file), BufferBytes);
            write(buffered);
            buffered.Flush();
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static FileStream Create()
    {
        try
        {
            string path = Path.GetTempFileName();
            FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
            var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0, options);
            if (!OperatingSystem.IsWindows())
            {
                File.Delete(path);
            }

            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unusable(error);
        }
    }

    private static SojournException Unusable(Exception cause)
    {
        string folder = Path.GetTempPath();
        string fault = Directory.Exists(folder) ? $"cannot be written to ({Words.Printable(cause.Message)})" : "does not exist";
        string variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
        return new SojournException(
            ErrorCode.UnwritableFile,
            $"reading this needs a temporary file, but the temporary folder {Words.Printable(folder)} {fault}. "
                + $"Set {variable} to a folder that you can write to, and that has room for the table.",
            cause
        );
    }

    /// <summary>Writes to the file, and explains a full disk.</summary>
    private sealed class Writer(FileStream file) : Stream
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

        public override void Write(byte[] buffer, int offset, int count)
        {
            try
            {
                file.Write(buffer, offset, count);
            }
            catch (IOException error)
            {
                throw Unusable(error);
            }
        }

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
