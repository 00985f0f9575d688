using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>Writes beside a file and then renames, so that a failed or cancelled run leaves the file as it was.</summary>
internal static class AtomicFile
{
    private const int BufferSize = 1 << 16;

    public static void Write(string path, Action<TextWriter> write)
    {
        string? temporary = null;
        try
        {
            string target = FilePaths.Resolve(path);
            if (OpenIfIrreplaceable(path, target) is FileStream stream)
            {
                using var writer = new StreamWriter(stream);
                write(writer);
                return;
            }

            temporary = Path.Combine(Path.GetDirectoryName(target) ?? ".", $".sojourn-{Path.GetRandomFileName()}.tmp");
            WriteReplacement(temporary, target, write);
            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            string problem = Words.Printable(Explain(error, path, temporary));
            var place = new InputPlace(Words.Printable(path)) { File = path };
            throw new SojournException(ErrorCode.UnwritableFile, Message.Plain(problem), error).At(place);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>A device, an open descriptor or a named pipe must be written to, and not replaced. Null for any other file.</summary>
    private static FileStream? OpenIfIrreplaceable(string path, string target)
    {
        bool isDevice = IsDevice(Path.GetFullPath(path)) || IsDevice(target);

        // Only opening a named pipe tells it from an empty file: it cannot seek.
        bool mayBePipe = new FileInfo(target) is { Exists: true, Length: 0, IsReadOnly: false };
        if (!isDevice && !mayBePipe)
        {
            return null;
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek)
        {
            return stream;
        }

        if (isDevice)
        {
            // A descriptor may stand for a log that is being added to.
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        stream.Dispose();
        return null;
    }

    /// <summary>/dev/shm holds ordinary files.</summary>
    private static bool IsDevice(string fullPath) =>
        fullPath.Split('/') is ["", "dev", not "shm", ..] or ["", "proc", _, "fd", _];

    /// <summary>Writes a new file through to the disk, with the permissions of the file that it will replace.</summary>
    private static void WriteReplacement(string temporary, string target, Action<TextWriter> write)
    {
        using var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
        }

        using var writer = new StreamWriter(file, bufferSize: BufferSize);
        write(writer);
        writer.Flush();
        file.Flush(flushToDisk: true);
    }

    private static string Explain(Exception error, string path, string? temporary)
    {
        if (Directory.Exists(path))
        {
            return "this is a folder. Name a file in it.";
        }

        if (error is DirectoryNotFoundException)
        {
            return "its folder does not exist. Create it, or choose another place.";
        }

        // The temporary file's name would mean nothing to the user.
        string reason = temporary is null ? error.Message : error.Message.Replace(temporary, path, StringComparison.Ordinal);
        return $"it could not be written, and is as it was. {reason}";
    }
}
