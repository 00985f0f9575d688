using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>Writes beside a file and then renames, so that a failed or cancelled run leaves what was there.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<TextWriter> write)
    {
        string? temporary = null;
        try
        {
            // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
            if (
                Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal)
                && !path.Contains("/dev/shm/", StringComparison.Ordinal)
            )
            {
                using var device = new StreamWriter(new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
                write(device);
                return;
            }

            string target = Resolve(path);
            temporary = Path.Combine(Path.GetDirectoryName(target) ?? ".", $".sojourn-{Path.GetRandomFileName()}.tmp");
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                }

                using var writer = new StreamWriter(file, bufferSize: 1 << 16);
                write(writer);
                writer.Flush();
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || path.Length == 0)
        {
            string problem =
                Directory.Exists(path) ? "this is a folder. Name a file in it."
                : error is DirectoryNotFoundException ? "its folder does not exist. Create it, or choose another place."
                : $"it could not be written, and is as it was. {error.Message.Replace(temporary ?? "\0", path, StringComparison.Ordinal)}";
            throw new SojournException(Words.Printable($"{path}: {problem}"), error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>The full path of the file itself, through any links.</summary>
    public static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);
}
