using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Files that no crash leaves behind. Windows deletes one with its last handle; elsewhere it loses its name at once.</summary>
internal static class TemporaryFile
{
    public static FileStream Create()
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

    /// <summary>Writes to the file. A full disk is explained here, and so is told apart from a fault of the source.</summary>
    public static void Append(FileStream file, ReadOnlySpan<byte> bytes)
    {
        try
        {
            file.Write(bytes);
        }
        catch (IOException error)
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
}
